"""Refusals that Windows makes, imitated. They show how we respond, not that Windows is served."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from inventory_course.files import atomic
from inventory_course.grading.collect.layouts import safe_key
from inventory_course.grading.sandbox.kernel import KernelSession
from inventory_course.grading.sandbox.session import Lost


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (100, b"old")])
def test_a_file_that_is_open_is_waited_for_or_named(tmp_path, monkeypatch, refusals, content):
    target, replace, left = tmp_path / "ps2.csv", Path.replace, [*range(refusals)]
    target.write_bytes(b"old")

    def refusing(self, other):
        if left:
            left.pop()
            raise PermissionError(13, "Access is denied", str(self))
        return replace(self, other)

    monkeypatch.setattr(atomic, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(atomic, "time", SimpleNamespace(sleep=lambda seconds: None))
    monkeypatch.setattr(Path, "replace", refusing)
    if content == b"old":
        with pytest.raises(PermissionError, match="ps2.csv'"):
            atomic.write_file(target, b"new")
    else:
        atomic.write_file(target, b"new")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [content]


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("Con .x", "_Con .x"),
        ("com¹", "_com¹"),
        ("a" * 70 + "_12", "a" * 15 + "…" + "a" * 11 + "_12"),
    ],
)
def test_keys_that_windows_accepts(text, key):
    assert safe_key(text, set()) == key


@pytest.mark.slow
def test_a_kernel_that_dies_at_the_start_is_started_again(kernel_bench, monkeypatch):
    start, deaths = KernelSession.start, [Lost("did not start")]

    def unlucky(self, home, folder):
        if deaths:
            raise deaths.pop()
        start(self, home, folder)

    monkeypatch.setattr(KernelSession, "start", unlucky)
    assert "1764" in kernel_bench.run("42 ** 2")
