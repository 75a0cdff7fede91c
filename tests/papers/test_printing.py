"""The pages as Chromium prints them."""

import re

import pytest
from papers.office import Office
from sweeps import cases

from inventory_course.assignments import bank

pytestmark = pytest.mark.browser

OVERFLOWING = """() => [...document.querySelectorAll('.body')]
  .filter(b => b.scrollHeight > b.clientHeight + 1 || b.scrollWidth > b.clientWidth + 1)
  .map(body => body.parentNode.innerText.slice(0, 200))"""


@pytest.mark.parametrize("name", cases(["quiz", *bank.names()], quick=["quiz"]))
def test_each_paper_fills_whole_sheets_and_each_page_says_whose_it_is(browser, tmp_path, name):
    office = Office(tmp_path, name)
    office.roster("s1,Ann Lee", "s2,Bo Wu")
    office.print()
    with browser.new_page() as page:
        for file in ("all-papers.html", "keys/all-keys.html"):
            page.goto(office.path(file).as_uri())
            assert page.evaluate(OVERFLOWING) == []
            booklets = page.locator(".booklet").all()
            for booklet, whose in zip(booklets, ["s1 Ann Lee", "s2 Bo Wu"], strict=True):
                tops = booklet.locator(".page > header").all_inner_texts()
                assert tops and len(tops) % 2 == 0
                assert ("Formula sheet" in booklet.inner_text()) != ("key" in file)
                for number, top in enumerate(tops, start=1):
                    assert whose in top and f"Page {number} of {len(tops)}" in top


@pytest.mark.thorough
@pytest.mark.parametrize("size", ["Letter", "A4"])
def test_each_page_is_one_side_of_a_sheet(browser, tmp_path, size):
    office = Office(tmp_path)
    office.print(versions=2)
    with browser.new_page() as page:
        page.goto(office.path("all-papers.html").as_uri())
        sides = len(re.findall(rb"/Type /Page\b", page.pdf(format=size)))
        assert sides == page.locator(".page").count() >= 4
