"""The book in Chromium, from disk and from a server."""

import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

pytestmark = [pytest.mark.slow, pytest.mark.browser, pytest.mark.thorough]

FAULTS = """async () => {
  await window.MathJax?.startup?.promise;
  document.querySelectorAll("details").forEach(folded => folded.open = true);
  const article = document.querySelector("article");
  const texts = selector => [...article.querySelectorAll(selector)].map(e => e.textContent);
  const scrolls = e => e !== article
    && (getComputedStyle(e).overflowX === "auto" || scrolls(e.parentElement));
  const edge = article.getBoundingClientRect().right + 12;
  const wide = [...article.querySelectorAll("table, img, pre, code, .sig span, mjx-math")]
    .filter(e => e.getBoundingClientRect().right > edge && !scrolls(e));
  return [
    ...texts(".math:not(:has(mjx-container)), mjx-merror, mjx-mtext[style*=red]"),
    ...wide.map(e => `too wide: ${e.outerHTML.slice(0, 200)}`),
    ...document.documentElement.scrollWidth > innerWidth ? ["the page scrolls sideways"] : [],
  ];
}"""


@pytest.fixture
def page(site, browser):
    """A tab that must end with no error, and no request to anywhere but the book."""
    trouble = []
    with browser.new_context() as context:
        page = context.new_page()
        page.set_default_timeout(120_000)
        local = ("file:", "data:", "http://127.0.0.1:")
        context.route(
            lambda url: not url.startswith(local),
            lambda route: (trouble.append(route.request.url), route.abort()),
        )
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
        yield page
    assert trouble == []


@pytest.fixture(params=["disk", "server"])
def home(request, site):
    if request.param == "disk":
        yield site.as_uri()
        return
    handler = partial(SimpleHTTPRequestHandler, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_every_page_is_typeset_and_fits_a_phone_and_a_laptop(site, page):
    faults = {}
    for path in sorted(site.glob("*/**/*.html")) + [site / "index.html"]:
        page.goto(path.as_uri())
        for width in (1366, 360):
            page.set_viewport_size({"width": width, "height": 768})
            if found := page.evaluate(FAULTS):
                faults[path.name, width] = found
    assert faults == {}


def test_search_leads_to_the_lesson_whose_notebook_can_be_saved(site, home, page):
    page.goto(f"{home}/index.html")
    page.get_by_placeholder("Search").fill("Leibniz")
    page.keyboard.press("Enter")
    page.locator("#search-results a", has_text="03 The newsvendor").first.click()
    with page.expect_download() as download:
        page.get_by_text("Download this notebook").click()
    assert download.value.suggested_filename == "03_newsvendor.ipynb"
    saved = download.value.path().read_bytes()
    assert saved == (site / "course/03_newsvendor.ipynb").read_bytes()


@pytest.mark.parametrize("label", ["Compare your answers", "Hint 1 of"])
def test_an_answer_stays_folded_until_it_is_clicked(site, page, label):
    page.goto((site / "course/03_newsvendor.html").as_uri())
    summary = page.locator("summary", has_text=label).first
    answer = summary.locator("xpath=following-sibling::*[1]")
    assert not answer.is_visible()
    summary.click()
    assert answer.is_visible()
