"""Lines that fail only for want of the student's package, file, keyboard or display."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from inventory_course.grading.sandbox.outputs import Output, failure_in
from inventory_course.grading.sandbox.session import Session
from inventory_course.grading.statements import changed_by, names_in, split

_ERRORS = {
    "a package": "ImportError ModuleNotFoundError UsageError ExecutableNotFound",
    "a file": """OSError FileNotFoundError FileExistsError PermissionError NotADirectoryError
        IsADirectoryError CalledProcessError""",
    "the network": "URLError ConnectionError ConnectionRefusedError gaierror",
    "a keyboard": "StdinNotImplementedError EOFError BdbQuit PyperclipException",
    "a display": "TclError",
}
_WANTED = {error: thing for thing, errors in _ERRORS.items() for error in errors.split()}
_NO_MODULE = re.compile(r"No module named '(\w{1,40})")
# These fail in many ways, and never by the student's arithmetic.
_SETS_UP = re.compile(
    r"""(%|run_line_magic\(')(matplotlib|gui|load_ext|run|cd)\b|\.use\(|switch_backend\("""
)


def missing_name(failure: Output) -> str:
    """The name that a NameError is about, or else nothing."""
    found = re.match(r"name '(\w+)'", failure["evalue"])
    return found[1] if found and failure["ename"] == "NameError" else ""


def wanted_by(failure: Output, code: str = "") -> str:
    """What the grader lacks and a laptop may have, if that is why the code failed."""
    if failure["evalue"].startswith("cannot import name"):  # The package is here.
        return ""
    usual = "a package or a display" if _SETS_UP.search(code) else ""
    return _WANTED.get(failure["ename"], usual)


@dataclass(frozen=True)
class Skip:
    """A statement that failed, and was passed over."""

    code: str
    want: str
    """What it lacked, or nothing if the fault is its own."""

    def __str__(self) -> str:
        line = re.sub(r"^get_ipython\(\)\.run_line_magic\('(\w+)', '(.*)'\)$", r"%\1 \2", self.code)
        quoted = line.partition("\n")[0][:60].strip()
        subject = f"“{quoted}”" if quoted else "a test, or a function that it calls"
        return f"{subject}, which needs {self.want}"


@dataclass
class Skipper:
    """Runs cells a statement at a time, past each want, or with ``past_all`` past any error."""

    past_all: bool
    skips: dict[str, Skip] = field(default_factory=dict)
    """By the statement's code. One that only uses what another should have made has that cause."""
    _unmade: dict[str, Skip] = field(default_factory=dict)

    def cause_of(self, failure: Output, code: str = "") -> Skip | None:
        """The want behind a failure, at first hand or through a name that was never made."""
        if name := missing_name(failure):
            return self._unmade.get(name, self._unmade.get("*"))
        want, package = wanted_by(failure, code), _NO_MODULE.match(failure["evalue"])
        return Skip(code, f"the package {package[1]}" if package else want) if want else None

    def run(
        self, source: str, session: Session, seconds: float, room: int
    ) -> tuple[list[Output], bool]:
        """As ``Session.run``."""
        outputs: list[Output] = []
        deadline, statements = session.spent + seconds, split(source, forgiving=self.past_all)
        for number, code in enumerate(statements, start=1):
            quiet = "" if number == len(statements) else "\npass"
            more, interrupted = session.run(
                code + quiet, deadline - session.spent, room // len(statements)
            )
            failure = None if interrupted else failure_in(more)
            skip = failure and self.cause_of(failure, code)
            if failure and (skip or self.past_all):
                self.skips[code] = skip = skip or Skip(code, "")
                self._unmade |= dict.fromkeys(changed_by(code), skip)
                said = f"Passed over: {failure['ename']}: {failure['evalue']}\n"
                notice = {"output_type": "stream", "name": "stdout", "text": said}
                more = [notice if output is failure else output for output in more]
            outputs += more
            if interrupted or failure_in(more):
                return outputs, interrupted
        return outputs, False

    def spoilt_after(self, sources: Iterable[str]) -> dict[str, Skip]:
        """The names that are not as they would be on the laptop, once these cells have run."""
        spoilt: dict[str, Skip] = {}
        for code in (code for source in sources for code in split(source)):
            causes = (spoilt[name] for name in sorted(names_in(code) & spoilt.keys()))
            if cause := self.skips.get(code) or next(causes, None):
                spoilt |= dict.fromkeys(changed_by(code), cause)
            else:
                spoilt = {name: why for name, why in spoilt.items() if name not in changed_by(code)}
        return spoilt
