import bz2
import gzip
import io
import json
import lzma
import os
import struct
import tarfile
import unicodedata
from datetime import UTC, datetime

import pytest
from classroom.downloads import cell, notebook, text, write_folder, zipped

from inventory_course.files import archives
from inventory_course.grading.collect import choosing, collect
from inventory_course.messages import CourseError

both_ways = pytest.mark.parametrize("as_folder", [False, True], ids=["zip", "folder"])


def answer(submission):
    return submission.notebook()["cells"][2]["source"].partition("= ")[2]


def tarred(name, content, mode):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode=mode) as archive:
        member = tarfile.TarInfo(name)
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return buffer.getvalue()


@both_ways
@pytest.mark.parametrize("wrapper", ["", "Week 3/"])
def test_canvas(gather, as_folder, wrapper):
    files = {
        "doejane_101_9001_ps2.ipynb": text("", "..."),
        "doejane_101_10002_ps2-1.ipynb": text("a", "2"),
        "doejane_101_10003_ps2.pdf": b"%PDF-1.4",
        "李明_LATE_102_9003_hw_2_3_final.ipynb": text("b"),
        "LATE_anon_x7Kq2_9004_ps2.ipynb": text("c"),
        "roejim_104_text.html": "<p>See my email</p>",
    }
    found = gather({wrapper + name: c for name, c in files.items()}, as_folder=as_folder)
    assert gather.result.layout == "Canvas"
    assert {key: s.late for key, s in found.items()} == {
        "doejane_101": False,
        "李明_102": True,
        "anon_x7Kq2": True,
        "roejim_104": False,
    }
    assert (answer(found["doejane_101"]), found["doejane_101"].flags) == ("2", ())
    assert found["李明_102"].lms_ids == {"canvas": "102"}
    assert found["roejim_104"].original is None


@both_ways
def test_moodle_in_folders_or_flat(gather, as_folder):
    files = {
        "José Núñez_71_assignsubmission_file/ps2 (1).ipynb": text("a"),
        "José Núñez_71_assignsubmission_onlinetext/onlinetext.html": "<p>Hello</p>",
        "Ann Lee_72_assignsubmission_file_/ps2.ipynb": text("b"),
        "Ann Lee_73_assignsubmission_file_my_1_2_work.ipynb": text("c"),
    }
    files = {unicodedata.normalize("NFD", name): content for name, content in files.items()}
    found = gather(files, as_folder=as_folder)
    assert gather.result.layout == "Moodle"
    assert {key: (s.name, s.student_id, s.flags) for key, s in found.items()} == {
        "José Núñez_71": ("José Núñez", "a", ()),
        "Ann Lee_72": ("Ann Lee", "b", ()),
        "Ann Lee_73": ("Ann Lee", "c", ()),
    }


def test_blackboard_takes_the_latest_attempt_and_knows_the_time(gather):
    found = gather(
        {
            "Set_2_s_doe_attempt_2026-03-02-00-10-00_ps2.ipynb": text("a", "2"),
            "Set_2_s_doe_attempt_2026-03-02-00-10-00.txt": "Name: Jane Doe (s_doe)\r\nAssign",
            "Set_2_s_doe_attempt_2026-03-01-09-00-00_ps2.ipynb": text("a", "1"),
            "Set_2_s_roe_attempt_2026-03-01-10-00-00_ps2.ipynb": text("b"),
            "Set_2_s_poe_attempt_2026-03-01-10-00-00_ps2.ipynb": text("c"),
            "Set_2_s_poe_attempt_2026-03-01-11-00-00_ps2.pdf": b"%PDF-1.4",
        },
    )
    doe = found["s_doe"]
    assert (doe.name, answer(doe), doe.flags) == ("Jane Doe", "2", ())
    assert doe.submitted_at == datetime(2026, 3, 2, 0, 10)
    assert "earlier one was graded" in found["s_poe"].flags[0]


@both_ways
@pytest.mark.parametrize("wrapper", ["", "Week 3/"])
def test_a_plain_folder(gather, as_folder, wrapper):
    files = {
        "ann/anything.ipynb": text("a"),
        "Bo, Jr/deep/er/work.txt": text("b"),
        "c.doe.ipynb": text("c"),
        "dee.ipynb.json": text("d"),
        "eve_1_2_x.zip": zipped({"ps2.ipynb": text("e")}),
        "notes.txt": "Mark by Friday",
        "__MACOSX/._c.doe.ipynb": b"\0\5",
    }
    found = gather({wrapper + name: c for name, c in files.items()}, as_folder=as_folder)
    assert {key: s.student_id for key, s in found.items()} == {
        "ann": "a",
        "Bo, Jr": "b",
        "c.doe": "c",
        "dee": "d",
        "eve_1_2_x": "e",
    }
    assert gather.result.ignored == ["notes.txt belongs to no student, and was left out."]
    assert found["ann"].original.read_bytes() == text("a").encode()


@both_ways
def test_a_class_of_one(gather, as_folder):
    assert list(gather({"ann/ps2.ipynb": text()}, as_folder=as_folder)) == ["ann"]


def test_nbgraders_own_folder_gives_only_this_assignment(tmp_path):
    files = {
        "ann/ps2/ps2.ipynb": text("a"),
        "ann/ps2/timestamp.txt": "2026-03-01 10:00:00.123456 UTC",
        "bob/ps1/ps1.ipynb": text("b", assignment="ps1"),
    }
    source = write_folder(tmp_path / "submitted", files)
    [ann] = collect(source, "ps2", store=tmp_path / "store").submissions
    assert ann.submitted_at == datetime(2026, 3, 1, 10, 0, 0, 123456, UTC)


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda c: tarred("a/ps2.ipynb", c, "w"),
        lambda c: tarred("./ps2.ipynb", c, "w:gz"),
        lambda c: zipped({"again.zip": zipped({"a\\b.ipynb": c})}),
    ],
)
def test_however_the_notebook_was_packed(gather, pack):
    found = gather({"ann/ps2.ipynb": pack(text().encode()), "bob.ipynb": text("b")})
    assert (answer(found["ann"]), found["ann"].flags) == ("42", ())


def test_a_whole_workspace_was_handed_in(gather):
    workspace = {
        "course/03_newsvendor.ipynb": json.dumps({"cells": [cell("price = 3")]}),
        "exercises/ps1/ps1.ipynb": text("a", "1", assignment="ps1"),
        "exercises/ps2/ps2.ipynb": text("", "..."),
        "exercises/ps2/ps2-Copy1.ipynb": text("a", "2"),
        "exercises/ps2/.ipynb_checkpoints/ps2-Copy1-checkpoint.ipynb": text("a", "3"),
    }
    ann = gather({"ann.zip": zipped(workspace)})["ann"]
    assert (answer(ann), ann.flags) == ("2", ())


def test_a_notebook_is_known_without_its_metadata_or_setup(gather):
    bare = {"cells": [cell('STUDENT_ID = "a"'), cell("order = 5")]}
    assert gather({"ann.ipynb": json.dumps(bare)})["ann"].original is not None


@pytest.mark.parametrize(
    ("files", "flag"),
    [
        ({"a.ipynb": text("a", "1"), "b.ipynb": text("a", "2")}, "Several different notebooks"),
        ({"ps2.ipynb": "", ".ipynb_checkpoints/ps2.ipynb": text()}, "checkpoint"),
    ],
)
def test_a_choice_that_could_be_wrong_is_flagged(gather, files, flag):
    ann = gather({"ann.zip": zipped(files)})["ann"]
    assert ann.original is not None
    assert flag in ann.flags[0]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"Rar!\x1a\x07", "RAR archive"),
        (text(assignment="ps3"), "notebook of ps3, not of ps2"),
        (json.dumps({"cells": [cell("1 + 1")]}), "holds none of ps2"),
        (text().replace('"format": 1', '"format": 2'), "newer release"),
        (zipped({"ps2.ipynb": text()})[:-30], "is damaged"),
        (zipped({"../ps2.ipynb": text()}), "leads out of its own folder"),
    ],
    ids=range(8),
)
def test_one_useless_file_has_a_reason_and_stops_nobody(gather, content, reason):
    found = gather({"ann.ipynb": content, "bob.ipynb": text("b")})
    assert found["ann"].original is None
    assert reason in found["ann"].problem
    assert answer(found["bob"]) == "42"


@pytest.mark.parametrize(
    ("name", "encoding"), [("Łukasz 王", "utf-8"), ("Jürgen", "cp850"), ("Иванова Мария", "cp866")]
)
def test_names_in_a_zip_that_does_not_state_their_encoding(gather, name, encoding):
    raw = name.encode(encoding)
    content = zipped({"x" * len(raw) + ".ipynb": text()}).replace(b"x" * len(raw), raw)
    assert list(gather(content)) == [name]


def test_keys_are_safe_and_distinct_on_every_system(gather):
    names = ["ann", "Ann", "con", "a*b?", "李" * 80]
    found = gather({f"{name}.ipynb": text(str(i)) for i, name in enumerate(names)})
    assert len({key.casefold() for key in found}) == 5
    assert {"_con", "a-b-"} < set(found)
    assert max(len(key.encode()) for key in found) < 128
    assert found["a-b-"].name == "a*b?"


@pytest.mark.parametrize("name", ["../x.ipynb", "/tmp/x.ipynb", "a\\..\\..\\x", "C:\\x.ipynb"])
def test_an_archive_that_escapes_is_refused(gather, tmp_path, name):
    with pytest.raises(CourseError, match="leads out of its own folder"):
        gather({"ann.ipynb": text(), name: text()})
    assert [path.name for path in tmp_path.iterdir()] == ["class.zip"]


def test_an_archive_that_is_too_large_is_refused_from_its_directory(gather):
    content = zipped({f"{i}.ipynb": "x" * 1234 for i in range(3)})
    with pytest.raises(CourseError, match="limit of 8 GB"):
        gather(content.replace(struct.pack("<I", 1234), struct.pack("<I", 3 * 10**9)))


def test_an_archive_with_too_many_files_is_refused(gather, monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILES", 3)
    with pytest.raises(CourseError, match="limit of 3 files"):
        gather({f"{i}.ipynb": text() for i in range(4)})


def test_one_students_oversized_archive_costs_only_them(gather, monkeypatch):
    monkeypatch.setattr(choosing, "MAX_SUBMISSION", 10**6)
    found = gather({"ann.ipynb.gz": gzip.compress(bytes(10**7)), "bob.ipynb": text()})
    assert "limit" in found["ann"].problem
    assert answer(found["bob"]) == "42"


@pytest.mark.parametrize("content", [zipped({"a.ipynb": text()})[:-30], b"<html>Log in</html>"])
def test_a_failed_download_is_named(gather, content):
    with pytest.raises(CourseError, match="again"):
        gather(content)


@pytest.mark.skipif(os.name == "nt", reason="links need special rights on Windows")
def test_a_link_is_never_followed(tmp_path):
    write_folder(tmp_path, {"solution.ipynb": text(), "class/bob.ipynb": text("b")})
    (tmp_path / "class" / "ann.ipynb").symlink_to(tmp_path / "solution.ipynb")
    ann, _ = collect(tmp_path / "class", "ps2", store=tmp_path, template=notebook()).submissions
    assert "is a link" in ann.problem


@pytest.mark.parametrize(
    "prefixes",
    [
        ("ann/", "ann/"),
        ("ann_1_10_", "ann_1_11_"),
        ("Ann_1_assignsubmission_file_",) * 2,
        ("ps2_ann_attempt_2026-01-01-00-00-00_",) * 2,
    ],
)
def test_a_helper_file_comes_with_the_notebook(gather, prefixes):
    first, second = prefixes
    files = {f"{first}ps2.ipynb": text(), f"{second}my_1.py": "x = 1", f"{second}run.exe": "MZ"}
    [ann] = gather(files).values()
    assert {name: path.read_bytes() for name, path in ann.files.items()} == {"my_1.py": b"x = 1"}
