"""After `grade`, a mark given in the real Formgrader reaches the grades and the feedback."""

import pytest
from grading.quiz import AUTO, Quiz

pytestmark = [pytest.mark.browser, pytest.mark.slow]

MARKUP = "<script>window.ran = 1</script><img src=x onerror='window.ran = 1'>"


@pytest.fixture(scope="module")
def quiz(tmp_path_factory):
    quiz = Quiz(tmp_path_factory.mktemp("formgrader"))
    shows = (
        "from IPython.display import HTML, Javascript, Latex, Markdown\n"
        f"display(*(kind({MARKUP!r}) for kind in (HTML, Latex, Markdown)))\n"
        f"display(Javascript('window.ran = 1'))\nprint({MARKUP!r})\n"
        f"a = 4\nraise ValueError({MARKUP!r})"
    )
    quiz.hand_in("one", a=shows, essay=f"Order more. {MARKUP}")
    quiz.grade()
    return quiz


@pytest.fixture(scope="module")
def folder(quiz):
    return quiz.root


def test_marking_by_hand(lab, quiz):
    with lab.browser.new_context() as context:
        context.set_default_timeout(120_000)
        page = context.new_page()
        context.request.get(f"{lab.url}lab?token={lab.token}")  # which signs the browser in
        page.goto(f"{lab.url}formgrader/gradebook/quiz/quiz")
        link = page.get_by_role("link", name="Submission #1").get_attribute("href")
        with page.expect_response("**/api/grades*"), page.expect_response("**/api/comments*"):
            page.goto(f"{lab.url}{link.lstrip('/')}", wait_until="networkidle")
        assert "Order more. < script>" in page.inner_text("body")
        assert page.evaluate("window.ran") is None
        for box, text in (("input#essay", "6.5"), ("#essay-comment", "Say how much more.")):
            with page.expect_response(lambda response: response.request.method == "PUT"):
                page.fill(box, text)
                page.press(box, "Tab")
    quiz.grade()
    assert quiz.rows()["one"]["score"] == str(AUTO + 6.5)
    assert "Say how much more." in quiz.feedback("one")
