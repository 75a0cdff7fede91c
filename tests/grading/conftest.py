import contextlib

import pytest
from grading.problem_set import ProblemSet
from grading.quiz import Quiz

from inventory_course.grading.marking import mark, start_engine
from inventory_course.grading.sandbox.limits import MEGABYTE, Limits


@pytest.fixture
def quiz(tmp_path):
    return Quiz(tmp_path)


class Bench(Quiz):
    """The quiz with a running engine, for tests that mark single notebooks."""

    def start(self, kernels):
        self.view = self.course()
        limits = Limits(seconds=60, memory=800 * MEGABYTE)
        self.engine = start_engine(self.view, limits, self.inbox, kernels=kernels)
        self.notices = self.engine.check()
        return contextlib.closing(self.engine)

    def mark(self, notebook, master=None):
        return mark(self.engine, master or self.view.masters[0], notebook, self.view.companions)

    def run(self, source):
        """All that a cell puts out in a new session, as text."""
        with self.engine.session({}) as session:
            return str(session.run(source, 60, 100_000)[0])


@pytest.fixture(scope="session")
def bench(tmp_path_factory):
    bench = Bench(tmp_path_factory.mktemp("bench"))
    with bench.start(kernels=False):
        yield bench


@pytest.fixture(scope="session")
def kernel_bench(tmp_path_factory):
    bench = Bench(tmp_path_factory.mktemp("kernels"))
    with bench.start(kernels=True):
        yield bench


@pytest.fixture(params=["bench", "kernel_bench"], ids=["usual", "kernels"])
def either(request):
    """The fast path where there is one, and then ordinary kernels."""
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="session")
def ps2(tmp_path_factory):
    problem_set = ProblemSet(tmp_path_factory.mktemp("ps2"))
    with contextlib.closing(problem_set.engine):
        yield problem_set
