"""The encoding of a file that must be read come what may, and perhaps written back as it was."""

import codecs
from dataclasses import dataclass

from inventorylib.data.text import UnclearEncoding, decode

_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")


@dataclass(frozen=True)
class Encoding:
    """How a file was saved."""

    name: str
    mark: bytes = b""
    guessed: bool = False
    """A legacy code page, which no file states, or UTF-8 with bytes that do not belong."""

    def decode(self, content: bytes, errors: str = "replace") -> str:
        """The text, without the byte-order mark."""
        return content.removeprefix(self.mark).decode(self.name, errors)


def detect_encoding(content: bytes) -> Encoding:
    """The likeliest encoding of text that is mostly ASCII, as notebooks and class lists are."""
    for name in ("utf-8", *_WIDE):
        if content.startswith(mark := "\ufeff".encode(name)):
            return Encoding(name, mark)
    for name in _WIDE if 0 in content[:4] else ():
        start = content[:40].decode(name, "replace")
        if sum("\t" <= c <= "~" for c in start) > len(start) / 2:
            return Encoding(name)
    try:
        # Not final, since a file may have been cut off in the middle of a character.
        codecs.getincrementaldecoder("utf-8")().decode(content)
        return Encoding("utf-8")
    except UnicodeDecodeError:
        pass
    try:
        return Encoding(decode(content)[1], guessed=True)
    except UnclearEncoding as unclear:
        return Encoding(next(iter(unclear.readings), "utf-8"), guessed=True)
