"""Finding the calls of the checker in an assignment's cells, so that the judge can make them."""

import ast
import copy
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from inventory_course.grading.statements import parse

_CALL = re.compile(r"\.(check|grade)\(")


@dataclass(frozen=True)
class Call:
    """``variable.check(part, lambda: expression)``, or with none ``variable.grade(part)``."""

    variable: str
    part: str
    expression: str = ""


@dataclass(frozen=True)
class Statement:
    """One statement of a cell, with the calls in it."""

    tree: ast.stmt
    calls: list[Call]
    is_bare: bool
    """Whether it is one call and nothing else."""

    def filled(self, points_of: Callable[[Call], float]) -> str:
        """Its code, with each call's points in place of the call."""
        calls = self.calls

        class Filler(ast.NodeTransformer):
            def visit_Call(self, node: ast.Call) -> ast.AST:
                call = _call(node)
                return ast.Constant(points_of(call)) if call in calls else self.generic_visit(node)

        return ast.unparse(Filler().visit(copy.deepcopy(self.tree)))


@dataclass(frozen=True)
class Checks:
    """How a notebook uses the checker."""

    dealt: dict[str, list[tuple[str, str]]]
    """For each cell that makes an ``Assignment``, by its source, the variable and the name."""
    cells: dict[str, list[Statement]]
    """Each cell that checks or grades, by its source."""
    unread: bool = False
    """Whether the checker is called in a way that cannot be followed without running the cell.

    Then ``cells`` is empty, and every test of the notebook runs as an ordinary one.
    """

    def made_in(self, source: str) -> list[tuple[str, str]]:
        """The assignments that a cell makes. A cell that is not locked may have been edited."""
        expected = [pair for made in self.dealt.values() for pair in made]
        found = _assignments(parse(source)) if "Assignment(" in source else []
        return [pair for pair in found if pair in expected]

    @classmethod
    def of(cls, sources: Iterable[str]) -> "Checks":
        trees = {source: parse(source) for source in sources}
        dealt = {source: made for source, tree in trees.items() if (made := _assignments(tree))}
        variables = {variable for made in dealt.values() for variable, _ in made}
        if not dealt:
            uses = any("Assignment(" in source for source in trees)
            return cls({}, {}, uses and any(map(_CALL.search, trees)))
        cells = {}
        for source, tree in trees.items():
            statements = [_statement(node, variables) for node in tree]
            calls = sum(len(statement.calls) for statement in statements)
            mentions = sum(_is_mention(node, variables) for s in tree for node in ast.walk(s))
            if calls != mentions or (calls and source in dealt):
                return cls(dealt, {}, unread=True)
            if calls:
                cells[source] = statements
        return cls(dealt, cells)


def _assignments(tree: list[ast.stmt]) -> list[tuple[str, str]]:
    found = []
    for node in tree:
        match node:
            case ast.Assign(
                [ast.Name(variable)],
                ast.Call(
                    ast.Name("Assignment") | ast.Attribute(_, "Assignment"),
                    [ast.Constant(str(name)), *_],
                ),
            ):
                found.append((variable, name))
    return found


def _call(node: ast.AST) -> Call | None:
    match node:
        case ast.Call(ast.Attribute(ast.Name(variable), "grade"), [ast.Constant(str(part))], []):
            return Call(variable, part)
        case ast.Call(
            ast.Attribute(ast.Name(variable), "check"),
            [ast.Constant(str(part)), ast.Lambda(_, body)],
            [],
        ):
            return Call(variable, part, ast.unparse(body))
    return None


def _is_mention(node: ast.AST, variables: set[str]) -> bool:
    match node:
        case ast.Attribute(ast.Name(variable), "check" | "grade"):
            return variable in variables
    return False


def _statement(node: ast.stmt, variables: set[str]) -> Statement:
    if isinstance(node, ast.Expr) and (call := _call(node.value)) and call.variable in variables:
        return Statement(node, [call], is_bare=True)
    calls = [call for call in map(_call, ast.walk(node)) if call and call.variable in variables]
    return Statement(node, [call for call in calls if not call.expression], is_bare=False)
