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


def _names(tree: ast.AST, use: type) -> set[str]:
    nodes = ast.walk(tree)
    return {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, use)}
