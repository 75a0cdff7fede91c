"""Small generated notebooks, and the downloads that an LMS would make of them."""

import io
import json
import zipfile


def cell(source, grade_id=None, **marks):
    metadata = {}
    if grade_id:
        metadata["nbgrader"] = {
            "grade": False,
            "grade_id": grade_id,
            "locked": False,
            "schema_version": 3,
            "solution": False,
            "task": False,
        } | marks
    return {
        "cell_type": "code",
        "execution_count": None,
        "metadata": metadata,
        "outputs": [],
        "source": source.splitlines(keepends=True),
    }


def notebook(student_id="", answer="...", assignment="ps2"):
    return {
        "cells": [
            cell(f'STUDENT_ID = "{student_id}"', "student-id", solution=True),
            cell(f'work = Assignment("{assignment}", STUDENT_ID)', "setup", locked=True),
            cell(f"# Café\norder = {answer}", "order", solution=True),
            cell('work.check("order", lambda: order)', "order-test", grade=True, points=2),
        ],
        "metadata": {"inventorylib": {"assignment": assignment, "format": 1}},
        "nbformat": 4,
        "nbformat_minor": 4,
    }


def text(student_id="s1", answer="42", assignment="ps2"):
    return json.dumps(notebook(student_id, answer, assignment), indent=1, ensure_ascii=False)


def zipped(files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def write_folder(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder
