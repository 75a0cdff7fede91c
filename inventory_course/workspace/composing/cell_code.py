"""Reading and changing the code of a solution's cell."""

import ast
import re
import symtable
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

BEGIN, END = "### BEGIN SOLUTION", "### END SOLUTION"
_MARKER = re.compile(r"^ *### (BEGIN|END) (SOLUTION|HIDDEN TESTS) *\n?", re.M)
_CHECKER_CALLS = ("problem", "ask", "check", "grade")


@dataclass(frozen=True)
class Statement:
    """A statement at the top level of a cell."""

    code: str
    sets: frozenset[str]
    needs: frozenset[str]


class _OwnScopes(ast.NodeTransformer):
    """Makes comprehensions generators, or Python 3.12 would list their variables as the cell's."""

    def generic_visit(self, node: ast.AST) -> ast.AST:
        match node := super().generic_visit(node):
            case ast.ListComp(item, loops) | ast.SetComp(item, loops):
                return ast.GeneratorExp(item, loops)
            case ast.DictComp(key, value, loops):
                return ast.GeneratorExp(ast.Tuple([key, value], ast.Load()), loops)
        return node


def _parse(source: str) -> ast.Module:
    """The tree of a cell, in which IPython's own commands count as doing nothing."""
    return ast.parse(re.sub(r"(?m)^( *)(%[%a-z]|![^=]).*", r"\1pass", source))


@cache
def statements(source: str) -> tuple[Statement, ...]:
    """The statements of a cell, without nbgrader's markers."""
    lines, found = source.split("\n"), []
    for node in _parse(source).body:
        first = min(each.lineno for each in [node, *getattr(node, "decorator_list", [])])
        code = _MARKER.sub("", "\n".join(lines[first - 1 : node.end_lineno])).rstrip()
        table = symtable.symtable(ast.unparse(_OwnScopes().visit(node)), "cell", "exec")
        sets = {s.get_name() for s in table.get_symbols() if s.is_assigned() or s.is_imported()}
        needs = set(_globals_read(table))
        if not isinstance(node, ast.Assign):  # a loop reads its own variables
            needs -= sets
        found.append(Statement(code, frozenset(sets), frozenset(needs)))
    return tuple(found)


def _globals_read(table: symtable.SymbolTable) -> Iterator[str]:
    yield from (s.get_name() for s in table.get_symbols() if s.is_global() and s.is_referenced())
    for child in table.get_children():
        yield from _globals_read(child)


def renamed(source: str, names: Mapping[str, str]) -> str:
    """The code with other names for some variables, and for them in calls of the checker."""
    places: list[tuple[int, int, str]] = []
    for node in ast.walk(_parse(source)):
        match node:
            case ast.Name(name) | ast.FunctionDef(name) | ast.arg(name):
                places.append((node.lineno, node.col_offset, name))
            case ast.Call(ast.Attribute(_, method), [ast.Constant(str(name)) as text, *_]):
                if method in _CHECKER_CALLS:
                    places.append((text.lineno, text.col_offset, name))
    lines = [line.encode() for line in source.split("\n")]  # ast counts columns in bytes
    for number, column, name in sorted(places, reverse=True):
        if name in names:
            start, rest = lines[number - 1][:column], lines[number - 1][column:].decode()
            lines[number - 1] = start + re.sub(rf"\b{name}\b", names[name], rest, count=1).encode()
    return b"\n".join(lines).decode()


def with_working(source: str, working: str) -> str:
    """An answer cell with more code in its solution, where students will not see it."""
    if f"\n{BEGIN}\n" in f"\n{source}":
        return f"\n{source}".replace(f"\n{BEGIN}\n", f"\n{BEGIN}\n{working}\n\n\n", 1)[1:]
    return f"{source}\n{BEGIN}\n{working}\n{END}"  # below a function, and so before it is called
