"""Whether two names, or a name and a login, could be one person's."""

import re
from functools import cache

from inventory_course.lms.base import name_words


@cache
def spellings(name: str) -> frozenset[str]:
    """The name run together from each of its words onwards: ``annlee`` and ``leeann``."""
    words = name_words(name)
    return frozenset("".join(words[i:] + words[:i]) for i in range(len(words)))


def is_full(name: str) -> bool:
    """Whether it is a name of several words, and no login."""
    return len(name.replace(",", " ").split()) > 1


def is_opaque(name: str) -> bool:
    """Whether it tells nothing of what the person is called, as ``s1042`` does not."""
    return not name or name.startswith("anon_") or bool(re.fullmatch(r"\S*\d\S*", name))


@cache
def could_be_one(one: str, other: str) -> bool:
    """``Ann Lee`` could be ``Ann B. Lee``, ``leeann`` or ``alee``, but not ``Bo Lee``."""
    if spellings(one) & spellings(other):
        return True
    ones, others = sorted((name_words(one), name_words(other)), key=len)
    if len(ones) > 1:
        return all(any(word.startswith(w) or w.startswith(word) for w in others) for word in ones)
    if not ones:
        return False
    if len(others) > 1:
        return _is_made_of(ones[0], others)
    short, long = sorted((ones[0], others[0]), key=len)
    return any(_is_made_of(short, [long[:i], long[i:]]) for i in range(2, len(long) - 1))


def _is_made_of(login: str, words: list[str]) -> bool:
    """Whether the login is the beginnings of some of the words, in any order."""
    return not login or any(
        _is_made_of(login[length:], words[:i] + words[i + 1 :])
        for i, word in enumerate(words[:6])
        for length in range(1, len(word) + 1)
        if login.startswith(word[:length])
    )
