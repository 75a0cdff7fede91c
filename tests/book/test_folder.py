"""The command never harms a user's files."""

import json

import pytest

from inventory_course.book import folder
from inventory_course.messages import CourseError


def contents(root):
    files = (path for path in root.rglob("*") if path.is_file() and path.name != folder.RECORD)
    return {path.relative_to(root).as_posix(): path.read_text("utf-8") for path in files}


def write(root, files):
    for name, text in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text, encoding="utf-8")
    return root


@pytest.fixture
def book(tmp_path):
    first = {"index.html": "1", "old/page.html": "1", "course/a.ipynb": "1"}
    folder.fill(tmp_path / "book", write(tmp_path / "first", first))
    return tmp_path / "book"


@pytest.fixture
def second(tmp_path):
    return write(tmp_path / "second", {"index.html": "2", "new.html": "2", "course/a.ipynb": "2"})


def test_a_rebuild_replaces_the_book_and_keeps_what_the_user_added(book, second):
    mine = {"CNAME": "mine", ".git/HEAD": "mine", "course/notes.txt": "mine"}
    folder.fill(write(book, mine), second)
    assert contents(book) == contents(second) | mine
    assert not (book / "old").exists()


@pytest.mark.parametrize("name", ["course/a.ipynb", "old/page.html", "new.html"])
def test_a_file_with_the_users_work_in_it_stops_a_rebuild(book, second, name):
    before = contents(write(book, {name: "my answers"}))
    with pytest.raises(CourseError, match="would be lost"):
        folder.fill(book, second)
    assert contents(book) == before


def test_a_build_that_was_cut_short_can_be_run_again(book, second, monkeypatch):
    real, written = folder.write_file, []

    def stop_part_way(path, content):
        if len(written) == 3:
            raise KeyboardInterrupt
        written.append(real(path, content))

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(folder, "write_file", stop_part_way)
        folder.fill(book, second)
    assert set(contents(book).values()) == {"1", "2"}
    folder.claim(book)
    folder.fill(book, second)
    assert contents(book) == contents(second)


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (json.dumps({"format": 2}), "newer release"),
        *((text, "damaged") for text in ["", "[]", '{"format": 1}', '{"format": 1, "files": []}']),
    ],
)
def test_a_record_that_cannot_be_trusted_is_left_alone(book, record, message):
    write(book, {folder.RECORD: record})
    with pytest.raises(CourseError, match=message):
        folder.claim(book)
    assert (book / folder.RECORD).read_text("utf-8") == record


@pytest.mark.parametrize(("target", "message"), [(".", "not a book"), ("index.html", "is a file")])
def test_the_command_refuses_what_is_not_its_own(tmp_path, target, message):
    write(tmp_path, {"index.html": "my home page"})
    with pytest.raises(CourseError, match=message):
        folder.claim(tmp_path / target)
    assert contents(tmp_path) == {"index.html": "my home page"}
