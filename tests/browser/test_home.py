"""A learner uses the home page in real JupyterLab."""

import json

import pytest

from inventory_course.workspace.copying import init_workspace

pytestmark = [pytest.mark.browser, pytest.mark.thorough]

HOME = "course/home.ipynb"
SESSION = "window.jupyterapp.shell.currentWidget.sessionContext"


def press(notebook, label):
    """Click a button that runs its cell. JupyterLab asks first if the notebook is not trusted."""
    notebook.wait_for(f"{SESSION}.kernelDisplayStatus === 'idle'")
    button = notebook.page.get_by_role("button", name=label)
    button.click()
    confirm = notebook.page.get_by_role("button", name="Run Once")
    notebook.wait_for(
        "document.querySelector('.jp-Dialog') || ![...document.querySelectorAll('button')]"
        f".some(button => button.innerText === '{label}' && button.offsetParent)"
    )
    if confirm.count():
        confirm.click()


def test_the_map_follows_a_quick_check_and_says_when_it_has_stopped(lab, folder):
    init_workspace(folder)
    with lab.open(HOME) as home:
        page = home.page
        page.get_by_role("link", name="Problem set 2").wait_for()  # Nothing has been run.
        press(home, "Show my progress")
        page.get_by_role("heading", name="Begin here").wait_for()

        page.get_by_role("link", name="03 The newsvendor").click()
        home.wait_for(f"{SESSION}?.path.endsWith('03_newsvendor.ipynb')")
        home.wait_for(f"{SESSION}.kernelDisplayStatus === 'idle'")
        check = page.locator(".jp-CodeCell", has_text="overage cost, in TL")
        check.locator(".jp-OutputArea-output").last.click(position={"x": 20, "y": 10})
        page.keyboard.press("Shift+Enter")
        check.get_by_label("Your answer").fill("70")
        check.get_by_label("Your answer").press("Enter")
        check.get_by_text("Not yet").wait_for()

        page.get_by_role("tab", name="home.ipynb").click()
        page.get_by_role("link", name="03 Two ways to be wrong").wait_for()
        assert "03 The newsvendor" in page.locator(".carry-on").inner_text()
        stopped = page.get_by_text("may be out of date")
        assert not stopped.is_visible()
        page.evaluate(f"{SESSION}.restartKernel()")
        stopped.wait_for()
        press(home, "Bring it up to date")
        page.get_by_role("link", name="03 Two ways to be wrong").wait_for()
        home.command("docmanager:save")
    assert "Two ways to be wrong" not in (folder / HOME).read_text(encoding="utf-8")


def test_revision_is_marked_at_the_end_with_the_marks_in_view(lab, folder):
    from playwright.sync_api import expect

    init_workspace(folder / "second")
    with lab.open(f"second/{HOME}") as home:
        page = home.page
        press(home, "Open revision")
        page.get_by_label("05 Lead-time demand").check()
        page.get_by_role("button", name="Start", exact=True).click()
        page.get_by_text("Question 6 of 6").wait_for()
        for place in range(6):
            page.get_by_label("Your answer").nth(place).fill("0,5")
            page.get_by_label("Your answer").nth(place).press("Enter")
        page.get_by_text("Read as 0.5").nth(5).wait_for()
        assert page.get_by_text("Worked solution").count() == 0
        page.get_by_role("button", name="Mark my answers").click()
        page.get_by_text("Worked solution", exact=True).nth(5).wait_for()
        home.settle()
        expect(page.get_by_text("You have 0 of 6 marks")).to_be_in_viewport(timeout=120_000)
        assert home.faults() == []
    record = json.loads((folder / "second/course/practice-progress.json").read_bytes())
    assert [share for row in record["tries"].values() for share in row] == [0] * 6
