"""Signs that an answer was given, though its cell looks blank."""

import ast
import re
from collections import Counter
from collections.abc import Collection

from inventory_course.grading.matching import Matching, Piece
from inventory_course.grading.statements import changed_by, parse

_PROSE_IN_CODE = re.compile(r'#.*|"""(?s:.*?)"""|"[^"\n]*"|\'[^\'\n]*\'')
_WORDS_NEAR, _WORDS_ANYWHERE = 4, 16


def without_placeholders(source: str, answered: Collection[str]) -> str:
    """A cell less each ``name = ...`` or empty function that would replace an answer.

    That is one of the names ``answered``, or one that the cell itself has set further up,
    and that it does not set again below.
    """
    statements, known = parse(source), set(answered)
    kept = []
    codes = [ast.unparse(statement) for statement in statements]
    for place, (statement, code) in enumerate(zip(statements, codes, strict=True)):
        if not _is_placeholder(statement):
            known |= changed_by(code)
        elif changed_by(code) <= known - changed_by("\n".join(codes[place + 1 :])):
            continue
        kept.append(code)
    if len(kept) == len(statements):
        return source
    return "\n".join(kept) or "# Answered in an earlier cell."


def _is_placeholder(node: ast.AST) -> bool:
    match node:
        case ast.Assign(_, value):
            return _is_placeholder(value)
        case ast.Tuple(items):
            return all(map(_is_placeholder, items))
        case ast.Constant(constant):
            return constant is ...
        case ast.FunctionDef(_, _, body):
            return all(
                isinstance(line, ast.Pass)
                or (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
                for line in body
            )
    return False


def has_writing_elsewhere(matching: Matching, index: int) -> bool:
    """Whether the student wrote a few words near a written answer's place, or many anywhere."""
    slots, claims = matching.slots, matching.claims
    graded = [i for i, slot in enumerate(slots) if slot.is_answer or slot.is_test]
    start = max((p.position for i in graded if i < index for p in claims[i]), default=-1)
    later = (p.position for i in graded if i > index for p in claims[i])
    end = min(later, default=len(matching.pieces))
    written = {piece: _words(piece).total() for piece in matching.added}
    for i, slot in enumerate(slots):
        for piece in claims[i] if i not in graded else ():
            # Text that only differs may be an earlier wording of the instructor's.
            is_longer = len(piece.source) > len(slot.given)
            if is_longer and not Counter(slot.given.split()) - Counter(piece.source.split()):
                written[piece] = (_words(piece) - Counter(re.findall(r"\w+", slot.given))).total()
    return any(
        count >= (_WORDS_NEAR if start < piece.position < end else _WORDS_ANYWHERE)
        for piece, count in written.items()
        if start < piece.position < end or not piece.is_code
    )


def _words(piece: Piece) -> Counter[str]:
    text = piece.source
    if piece.is_code and parse(text):
        text = " ".join(_PROSE_IN_CODE.findall(text))
    return Counter(re.findall(r"\w+", text))
