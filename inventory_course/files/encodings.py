"""Finding the encoding in which a text file was saved.

A file in a legacy code page does not say which one. Statistical detectors need a few pages of
prose, and a sales export or a roster may hold a single accented word. So each code page is
asked instead whether it turns those words into the spelling of one of its languages.
"""

import codecs
import re
from collections.abc import Callable
from dataclasses import dataclass

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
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


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text of a file, and the name of its encoding."""
    encoding = encoding or _marked_encoding(data)
    try:
        return data.decode(encoding or "utf-8").removeprefix("\ufeff"), encoding or "utf-8"
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        start = max(data.rfind(b"\n", 0, error.start) + 1, error.start - 20)
        sample = data[start : error.start + 40].splitlines()[0]
    if encoding:
        raise UnclearEncoding(line, f"is not valid {encoding}", {})
    as_utf8 = data.decode("utf-8", "replace")
    intact = re.findall("[À-ſ]|[\u0370-\ufffc]{3}", as_utf8)
    if len(intact) >= as_utf8.count("\ufffd"):
        raise UnclearEncoding(line, "is not UTF-8, although other text in the file is", {})
    texts = _decodings(data)
    likely = [name for name, text in texts.items() if _SPELLINGS[name](_foreign_words(text))]
    if likely[:1] == ["cp1252"] or len({texts[name] for name in likely}) == 1:
        return texts[likely[0]], likely[0]
    if not likely and _latin("".join(_WESTERN))(_foreign_words(texts.get("cp1252", "\ufffd"))):
        return texts["cp1252"], "cp1252"
    readings = {name: sample.decode(name, "ignore") for name in likely or texts}
    raise UnclearEncoding(line, "is in an old code page, and the file does not say which", readings)


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark declares, or that a NUL in every other byte betrays."""
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return name
    even, odd = data[0:400:2], data[1:400:2]
    if max(even.count(0), odd.count(0)) > len(even) / 2:
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    return None


def _decodings(data: bytes) -> dict[str, str]:
    texts = {}
    for name in _SPELLINGS:
        try:
            texts[name] = data.decode(name)
        except UnicodeDecodeError:
            continue
    return texts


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
        for before, letter in zip(word, word[1:], strict=False)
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
