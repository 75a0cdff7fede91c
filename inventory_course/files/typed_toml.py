"""A TOML file that a person edits by hand, in Notepad or TextEdit."""

import re
import tomllib
from pathlib import Path
from typing import Any

from inventory_course.files.encodings import detect_encoding
from inventory_course.messages import CourseError

_PLAIN = str.maketrans("“”„‘’\xa0\u3000", '"""\'\'  ')
_MENDS = {
    r"=\s*\d+,\d": "Write a number with a decimal point, as in 2.5, and not with a comma.",
    r"=\s*[\d.]+\s*%": "Write the number without its % sign.",
    r"=\s*\d+[-/.]\d+[-/.]\d": 'Put a date in quotes, as in "2026-03-01 23:59".',
}
_USUAL = 'A line looks like name = 10. Put text, and a name with a space, in "quotes".'
_TWICE = "That name or heading is there twice. Keep one."


def read_toml(path: Path) -> dict[str, Any]:
    """The file's content, in whatever encoding and with whatever quotes an editor gave it."""
    content = path.read_bytes()
    text = re.sub(r"\r\n?", "\n", detect_encoding(content).decode(content)) + "\n"
    if text.startswith("{\\rtf"):
        raise CourseError(f"{path} was saved as rich text. Save it as plain text.")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        lines = [_with_plain_quotes(line) for line in text.split("\n")]
    try:
        return tomllib.loads("\n".join(lines))
    except tomllib.TOMLDecodeError as error:
        found = re.search(r"line (\d+)", str(error))
        if not found:
            raise CourseError(f"{path} cannot be read: a quote or a [ is never closed.") from None
        line = lines[int(found[1]) - 1].strip()
        mend = next((mend for sign, mend in _MENDS.items() if re.search(sign, line)), _USUAL)
        if re.search("twice|overwrite", str(error)):
            mend = _TWICE
        raise CourseError(f"{path}, line {found[1]}, cannot be read: {line}\n{mend}") from None


def _with_plain_quotes(line: str) -> str:
    """An apostrophe between letters, as in O’Neil, is part of a name."""
    return re.sub(r"(?<!\w)’|’(?!\w)|[^’]", lambda m: m[0].translate(_PLAIN), line)
