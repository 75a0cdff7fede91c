"""Finding the encoding in which a text file was saved.

``decode`` is the strict use: it raises ``UnclearEncoding`` rather than risk a wrong letter.
``detect_encoding`` is the lenient use: it forgives damage, and settles for the best guess.

A file in a legacy code page does not say which one. Statistical detectors need a few pages of
prose, and a sales export or a roster may hold a single accented word. So each code page is
asked instead whether it turns those words into the spelling of one of its languages.
"""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

_WIDE = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_SIGNS = "\xa0€£¥¢°µ™®©×·§ªº¼½¾²³´–—‘’‚“”„«»…•№¿¡"
# The letters beyond a to z, language by language.
_WESTERN = ("àâæçéèêëîïôœùûüÿ", "äöüßé", "áéíóúüñ", "áâãàçéêíóôõú", "àèéìòù", "åäöé", "åæøé")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžäĺľôŕ", "áéíóöőúüű", "ăâîşţ", "čćđšž")
_FOREIGN_WORD = re.compile(r"[A-Za-z]*+(?:[^\x00-\x7f][A-Za-z]*+)+")


class UnclearEncoding(ValueError):
    """The bytes do not settle the encoding. ``readings`` shows the line in each likely one."""

    def __init__(self, line: int, cause: str, readings: dict[str, str]) -> None:
        super().__init__(f"line {line} {cause}")
        self.line, self.cause, self.readings = line, cause, readings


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


def decode(content: bytes, name: str | None = None) -> tuple[str, str]:
    """The text of a file, and the name of its encoding, which is detected unless it is given."""
    if not name and (evident := _evident(content)):
        name = evident.name
        if evident.mark:  # Python's names for "with a byte-order mark".
            name = "utf-8-sig" if name == "utf-8" else re.sub("-[lb]e", "", name)
    try:
        return content.decode(name or "utf-8").removeprefix("\ufeff"), name or "utf-8"
    except UnicodeDecodeError as error:
        position = error.start
    line = content.count(b"\n", 0, position) + 1
    if name:
        raise UnclearEncoding(line, f"is not valid {name}", {})
    return _decode_code_page(content, position, line)


def detect_encoding(content: bytes) -> Encoding:
    """The likeliest encoding of text that is mostly ASCII, as notebooks and class lists are."""
    if evident := _evident(content):
        return evident
    with suppress(UnicodeDecodeError):
        # Not final, since a file may have been cut off in the middle of a character.
        codecs.getincrementaldecoder("utf-8")().decode(content)
        return Encoding("utf-8")
    try:
        _, name = decode(content)
    except UnclearEncoding as unclear:
        name = next(iter(unclear.readings), "utf-8")
    return Encoding(name, guessed=True)


def _evident(content: bytes) -> Encoding | None:
    """The encoding that a byte-order mark declares, or that the NULs of UTF-16 or 32 betray."""
    for name in ("utf-8", *_WIDE):
        if content.startswith(mark := "\ufeff".encode(name)):
            return Encoding(name, mark)
    for name in _WIDE if 0 in content[:4] else ():
        start = content[:40].decode(name, "replace")
        if sum("\t" <= c <= "~" for c in start) > len(start) / 2:
            return Encoding(name)
    even, odd = content[0:400:2].count(0), content[1:400:2].count(0)
    if max(even, odd) > len(content[0:400:2]) / 2:
        return Encoding("utf-16-be" if even > odd else "utf-16-le")
    return None


def _decode_code_page(content: bytes, position: int, line: int) -> tuple[str, str]:
    """The text and code page of a file that stops being UTF-8 at ``position``, on ``line``."""
    as_utf8 = content.decode("utf-8", "replace")
    intact = re.findall("[À-ſ]|[\u0370-\ufffc]{3}", as_utf8)
    if len(intact) >= as_utf8.count("\ufffd"):
        raise UnclearEncoding(line, "is not UTF-8, although other text in the file is", {})
    texts = {}
    for name in _SPELLINGS:
        with suppress(UnicodeDecodeError):
            texts[name] = content.decode(name)
    likely = [name for name, text in texts.items() if _SPELLINGS[name](_foreign_words(text))]
    if not likely and "cp1252" in texts and _MIXED_WESTERN(_foreign_words(texts["cp1252"])):
        likely = ["cp1252"]
    if "cp1252" in likely or len({texts[name] for name in likely}) == 1:
        return texts[likely[0]], likely[0]
    start = max(content.rfind(b"\n", 0, position) + 1, position - 20)
    sample = content[start : position + 40].splitlines()[0]
    readings = {name: sample.decode(name, "ignore") for name in likely or texts}
    raise UnclearEncoding(line, "is in an old code page, and the file does not say which", readings)


def _foreign_words(text: str) -> set[str]:
    """The words that are not plain ASCII, without the signs round them."""
    lines = [line for line in text.split("\n") if not line.isascii()][:2000]
    words = set(_FOREIGN_WORD.findall(re.sub("[\xa0’´–—]", " ", "\n".join(lines))))
    return {word for word in (word.strip(_SIGNS) for word in words) if not word.isascii()}


def _spelt(words: set[str], pattern: str) -> bool:
    """Whether every word fits ``pattern``, with no accented capital in the middle of it."""
    stray_capital = any(
        before.islower() and letter.isupper() and not letter.isascii()
        for word in words
        for before, letter in pairwise(word)
    )
    return not stray_capital and all(re.fullmatch(pattern, word, re.I) for word in words)


def _latin(*alphabets: str) -> Callable[[set[str]], bool]:
    return lambda words: any(
        _spelt(words, f"(?!.*[^a-zı]{{5}})(?![^a-zı]{{3,}}$)[a-z{letters}]+")
        for letters in alphabets
    )


def _everyday(standard: str, last: bytes, pattern: str) -> Callable[[set[str]], bool]:
    """A test for East Asian text: its standard lists the everyday characters up to ``last``."""

    def fits(words: set[str]) -> bool:
        codes = [c.encode(standard, "ignore") for word in words for c in word if not c.isascii()]
        common = sum(len(code) == 2 and code <= last for code in codes)
        return common >= 0.75 * len(codes) and _spelt(words, pattern)

    return fits


# A character glued to small Latin letters is more likely an accent that swallowed its neighbour.
_NOT_GLUED = r"(?-i:(?!.*[a-z][^ -~]|.*[^ -~][a-z]))"
_MIXED_WESTERN = _latin("".join(_WESTERN))
# The likeliest code page comes first.
_SPELLINGS: dict[str, Callable[[set[str]], bool]] = {
    "cp1252": _latin(*_WESTERN),
    "cp1254": _latin("çğıİöşüâîû"),
    "cp1250": _latin(*_CENTRAL),
    "mac_roman": _latin(*_WESTERN),
    "cp850": _latin(*_WESTERN),
    "cp1251": lambda words: _spelt(words, "(?![ъыь])[а-яёіїєґ]+"),
    "cp1253": lambda words: _spelt(words, "(?-i:(?!.*ς.|.*σ$|.[α-ω]{4,}$))[ά-ώΆ]+"),
    "gbk": _everyday("gb2312", b"\xd7\xf9", _NOT_GLUED + "[a-z\u3000-\u303f一-鿿！-～]+"),
    "cp932": _everyday("shift_jis", b"\x98\x72", _NOT_GLUED + "[a-z\u3000-ヿ一-鿿！-～]+"),
    "cp949": _everyday("euc_kr", b"\xc8\xfe", _NOT_GLUED + "[a-z가-힣]+"),
    "big5": _everyday("big5", b"\xc6\x7e", _NOT_GLUED + "[a-z\u3000-\u303f一-鿿！-～]+"),
}
