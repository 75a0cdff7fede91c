"""A cell's code as separate statements, and the names that each one uses and changes."""

import ast
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import suppress

from IPython.core.inputtransformer2 import TransformerManager

_WRAPPING_MAGIC = re.compile(r"\A\s*%%(time|capture)\b.*")
_CHANGES_ITS_OWNER = {"append", "extend", "insert", "update", "add", "pop", "remove", "sort"}
_MOST_DROPPED = 5
# Neither hiding warnings nor, before Python 3.11.8, parsing is safe in two threads at once.
_ONE_AT_A_TIME = threading.Lock()


def as_python(code: str) -> list[ast.stmt]:
    """The statements of plain Python. Raises what ``ast.parse`` does."""
    with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore"):
        return ast.parse(code).body


def parse(source: str, *, forgiving: bool = False) -> list[ast.stmt]:
    """A cell's statements, with magics as Python, or none if it is not sound.

    With ``forgiving``, a few lines that are not Python are left out.
    """
    lines = _WRAPPING_MAGIC.sub("", source).split("\n")
    for _ in range(1 + _MOST_DROPPED * forgiving):
        code = "\n".join(lines).lstrip("\n")
        lines = code.split("\n")
        try:
            with suppress(SyntaxError):
                return as_python(code)
            return as_python(TransformerManager().transform_cell(code))
        except SyntaxError as error:
            bad = min(error.lineno or 1, len(lines))
            lines = lines[: bad - 1] + lines[bad:]
        except Exception:  # IPython fails in many ways on text that is far from Python.
            break
    return []


def split(source: str, *, forgiving: bool = False) -> list[str]:
    """The code of each statement, with one import to a statement. Unsound code stays whole."""
    found = []
    for node in parse(source, forgiving=forgiving):
        if isinstance(node, ast.Import):
            found += [ast.unparse(ast.Import([name])) for name in node.names]
        elif isinstance(node, ast.ImportFrom):
            found += [ast.unparse(ast.ImportFrom(node.module, [n], node.level)) for n in node.names]
        else:
            found.append(ast.unparse(node))
    return found or [source]


def names_in(source: str) -> set[str]:
    """The names that code reads."""
    nodes = (node for statement in parse(source) for node in ast.walk(statement))
    return {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}


def changed_by(source: str) -> set[str]:
    """The names that code sets, deletes or alters. After ``import *``, one of them is ``*``."""
    return {name for statement in parse(source) for name in _changed(statement)}


def _changed(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name):
            yield name
            return
        case ast.Lambda() | ast.ListComp() | ast.SetComp() | ast.DictComp() | ast.GeneratorExp():
            return
        case ast.alias(name, alias):
            yield alias or name.partition(".")[0]
        case ast.Name(name, ast.Store() | ast.Del()):
            yield name
        case ast.Attribute(owner, _, ast.Store()) | ast.Subscript(owner, _, ast.Store()):
            yield from _root(owner)
        case ast.Expr(ast.Call(ast.Attribute(owner, method))) if method in _CHANGES_ITS_OWNER:
            yield from _root(owner)
    for child in ast.iter_child_nodes(node):
        yield from _changed(child)


def _root(node: ast.expr) -> Iterator[str]:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    if isinstance(node, ast.Name):
        yield node.id
