import shutil
from pathlib import Path

import pytest
from openpyxl import load_workbook

pytestmark = [pytest.mark.browser, pytest.mark.slow]

COURSE = Path(__file__).parents[2] / "course"


def test_from_an_upload_to_a_saved_table(lab, folder, tmp_path):
    shutil.copy(COURSE / "planner.ipynb", folder)
    rows = [f"{day:02}.01.2024;007;{20 + day % 5},5" for day in range(1, 29)]
    rows += [f"{day:02}.01.2024;Café;{day % 4 + 1}" for day in range(1, 29, 2)]
    sales, costs = tmp_path / "Verkäufe.csv", tmp_path / "costs.csv"
    sales.write_text("\n".join(["Januar", "Datum;Artikel;Menge", *rows]), encoding="cp1252")
    costs.write_text("item,unit cost\n007,ask\nCafé,900\n", encoding="utf-8")

    with lab.open("planner.ipynb") as notebook:
        notebook.run_all()
        panel = notebook.page.locator(".inventory-planner")

        def upload(number, path):
            with notebook.page.expect_file_chooser() as chooser:
                panel.get_by_role("button", name="Upload").nth(number).click()
            chooser.value.set_files(path)

        upload(0, sales)
        panel.get_by_text("item 'Café' is missing from period '2024-01-02'").wait_for()
        panel.get_by_role("button", name="Count each as zero").click()
        panel.get_by_text("There is no cost file").wait_for()

        upload(1, costs)
        panel.get_by_text("'ask' is not a number").wait_for()
        costs.write_text("item,unit cost\n007,0.5\nCafé,900\n", encoding="utf-8")
        upload(1, costs)
        panel.get_by_text("which cost from 0.5 to 900").wait_for()

        panel.get_by_role("tab", name="One item").click()
        panel.get_by_text("Café, class A").wait_for()
        panel.locator("img:visible").wait_for()
        panel.get_by_role("spinbutton", name="Class A: Service target").fill("99.5")
        panel.get_by_role("button", name="Save").click()
        panel.get_by_text("Saved 2 policies").wait_for()
        panel.get_by_role("button", name="Save").click()
        panel.get_by_role("button", name="Replace it").wait_for()
        assert notebook.faults() == []

    header, *saved = load_workbook(folder / "policies.xlsx")["Policies"].values
    assert [(row[0], row[header.index("target")]) for row in saved] == [
        ("Café", 0.995),
        ("007", 0.9),
    ]
