"""Images in a written answer, as Formgrader's renderer and the feedback page get them."""

import base64
import io

import pytest
from bs4 import BeautifulSoup
from grading.quiz import Quiz, cell_named, insert_after, prose
from hypothesis import given
from hypothesis import strategies as st
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from PIL import Image

from inventory_course.grading.pictures import Picture, words_and_pictures
from inventory_course.grading.repair import repair
from inventory_course.grading.safe_notebook import stored_cell, with_linked_pictures, writing_in


def drawn(kind, colour):
    file = io.BytesIO()
    Image.new("RGB", (8, 8), colour).save(file, kind)
    return base64.b64encode(file.getvalue()).decode()


PNG, JPEG, GIF = drawn("PNG", "red"), drawn("JPEG", "blue"), drawn("GIF", "green")
MODEL = drawn("PNG", "black")
AS_PNG, AS_JPEG = f"data:image/png;base64,{PNG}", f"data:image/jpeg;base64,{JPEG}"
AS_GIF = f"data:image/gif;base64,{GIF}"
PASTED = {
    "a.png": {"image/png": PNG},
    "my plot (1).png": {"image/png": PNG},
    "그림.gif": {"image/gif": GIF},
    "lines": {"image/jpeg": [f"{JPEG[:64]}\n", JPEG[64:]]},
    "misnamed.png": {"image/png": JPEG},
    "vector.svg": {"image/svg+xml": base64.b64encode(b"<svg onload='x()'/>").decode()},
    "damaged.png": {"image/png": '"><script>x()</script>'},
}


@pytest.fixture(scope="module")
def quiz(tmp_path_factory):
    quiz = Quiz(tmp_path_factory.mktemp("pictures"))
    cell_named(quiz.solution, "essay")["attachments"] = {"model.png": {"image/png": MODEL}}
    quiz.publish()
    quiz.master = quiz.course().masters[0]
    quiz.files = {"plots/cost.png": quiz.inbox / "cost.png"}
    quiz.files["plots/cost.png"].write_bytes(base64.b64decode(PNG))
    return quiz


def shown(quiz, essay, attachments=PASTED, added=None):
    """The images and the words, first in Formgrader and then in the feedback."""
    notebook = quiz.notebook(essay=essay)
    if attachments is not None:
        cell_named(notebook, "essay")["attachments"] = attachments
    if added:
        insert_after(notebook, "essay", added)
    cell = repair(quiz.master, notebook).cells[-1]
    stored = with_linked_pictures(stored_cell(cell, 0, []), quiz.files)
    assert MODEL not in str(stored)
    renderer = IPythonRenderer(escape=False, attachments=stored.get("attachments"))
    page = BeautifulSoup(MarkdownWithMath(renderer).render(stored["source"]), "html.parser")
    assert not page.select("script, svg, [onerror]")
    pieces = words_and_pictures(writing_in(cell).text, stored.get("attachments"), quiz.files)
    return (
        ([image["src"] for image in page.select("img")], page.get_text()),
        (
            [piece.uri for piece in pieces if isinstance(piece, Picture)],
            " ".join(piece for piece in pieces if isinstance(piece, str)),
        ),
    )


@pytest.mark.parametrize(
    ("markup", "image"),
    [
        ("![a.png](attachment:a.png)", AS_PNG),
        ('![cost [$]](attachment:a.png "The cost")', AS_PNG),
        ("![](attachment:my plot (1).png)", AS_PNG),
        ("![](attachment:my%20plot%20%281%29.png)", AS_PNG),
        ("![](<attachment:my plot (1).png>)", AS_PNG),
        ("![](attachment:그림.gif)", AS_GIF),
        ("![](attachment:lines)", AS_JPEG),
        ("![](attachment:misnamed.png)", AS_JPEG),
        ('<div>\n<img width=200 src="attachment:a.png" onerror="x()"/>\n</div>', AS_PNG),
        ("<div>\n![](attachment:a.png)\n</div>", AS_PNG),
        ("<IMG SRC='attachment:my plot (1).png'>", AS_PNG),
        ("<img src=attachment:a.png>", AS_PNG),
        (f"![]({AS_GIF})", AS_GIF),
        (f"![]({AS_JPEG[:80]}\n{AS_JPEG[80:]})", AS_JPEG),
        (f'<img src="{AS_PNG}">', AS_PNG),
        (f"![][image1]\n\n[image1]: <{AS_PNG}>", AS_PNG),
        ("![cost]\n\n[cost]: attachment:a.png", AS_PNG),
        ("![](./plots/cost.png)", AS_PNG),
        (r'<img src="C:\Users\Ann\cost.png">', AS_PNG),
    ],
    ids=lambda value: value[:30],
)
def test_an_image_is_shown_however_it_was_put_in(quiz, markup, image):
    for images, words in shown(quiz, f"Before.\n\n{markup}\n\nAfter."):
        assert images == [image]
        assert "Before." in words and "After." in words
        assert not any(raw in words for raw in ("attachment", "base64", "!["))


@pytest.mark.parametrize(
    ("markup", "said"),
    [
        ("![](attachment:gone.png)", "Missing image: gone.png"),
        ("![](attachment:model.png)", "Missing image: model.png"),
        ("![](other plot.png)", "Missing image: other plot.png is only linked"),
        ("![](../../rate.txt)", "only linked"),
        ('<img src="https://example.invalid/a.png">', "https://example.invalid/a.png"),
        ("![](attachment:vector.svg)", "not shown: vector.svg"),
        ("![](attachment:damaged.png)", "not shown: damaged.png"),
        ("![](data:text/html;base64,PHNjcmlwdD4=)", "not shown"),
        ("`![](attachment:a.png)`", "![](attachment:a.png)"),
        ("```\n![](attachment:a.png)\n```", "![](attachment:a.png)"),
    ],
)
def test_what_cannot_be_shown_is_named(quiz, markup, said):
    for images, words in shown(quiz, markup):
        assert images == [] and said in words


@pytest.mark.parametrize("attachments", [None, [], {"model.png": None}])
@pytest.mark.parametrize("essay", [None, "![](attachment:model.png)"])
def test_the_model_answer_s_image_is_never_shown(quiz, essay, attachments):
    assert [images for images, _ in shown(quiz, essay, attachments)] == [[], []]


def test_gathered_cells_keep_their_own_images_of_one_name(quiz):
    added = prose("![](attachment:a.png)") | {"attachments": {"a.png": {"image/gif": GIF}}}
    for images, _ in shown(quiz, "![](attachment:a.png)", added=added):
        assert images == [AS_PNG, AS_GIF]


_BITS = ["![", "]", "(", ")", "[", "x", " ", "\n", "\n\n", "<", ">", '"', ": ", "<img src="]
_BITS += ["![](", "attachment:", "attachment:a.png", "![](attachment:gone)", "![x]", "[x]: "]


@given(st.lists(st.sampled_from(_BITS), max_size=12))
def test_no_jumble_of_markup_stops_formgrader_or_loses_the_words(quiz, bits):
    for _, words in shown(quiz, f"Order more.\n\n{''.join(bits)}"):
        assert "Order more." in words
