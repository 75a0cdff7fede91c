"""List the files of a folder or an archive. Nothing is ever unpacked under its own name."""

import bz2
import gzip
import lzma
import os
import re
import stat
import tarfile
import tempfile
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any

from inventory_course.files.encodings import Encoding, detect_encoding

MAX_FILES = 100_000
MAX_DOWNLOAD = 8 * 10**9
"""Bytes in a whole download, once unpacked."""

DAMAGED = (
    OSError,
    EOFError,
    RuntimeError,  # A password, or a compression method that Python lacks.
    UnicodeError,
    lzma.LZMAError,
    tarfile.TarError,
    zipfile.BadZipFile,
    zlib.error,
)

_COMPRESSED: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_CLUTTER = {"__MACOSX", ".DS_Store", "Thumbs.db", "desktop.ini", "__pycache__", ".git", ".venv"}


class Refused(Exception):
    """An archive that is unsafe or too large. The message completes a sentence about it."""


@dataclass(frozen=True)
class Entry:
    """A file in a folder or an archive."""

    parts: tuple[str, ...]
    size: int = 0
    open: Callable[[], Any] | None = None
    """None for a folder, and for a link, which is never followed."""
    is_folder: bool = False

    @property
    def path(self) -> str:
        return "/".join(self.parts)


def is_archive(head: bytes) -> bool:
    """Whether a file that starts with these 512 bytes is packed or compressed."""
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06", *_COMPRESSED)) or _is_tar(head)


def list_folder(folder: Path) -> list[Entry]:
    """Everything under ``folder``."""
    return _within_limits(_walk(folder, ()), MAX_DOWNLOAD)


def list_archive(file: IO[bytes], name: str, limit: int, stack: ExitStack) -> list[Entry]:
    """Everything in an archive of at most ``limit`` bytes, readable until ``stack`` closes."""
    head = _head(file)
    if opener := next((o for magic, o in _COMPRESSED.items() if head.startswith(magic)), None):
        file = copy_to_disk(stack.enter_context(opener(file)), limit, stack)
        size = file.seek(0, os.SEEK_END)
        if not _is_tar(head := _head(file)):
            return [Entry((name.rpartition(".")[0] or name,), size, partial(_rewound, file))]
    if _is_tar(head):
        return _within_limits(_tar_entries(stack.enter_context(tarfile.open(fileobj=file))), limit)
    return _within_limits(_zip_entries(stack.enter_context(zipfile.ZipFile(file))), limit)


def copy_to_disk(stream: IO[bytes], limit: int, stack: ExitStack) -> IO[bytes]:
    """A temporary copy of ``stream``, in which it is quick to seek."""
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    while chunk := stream.read(1 << 20):
        copy.write(chunk)
        if copy.tell() > limit:
            raise Refused(_too_large(limit))
    copy.seek(0)
    return copy


def _within_limits(entries: Iterator[Entry], limit: int) -> list[Entry]:
    kept, total = [], 0
    for count, entry in enumerate(entries, start=1):
        total += entry.size
        if count > MAX_FILES:
            raise Refused(f"holds more than the limit of {MAX_FILES:,} files")
        if total > limit:
            raise Refused(_too_large(limit))
        if entry.parts and not any(map(_is_clutter, entry.parts)):
            kept.append(entry)
    return kept


def _walk(folder: Path, parts: tuple[str, ...]) -> Iterator[Entry]:
    for path in sorted(folder.iterdir()):
        here = (*parts, _readable(path.name))
        if path.is_symlink():
            yield Entry(here)
        elif path.is_dir() and not _is_clutter(path.name):
            yield Entry(here, is_folder=True)
            try:
                yield from _walk(path, here)
            except PermissionError:
                yield Entry(here)
        elif path.is_file():
            yield Entry(here, path.stat().st_size, partial(path.open, "rb"))


def _zip_entries(archive: zipfile.ZipFile) -> Iterator[Entry]:
    # Without the UTF-8 flag a name is in an unstated encoding, which zipfile reads as cp437.
    unstated = {
        info: info.orig_filename.encode("cp437")
        for info in archive.infolist()
        if not info.flag_bits & 0x800
    }
    encoding = _name_encoding(b"\n".join([*unstated.values(), b""]))
    for info in archive.infolist():
        name = encoding.decode(unstated[info]) if info in unstated else info.filename
        is_folder = name.endswith(("/", "\\"))
        readable = not is_folder and not stat.S_ISLNK(info.external_attr >> 16)
        opener = partial(archive.open, info) if readable else None
        yield Entry(_parts(name), info.file_size, opener, is_folder)


def _name_encoding(names: bytes) -> Encoding:
    """Windows zips names in its DOS code page, which is the usual one only in East Asia."""
    encoding = detect_encoding(names)
    if encoding.name in ("utf-8", "gbk", "big5", "cp932", "cp949"):
        return encoding
    return Encoding("cp866" if re.search(rb"[\x80-\xff]{4}", names) else "cp850")


def _tar_entries(archive: tarfile.TarFile) -> Iterator[Entry]:
    for member in archive:
        opener = partial(archive.extractfile, member) if member.isfile() else None
        yield Entry(_parts(member.name), member.size, opener, member.isdir())


def _parts(name: str) -> tuple[str, ...]:
    parts = re.split(r"[/\\]", _readable(name))
    if ".." in parts or re.match(r"[/\\]|[A-Za-z]:[/\\]", name):
        raise Refused(f"holds a path that leads out of its own folder ({name!r})")
    return tuple(part for part in parts if part not in ("", "."))


def _readable(name: str) -> str:
    """One spelling for each accent (macOS has its own), and no bytes left undecoded."""
    raw = name.encode("utf-8", "surrogateescape")
    return unicodedata.normalize("NFC", detect_encoding(raw + b"\n").decode(raw))


def _is_clutter(name: str) -> bool:
    return name in _CLUTTER or name.startswith("._")


def _rewound(file: IO[bytes]) -> AbstractContextManager[IO[bytes]]:
    file.seek(0)
    return nullcontext(file)


def _head(file: IO[bytes]) -> bytes:
    file.seek(0)
    head = file.read(512)
    file.seek(0)
    return head


def _is_tar(head: bytes) -> bool:
    return head[257:262] == b"ustar"


def _too_large(limit: int) -> str:
    return f"unpacks to more than the limit of {limit / 10**9:g} GB"
