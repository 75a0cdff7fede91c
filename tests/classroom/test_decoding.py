import html
import json

import nbformat
import pytest
from classroom.downloads import cell, notebook, text
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from inventory_course.files.encodings import decode, detect_encoding
from inventory_course.files.notebooks import NotANotebook, decode_notebook
from inventory_course.grading.collect.recognising import typed_id

PATIENT = settings(suppress_health_check=[HealthCheck.too_slow])
CLEAN = text()
SOURCES = [
    'STUDENT_ID = "s1"',
    'work = Assignment("ps2", STUDENT_ID)',
    "# Café\norder = 42",
    'work.check("order", lambda: order)',
]


def sources(decoded):
    return [c["source"] for c in decoded.notebook["cells"]]


def conflict(ours, theirs):
    return f"<<<<<<< HEAD\n{ours}\n=======\n{theirs}\n>>>>>>> other"


def test_a_sound_notebook_needs_no_repair():
    decoded = decode_notebook(CLEAN.replace("\n", "\r\n").encode())
    assert (sources(decoded), decoded.repairs, decoded.doubts) == (SOURCES, [], [])


@pytest.mark.parametrize(
    "encoding",
    ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-le", "utf-32-be", "cp1252"],
)
def test_every_encoding_gives_the_same_cells(encoding):
    decoded = decode_notebook(CLEAN.encode(encoding))
    assert sources(decoded) == SOURCES
    assert decoded.repairs and not decoded.doubts


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1251", "Я рекомендую заказать больше, потому что нехватка стоит дороже остатков"),
        ("cp932", "品切れの費用が売れ残りの費用より大きいので、多めに注文することを勧めます。表"),
        ("gb18030", "因为缺货的成本高于剩余库存的成本,所以我们建议多订购一些产品"),
    ],
)
def test_a_legacy_code_page_of_another_script(encoding, words):
    content = text(answer=f"42  # {words}").replace("é", "e").encode(encoding)
    assert sources(decode_notebook(content))[2].endswith(words)


MENDABLE = {
    "trailing commas": CLEAN.replace("\n  }\n ]", "\n  },\n ]").replace('"\n   ]', '",\n   ]'),
    "missing commas": CLEAN.replace("},\n  {", "}\n  {").replace('\\n",\n', '\\n"\n'),
    "comment": CLEAN.replace(' "nbformat":', ' // mine\n "nbformat":'),
    "padded with zeros": CLEAN + "\0" * 4000,
    "code fence": f"```json\n{CLEAN}\n```",
    "written twice": CLEAN + CLEAN,
    "last brace lost": CLEAN[:-1],
    "cut after the cells": CLEAN[: CLEAN.index('"inventorylib"')],
    "quoted": json.dumps(CLEAN),
    "pasted into a cell": json.dumps({"cells": [cell(CLEAN)]}),
    "saved from a browser": f"<html><pre>{html.escape(CLEAN)}</pre></html>",
    "conflict in the counts": CLEAN.replace(
        '   "execution_count": null,', conflict('"execution_count": 1,', '"execution_count": 2,')
    ),
}


@pytest.mark.parametrize("damage", MENDABLE)
def test_damage_that_needs_no_guess_is_mended(damage):
    assert MENDABLE[damage] != CLEAN
    decoded = decode_notebook(MENDABLE[damage].encode())
    assert sources(decoded) == SOURCES
    assert decoded.repairs and not decoded.doubts


@pytest.mark.parametrize(
    ("damaged", "left"),
    [
        (CLEAN[: CLEAN.index("work.check")], SOURCES[:3]),
        (CLEAN.replace("order = 42", 'order = "42"'), [*SOURCES[:2], SOURCES[3]]),
        (CLEAN.replace('    "order = 42"', conflict('"order = 42"', '"order = 7"')), SOURCES),
        (CLEAN + text(answer="7"), SOURCES),
    ],
)
def test_damage_that_may_have_cost_an_answer_is_a_doubt(damaged, left):
    decoded = decode_notebook(damaged.encode())
    assert sources(decoded) == left
    assert decoded.doubts


def test_a_file_cut_off_inside_a_huge_output():
    damaged = CLEAN[: CLEAN.index("work.check")] + r"<td class=\"x\">" * 200_000
    assert sources(decode_notebook(damaged.encode())) == SOURCES[:3]


def test_version_3():
    old = nbformat.convert(nbformat.reads(CLEAN, as_version=4), 3)
    assert sources(decode_notebook(nbformat.writes(old, version=3).encode())) == SOURCES


@pytest.mark.slow
@pytest.mark.parametrize("exporter", ["python", "html"])
def test_an_export_gives_its_cells_back_with_a_doubt(exporter):
    from nbconvert import get_exporter

    page, _ = get_exporter(exporter)().from_notebook_node(nbformat.reads(CLEAN, as_version=4))
    decoded = decode_notebook(page.encode())
    assert sources(decoded) == SOURCES
    assert decoded.doubts


@pytest.mark.parametrize("content", [b"", b"hello", b"[]", b'{"a": 1}', b'"x"', b"[" * 100_000])
def test_what_is_not_a_notebook(content):
    with pytest.raises(NotANotebook):
        decode_notebook(content)


@PATIENT
@given(st.integers(0, len(CLEAN.encode())), st.integers(0, 30), st.binary(max_size=5))
def test_any_damage_gives_cells_or_a_reason(position, length, junk):
    content = CLEAN.encode()
    try:
        decoded = decode_notebook(content[:position] + junk + content[position + length :])
    except NotANotebook as reason:
        assert str(reason).startswith("is ")
    else:
        assert len(set(sources(decoded)) & set(SOURCES)) >= 2


@PATIENT
@given(st.text())
def test_mending_never_touches_what_a_student_wrote(answer):
    written = f"{answer}, ] // x\n/* y */".replace("\r", "")
    damaged = json.dumps({"cells": [cell(written)]}, indent=1).replace("\n ]", ",\n ]")
    assert sources(decode_notebook(damaged.encode())) == [written]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("STUDENT_ID='a1'  # mine", "a1"),
        ("STUDENT_ID = 12345", "12345"),
        ("STUDENT_ID = “a1”", "a1"),
        ('STUDENT_ID = "O\'Neil"', "O'Neil"),
        ('STUDENT_ID = "..."', ""),
        ("STUDENT_ID = ...", ""),
        ('# STUDENT_ID = "example"', ""),
        ('STUDENT_ID = ""\nSTUDENT_ID = "a1"', "a1"),
    ],
)
def test_the_typed_id(line, expected):
    book = notebook() | {"cells": [cell(line)]}
    assert typed_id(decode_notebook(json.dumps(book).encode()).notebook) == expected


@pytest.mark.parametrize("name", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_the_strict_and_the_lenient_reader_agree_on_wide_text(name, mark):
    text = "week,item,demand\n" + "一,绿茶茉莉花茶乌龙茶,七\n" * 30
    content = (mark + text).encode(name)
    assert decode(content)[0] == detect_encoding(content).decode(content) == text
