"""In the judge's process, what stands for a student's function or other object."""

import base64
import builtins
import inspect
import pickle
from collections.abc import Callable, Sequence
from typing import Any

from inventory_course.checker.student_code import UsedLibrary
from inventory_course.checker.time_limit import NeverFinishes
from inventory_course.grading.judging.plain import decode


def packed(value: Any) -> str:
    """A value of the judge's, for the student's process. No pickle ever travels the other way."""
    return base64.b64encode(pickle.dumps(value)).decode()


class Line:
    """The judge's line to one answer. ``ask`` calls a function of ``witness``."""

    def __init__(self, ask: Callable[..., Any], library: bool | Sequence[str]) -> None:
        self._ask, self._library = ask, library
        self.unsent = self.unseen = ""
        """What could not be carried to the student's process, and from it."""

    def read(self, reply: dict[str, Any]) -> Any:
        """The value in a reply. If the student's code raised an exception, so does this."""
        if "used" in reply:
            raise UsedLibrary(str(reply["used"])[:100])
        if "raised" in reply:
            name, text = str(reply["raised"])[:100], str(reply["text"])
            if name == NeverFinishes.__name__:
                raise NeverFinishes
            known = getattr(builtins, name, None)
            is_usual = isinstance(known, type) and issubclass(known, Exception)
            base = (
                known if is_usual and "Unicode" not in name and "Group" not in name else Exception
            )
            kind = type(name, (base,), {"__str__": lambda _: text})  # type: ignore[arg-type]
            raise kind(*decode(reply["details"], self._stand_in))
        return decode(reply["value"], self._stand_in)

    def _stand_in(
        self, number: int, kind: str, is_function: bool, is_result: bool, parameters: Any
    ) -> Any:
        def attribute(_: object, name: str) -> Any:
            if name.startswith("__"):
                raise AttributeError(name)
            return self.read(self._ask("attribute", number=number, name=name))

        def call(_: object, /, *args: Any, **kwargs: Any) -> Any:
            try:
                inputs = packed((args, kwargs))
            except (pickle.PicklingError, AttributeError, TypeError):
                self.unsent = "The checker's inputs could not be sent to the function."
                raise
            return self.read(self._ask("call", number=number, inputs=inputs, library=self._library))

        members: dict[str, Any] = {"__getattr__": attribute}
        if is_function:
            members |= {"__call__": call, "__signature__": _signature(parameters)}
        else:
            self.unseen = f"The answer is or holds a {kind[:60]}, which the checker may misread."
        if is_result:
            members["__dataclass_fields__"] = {}
        return type(kind[:100], (), members)()


def _signature(parameters: Any) -> inspect.Signature:
    """A built-in that will not say what it takes is called by position."""
    make = inspect.Parameter
    if parameters is None:
        return inspect.Signature([make("args", make.VAR_POSITIONAL)])
    return inspect.Signature(
        [make(name, kind, default=... if has else make.empty) for name, kind, has in parameters]
    )
