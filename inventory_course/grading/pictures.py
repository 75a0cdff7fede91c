"""The images in a student's Markdown, however they were put in.

Formgrader shows only ``![](attachment:NAME)`` with a plain name, and fails on the whole notebook if
there is no such attachment. So every image is brought into that form, or is said to be missing.
"""

import base64
import html
import posixpath
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

_SIGNATURES = {
    "image/png": rb"\x89PNG\r\n\x1a\n",
    "image/jpeg": rb"\xff\xd8\xff",
    "image/gif": rb"GIF8[79]a",
    "image/webp": rb"RIFF....WEBP",
}
_CODE = r"(?P<code>^ {0,3}(?P<fence>```|~~~)(?s:.*?)(?:^ {0,3}(?P=fence)|\Z)|`[^`\n]+`)"
_DEFINITION = r"^ {0,3}\[(?P<label>[^\[\]\n]{1,200})\]:[ \t]*(?P<defined>\S.*)$"
_MARKUP = re.compile(
    rf"{_CODE}|{_DEFINITION}"
    r"|(?P<tag><img\s[^<>]*+>)"
    r"|(?<!\\)!\[(?P<alt>(?:[^\[\]]|\[[^\[\]]*+\])*+)\]"
    r"(?:\((?P<target>(?:[^()]|\([^()]*+\))*+)\)|\[(?P<reference>[^\[\]]*+)\])?"
    r"|(?P<stray>(?<=[(<])attachment:)",
    re.M | re.I,
)
_SOURCE = re.compile(r"""\ssrc\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+?)(?=\s|/?>))""", re.I)
_TITLE = re.compile(r"""\s("[^"]*"|'[^']*')$""")
_HTML_BLOCK = re.compile(r"^ {0,3}</?[a-z]", re.M | re.I)
_PLAIN_NAME = re.compile(r"[\w.-]{1,80}", re.A)


@dataclass(frozen=True)
class Picture:
    """An image whose type was found from its content."""

    kind: str
    encoded: str

    @property
    def uri(self) -> str:
        return f"data:{self.kind};base64,{self.encoded}"


@dataclass(frozen=True)
class _Mention:
    """A place in the text where an image should be."""

    markup: str
    target: str

    @property
    def is_link(self) -> bool:
        return not self.target.lower().startswith(("attachment:", "data:"))

    @property
    def name(self) -> str:
        """What the student called it."""
        if self.target.lower().startswith("data:"):
            return "image"
        return unquote(self.target if self.is_link else self.target.partition(":")[2])


@dataclass
class Writing:
    """Markdown from one cell or several, with the attachments that it shows and no others."""

    text: str = ""
    pictures: dict[str, Picture] = field(default_factory=dict)

    @property
    def attachments(self) -> dict[str, dict[str, str]]:
        """In the notebook format."""
        return {name: {picture.kind: picture.encoded} for name, picture in self.pictures.items()}

    def add(self, text: str, attachments: Any, files: Mapping[str, Path] | None = None) -> None:
        """Add a cell. Links stay links, unless the ``files`` that were handed in are given."""
        found: dict[str, Picture | str] = {}
        pieces, has_html = [], _HTML_BLOCK.search(text)
        for piece in _scan(text):
            if isinstance(piece, str):
                pieces.append(piece)
                continue
            if piece.target not in found:
                found[piece.target] = _find(piece, attachments, files or {})
            if isinstance(picture := found[piece.target], Picture):
                markup = self._attach(piece, picture)
            elif piece.is_link and files is None:
                inline = piece.markup.startswith("![") and piece.markup.endswith(")")
                markup = piece.markup if inline else f"![]({quote(piece.target, ':/?&=%#')})"
            else:
                markup = picture
            # Markdown is not read inside a block of HTML, which a blank line ends.
            pieces.append(f"\n\n{markup}\n\n" if has_html else markup)
        self.text += ("\n\n" if self.text else "") + "".join(pieces)

    def _attach(self, mention: _Mention, picture: Picture) -> str:
        """The Markdown for a picture. What Formgrader can show as it is stays as it is."""
        if mention.markup.endswith(f"]({picture.uri})"):
            return mention.markup
        name = mention.name
        if not _PLAIN_NAME.fullmatch(name) or self.pictures.get(name, picture) != picture:
            known = (other for other, same in self.pictures.items() if same == picture)
            name = next(known, f"picture-{len(self.pictures) + 1}")
            while self.pictures.get(name, picture) != picture:
                name += "-"
        self.pictures[name] = picture
        as_it_is = mention.markup.endswith(f"](attachment:{name})")
        return mention.markup if as_it_is else f"![](attachment:{name})"


def words_and_pictures(
    text: str, attachments: Any, files: Mapping[str, Path]
) -> list[str | Picture]:
    """An answer as the feedback page shows it."""
    shown: list[str | Picture] = [""]
    seen = set()
    for piece in _scan(text):
        item: str | Picture
        if isinstance(piece, str):
            item = piece
        else:
            item = "[The same image again.]"
            if piece.target not in seen:
                item = _find(piece, attachments, files)
            if isinstance(item, Picture):
                seen.add(piece.target)
        if isinstance(item, str) and isinstance(shown[-1], str):
            shown[-1] += item
        else:
            shown.append(item)
    trimmed = (item.strip("\n") if isinstance(item, str) else item for item in shown)
    return [item for item in trimmed if isinstance(item, Picture) or item.strip()]


def has_images(text: str) -> bool:
    """Whether any image is called for, be it there or not."""
    return any(isinstance(piece, _Mention) for piece in _scan(text))


def _scan(text: str) -> Iterator[str | _Mention]:
    """The text, cut at each image. What is quoted as code is text."""
    matches = list(_MARKUP.finditer(text))
    defined = {m["label"].casefold(): m["defined"] for m in matches if m["label"]}
    end = 0
    for match in matches:
        yield text[end : match.start()]
        end, target = match.end(), match["target"]
        if match["tag"] and (source := _SOURCE.search(match["tag"])):
            target = html.unescape(source[1] or source[2] or source[3] or "")
        elif target is None and match["alt"] is not None:
            target = defined.get((match["reference"] or match["alt"]).casefold())
        if target is not None:
            yield _Mention(match[0], _address(target))
        elif match["stray"]:
            yield f"{match[0]} "
        elif not (match["label"] and re.match("<?(attachment:|data:image)", match["defined"])):
            yield match[0]
    yield text[end:]


def _address(target: str) -> str:
    return _TITLE.sub("", target.strip()).strip().removeprefix("<").removesuffix(">")


def _find(mention: _Mention, attachments: Any, files: Mapping[str, Path]) -> Picture | str:
    """The picture, or what to say in its place."""
    name = re.sub(r"[\[\]<>`$*\s]+", " ", mention.name)[:200]
    contents: list[Any] = []
    if mention.is_link:
        path = posixpath.normpath(mention.name.replace("\\", "/"))
        alike = [known for known in files if posixpath.basename(known) == posixpath.basename(path)]
        if path not in files and len(alike) != 1:
            return f"[Missing image: {name} is only linked, and was not handed in.]"
        contents = [base64.b64encode(files.get(path, files[alike[0]]).read_bytes()).decode()]
    elif mention.target.lower().startswith("data:"):
        contents = [unquote(mention.target.partition(",")[2])]
    elif isinstance(attachments, dict):
        bundle = attachments.get(mention.target.partition(":")[2], attachments.get(mention.name))
        contents = list(bundle.values()) if isinstance(bundle, dict) else []
    if not contents:
        return f"[Missing image: {name} is not in the notebook that was handed in.]"
    unfit = f"[Image not shown: {name} is damaged, or is not a PNG, JPEG, GIF or WebP.]"
    return next(filter(None, map(_picture, contents)), unfit)


def _picture(encoded: Any) -> Picture | None:
    text = "".join(map(str, encoded)) if isinstance(encoded, list) else str(encoded)
    try:  # Some editors store a whole data URI, and some leave the padding off.
        content = base64.b64decode(text.rpartition(",")[2] + "==")
    except ValueError:
        return None
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, content, re.S):
            return Picture(kind, base64.b64encode(content).decode())
    return None
