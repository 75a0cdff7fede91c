"""A learner deals, answers and checks a problem in real JupyterLab."""

import json
import shutil
from pathlib import Path

import pytest

PRACTICE = Path(__file__).resolve().parents[2] / "course" / "practice.ipynb"


@pytest.mark.browser
def test_practice_names_a_mistake_and_keeps_a_record(lab, folder):
    shutil.copy(PRACTICE, folder)
    with lab.open("practice.ipynb") as notebook:
        notebook.run_all()
        page, menus = notebook.page, notebook.page.locator(".widget-dropdown select")
        menus.first.select_option(label="04 Newsvendor from data, and selling seats")
        menus.last.select_option(label="Selling seats at two fares")
        page.get_by_role("button", name="New problem").click()
        story = page.get_by_text("night train to Vienna").inner_text()
        page.locator(".widget-text input").first.fill(story.split("with mean ")[1].split()[0])
        page.get_by_role("button", name="Check", exact=True).click()
        page.get_by_text("Planning for the mean").wait_for()
        notebook.settle()
        assert notebook.faults() == []
    record = json.loads((folder / "practice-progress.json").read_text(encoding="utf-8"))
    assert record["tries"] == {"booking": [0]}
