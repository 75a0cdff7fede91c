"""The names that a cell sets and uses, which tell what an edit puts out of date."""

import ast
import re
import warnings
from dataclasses import dataclass

_SET_AT_TOP = re.compile(r"^(?:def +(\w+)|(\w+) *=(?!=))", re.M)


@dataclass(frozen=True)
class Names:
    """What a cell sets for other cells, and what it takes from them."""

    sets: frozenset[str]
    uses: frozenset[str]

    @classmethod
    def of(cls, source: str) -> "Names":
        """Read a cell, which need not be sound Python."""
        sets = {function or variable for function, variable in _SET_AT_TOP.findall(source)}
        try:
            with warnings.catch_warnings(action="ignore"):
                tree = ast.parse(source)
        except (SyntaxError, ValueError, RecursionError):
            return cls(frozenset(sets), frozenset(re.findall(r"\w+", source)) - sets)
        for statement in tree.body:
            if not isinstance(statement, ast.FunctionDef):
                sets |= _names(statement, ast.Store)
        arguments = {node.arg for node in ast.walk(tree) if isinstance(node, ast.arg)}
        own = sets | arguments | _names(tree, ast.Store)
        return cls(frozenset(sets), frozenset(_names(tree, ast.Load) - own))


def arguments_of(stub: str) -> list[str]:
    """The arguments of the function that a student is given to complete."""
    return re.findall(r"\w+", stub.partition("(")[2].partition(")")[0])


def is_as_given(source: str, stub: str) -> bool:
    """Whether a cell holds nothing but its starting code, and perhaps comments."""
    return re.sub(r"#.*|\s", "", source) == re.sub(r"#.*|\s", "", stub)


def _names(tree: ast.AST, use: type) -> set[str]:
    nodes = ast.walk(tree)
    return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, use)}
