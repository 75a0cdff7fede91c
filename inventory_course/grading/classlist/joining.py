"""Which sightings are of one person. The surest evidence is used first, and no tie is guessed."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product

from inventory_course.grading.classlist.names import could_be_one, is_full, is_opaque, spellings
from inventory_course.grading.classlist.sightings import Sighting
from inventory_course.lms.base import names_agree
from inventory_course.lms.roster import unpadded


@dataclass(eq=False)
class Group:
    """The sightings that are taken for one person."""

    seen: list[Sighting]

    def has(self, *kinds: str) -> bool:
        return any(one.kind in kinds for one in self.seen)


Signs = Callable[[Sighting], Iterable[Hashable]]
Test = Callable[[Group, Group], bool]


def sure_signs(one: Sighting) -> list[Hashable]:
    return [*one.ids, *one.lms_ids.items(), *([id(one.person)] if one.person else [])]


def numbers(one: Sighting) -> set[str]:
    """The typed ID, and whatever it could be a copy of, without the zeros that Excel drops."""
    return {one.typed, *map(unpadded, [*one.ids, *one.lms_ids.values()])} - {""}


def own_key(one: Sighting) -> list[str]:
    return [] if one.kind == "member" else [one.key.casefold()]


def name_signs(one: Sighting) -> frozenset[str]:
    return spellings(one.called)


def join(sightings: list[Sighting]) -> list[Group]:
    """The people behind the sightings."""
    groups = [Group([one]) for one in sightings]
    groups = _join(groups, sure_signs, _listed_apart)
    groups = _join(groups, numbers, are_two, _names_fit)
    groups = _join(groups, own_key, are_two)
    return _join(groups, name_signs, are_two)


def pairs(groups: list[Group], signs: Signs) -> Iterator[tuple[Group, Group]]:
    """Each two groups that share a sign, once."""
    holders: dict[Hashable, dict[Group, None]] = defaultdict(dict)
    for group in groups:
        for one in group.seen:
            for sign in signs(one):
                holders[sign][group] = None
    return iter({pair: None for alike in holders.values() for pair in combinations(alike, 2)})


def _join(groups: list[Group], signs: Signs, apart: Test, fit: Test | None = None) -> list[Group]:
    """Join groups that share a sign, unless one of them could as well be somebody else."""
    links: dict[Group, list[Group]] = defaultdict(list)
    for a, b in pairs(groups, signs):
        if not apart(a, b) and (fit is None or fit(a, b)):
            links[a].append(b)
            links[b].append(a)
    torn = {g for g, near in links.items() if any(apart(*two) for two in combinations(near, 2))}
    home = {group: group for group in groups}

    def find(group: Group) -> Group:
        return group if home[group] is group else find(home[group])

    for group in groups:
        for other in [] if group in torn else links[group]:
            a, b = find(group), find(other)
            if other not in torn and a is not b and not apart(a, b):
                a.seen += b.seen
                home[b] = a
    return [group for group in groups if home[group] is group]


def _listed_apart(a: Group, b: Group) -> bool:
    """Whether a roster or the LMS says that they are two people."""
    for x, y in product(a.seen, b.seen):
        if any(x.lms_ids.get(lms, number) != number for lms, number in y.lms_ids.items()):
            return True
        if x.kind == y.kind == "roster" and (
            x.source == y.source or not names_agree(x.name, y.name)
        ):
            return True
    return False


def are_two(a: Group, b: Group) -> bool:
    """Whether they are listed apart, or have a row each in one assignment."""
    rows = {(one.kind, one.source) for one in a.seen}
    return any((one.kind, one.source) in rows for one in b.seen) or _listed_apart(a, b)


def _names_fit(a: Group, b: Group) -> bool:
    """A typed ID may be a classmate's, so it joins only those whose names allow it."""
    ones, others = ({x.called for x in g.seen if not is_opaque(x.called)} for g in (a, b))
    if full := list(product(filter(is_full, ones), filter(is_full, others))):
        return any(could_be_one(*two) for two in full)
    if ones and others:
        return any(could_be_one(*two) for two in product(ones, others))
    logins = [{unpadded(x.key) for x in g.seen if x.kind == "work" and not x.name} for g in (a, b)]
    if not all(logins):
        return True
    # Two logins are two people, unless one is the typed ID itself.
    return bool(logins[0] & logins[1]) or any(
        x.typed in theirs for g, theirs in zip((a, b), logins[::-1], strict=True) for x in g.seen
    )
