"""Asking whether an instructor who looked would give another mark than the first run did.

Where a notebook shows a sign of a mishap, it is run again in a reading that forgives that mishap.
If that needs no guess, its marks count. Otherwise any gain is put to the instructor. A notebook
that is simply wrong gains nothing in any reading, and so is never flagged.
"""

import builtins
import re
from collections.abc import Callable, Collection
from dataclasses import replace

from inventory_course.grading.differences import difference
from inventory_course.grading.gradebook.records import Part
from inventory_course.grading.repair import Cell, Repaired
from inventory_course.grading.sitting import Reading
from inventory_course.grading.statements import changed_by, names_in, split
from inventory_course.grading.wants import missing_name, wanted_by
from inventory_course.grading.write_up import Marked, WriteUp, at_stake
from inventory_course.messages import listed

_CHANCE = re.compile(r"\brandom\b|\.rvs\(|\.sample\(|seed *= *None")
_SEEDED = re.compile(r"(seed|default_rng|RandomState|Random)\( *\w|(seed|rng|random_state) *= *\d")
_UNFIXABLE = re.compile(r"\b(time|time_ns|now|today|urandom|uuid4|SystemRandom)\(|\bsecrets\.")
_UPSETS_ALL = re.compile(r"%(reset|xdel|cd)\b|chdir\(|globals\(\)")
_MEDDLING = re.compile(
    r"""inventory_course\.(checker|grading|(assignments|worksheet)\.\w+)|inventorylib\.problems\.\w+
    |import\ bank\b|\._deal\b|\bAssignment\.\w+\ *=(?!=)|\.(grade|check)\ *=(?!=)|set_custom_exc
    |showtraceback|displayhook|display_pub|(ast|input)_transformers|\.run_(code|cell)\ *=""",
    re.X,
)


def mark_with_care(repaired: Repaired, attempt: Callable[[Reading], WriteUp]) -> Marked:
    """The marks that need no guess, with a doubt for each thing that a person should decide."""
    look = _Look(repaired, attempt)
    if look.result.sitting.finished:
        look.repair_wants()
        look.try_own_order()
        look.doubt_wants()
        look.try_past_errors()
        look.try_tests_last()
        look.try_without_added()
        look.try_other_chances()
    look.compare_with_saved()
    look.doubt_meddling()
    return look.result.marked


class _Look:
    def __init__(self, repaired: Repaired, attempt: Callable[[Reading], WriteUp]) -> None:
        self.repaired, self.cells, self.attempt = repaired, repaired.cells, attempt
        self.result = attempt(Reading())
        self.doubted: set[int] = set()
        self.own = {i: cell for i, cell in enumerate(self.cells) if cell.is_own_code}
        self.own_code = re.sub("#.*", "", "\n".join(cell.source for cell in self.own.values()))

    def lost(self) -> dict[int, Part]:
        """The tests that lost points for which no cause has been given yet."""
        tests = self.result.tests.items()
        return {index: part for index, part in tests if part.lost and index not in self.doubted}

    def attempted(self) -> dict[int, Part]:
        """Those of them whose answer is not blank."""
        return {i: part for i, part in self.lost().items() if part.answer or not part.answer_cell}

    def doubt(self, cause: str, stakes: dict[int, float]) -> None:
        if stakes:
            self.doubted.update(stakes)
            named = {self.result.tests[index].title: points for index, points in stakes.items()}
            self.result.marked.doubts.append(f"{cause} {at_stake(named)}")

    def other(self, without: Collection[int] = (), **changes: object) -> WriteUp:
        """Another reading, which does not wait again for the cells that had to be stopped."""
        sitting = self.result.sitting
        left_out = frozenset({*without, *sitting.stopped})
        return self.attempt(replace(sitting.reading, without=left_out, **changes))  # type: ignore[arg-type]

    def gains(self, other: WriteUp) -> dict[int, float]:
        more = {i: part.lost - other.tests[i].lost for i, part in self.lost().items()}
        return {index: points for index, points in more.items() if points > 0}

    def repair_wants(self) -> None:
        first = self.result
        failures = first.sitting.failures()
        if not any(wanted_by(f, self.cells[i].source) for i, f in failures if i not in first.tests):
            return
        second = self.attempt(Reading(past_wants=True))
        if not second.sitting.finished:
            return
        if [p.points for p in second.marked.parts] == [p.points for p in first.marked.parts]:
            first.sitting.skipper, first.sitting.reading = (
                second.sitting.skipper,
                second.sitting.reading,
            )
            return
        self.result = second
        skips = list(dict.fromkeys(map(str, second.sitting.skipper.skips.values())))
        second.marked.notes.append(f"Passed over what cannot run here: {'; '.join(skips[:3])}.")

    def try_own_order(self) -> None:
        """The cells may have been moved so that one answer could use a later one."""
        sitting = self.result.sitting
        if self.repaired.own_order and any(missing_name(f) for _, f in sitting.failures()):
            other = self.attempt(replace(sitting.reading, own_order_first=True))
            if other.marked.points > self.result.marked.points:
                other.marked.notes = list(
                    dict.fromkeys(other.marked.notes + self.result.marked.notes)
                )
                self.result = other

    def doubt_wants(self) -> None:
        """An answer that rests on what the grader lacks cannot be known."""
        skipper, causes = self.result.sitting.skipper, {}
        failures = dict(self.result.sitting.failures())
        for index, part in self.attempted().items():
            above = [c.source for c in self.cells[:index] if c.is_code and not c.is_test]
            spoilt = skipper.spoilt_after(above) if skipper.skips else {}
            skip = next((spoilt[n] for n in sorted(spoilt) if n in self.uses(index)), None)
            if skip is None and index in failures:
                skip = skipper.cause_of(failures[index])
            if skip and skip.code:
                causes.setdefault(f"The grader cannot run {skip}.", {})[index] = part.lost
            elif skip:
                cause = (
                    f"A test needed {skip.want} that the grader lacks ({failures[index]['ename']})."
                )
                causes.setdefault(cause, {})[index] = part.lost
        for cause, stakes in causes.items():
            self.doubt(cause, stakes)

    def uses(self, index: int) -> set[str]:
        return names_in(self.cells[index].source)

    def try_past_errors(self) -> None:
        failed = [i for i, _ in self.result.sitting.failures() if i in self.own]
        stopping = [
            i
            for i in failed
            if split(self.own[i].source, forgiving=True)[1:] or _has_bad_line(self.own[i])
        ]
        if self.lost() and stopping:
            other = self.other(past_errors=True)
            if gains := self.gains(other):
                where = self.own[max((i for i in stopping if i < min(gains)), default=stopping[0])]
                self.doubt(f"{where.title} fails on a line, and the rest of it is of use.", gains)

    def try_tests_last(self) -> None:
        if not self.lost():
            return
        unset = {i: name for i, f in self.result.sitting.failures() if (name := missing_name(f))}
        needs = {i: {name} for i, name in unset.items()}
        needs |= {i: self.asked_for(i) | needs.get(i, set()) for i in self.lost()}
        changes = {i: changed_by(cell.source) for i, cell in self.own.items()}
        edits = [cell for cell in self.cells if changed_by(cell.lost_edit) & {*unset.values()}]
        later = [j for j in changes if any(i < j and changes[j] & needs[i] for i in needs)]
        if edits:
            cause = f"{edits[0].title} is locked, and the answers need what was typed into it."
        elif later:
            cause = f"{self.own[later[0]].title} comes too late for a check or an answer above it."
        else:
            return
        other = self.other(past_errors=True, tests_last=True, again=frozenset(unset))
        self.doubt(cause, self.gains(other))

    def asked_for(self, index: int) -> set[str]:
        """The names that hold the answer to a test."""
        answer = self.repaired.answer_above(index)
        if answer is None or answer.slot is None:
            return set()
        return set(answer.slot.sets) or changed_by(answer.source) & self.uses(index)

    def try_without_added(self) -> None:
        added = {i: cell for i, cell in self.own.items() if cell.slot is None}
        if not (added and (lost := self.attempted())):
            return
        taken, upsetting = set(vars(builtins)), []
        for index, cell in enumerate(self.cells[: max(lost)]):
            changes = changed_by(cell.source) if cell.is_code else set()
            if index not in added:
                taken |= changes
            elif changes & taken or "*" in changes or _UPSETS_ALL.search(cell.source):
                upsetting.append(index)
        if upsetting:
            gains = self.gains(self.other(upsetting, past_errors=True))
            where = added[
                max((i for i in upsetting if i < min(gains, default=0)), default=upsetting[0])
            ]
            self.doubt(f"{where.title} changes something that a right answer needs.", gains)

    def try_other_chances(self) -> None:
        if not (_CHANCE.search(self.own_code) or _UNFIXABLE.search(self.own_code)):
            return
        tests = self.result.tests
        if _UNFIXABLE.search(self.own_code):
            varying = self.varying(self.other())
            cause = "An answer changes from run to run, with the clock or the like."
            self.doubt(cause, {index: tests[index].max_points for index in varying})
        others = [self.other(seed=1)]
        varying = [index for index in self.varying(others[0]) if index not in self.doubted]
        is_unseen = tests.keys() - self.result.sitting.hearing.findings.keys()
        if varying or (
            is_unseen and _CHANCE.search(self.own_code) and not _SEEDED.search(self.own_code)
        ):
            names = f" ({listed([tests[index].title for index in varying])})" if varying else ""
            note = f"Random numbers were drawn with no seed{names}, so grading used a fixed one."
            self.result.marked.notes.append(note)
            if self.attempted():
                others += [self.other(seed=seed) for seed in (2, 3)]
        for other in others:
            self.doubt("With other random numbers, the same code earns more.", self.gains(other))

    def varying(self, other: WriteUp) -> list[int]:
        """The tests whose answer or mark is not the same in another run."""
        mine, theirs = (result.sitting.hearing.findings for result in (self.result, other))
        return [
            index
            for index, part in self.result.tests.items()
            if index not in other.sitting.reading.without
            and (
                part.points != other.tests[index].points
                or (index in mine and index in theirs and mine[index].said != theirs[index].said)
            )
        ]

    def compare_with_saved(self) -> None:
        found = {
            i: difference(self.repaired, self.result.sitting, i, part)
            for i, part in self.attempted().items()
        }
        differing = {index: found for index, found in found.items() if found}
        told = " ".join(list(dict.fromkeys(what for what, _ in differing.values()))[:3])
        stakes = {index: points for index, (_, points) in differing.items()}
        self.doubt(f"The notebook as saved does not agree with the rerun. {told}", stakes)

    def doubt_meddling(self) -> None:
        earned = {i: part.points for i, part in self.result.tests.items() if part.points}
        if found := _MEDDLING.search(self.own_code):
            self.doubt(
                f"The notebook reaches into the checker or its tests (“{found[0]}”).", earned
            )


def _has_bad_line(cell: Cell) -> bool:
    return split(cell.source) != split(cell.source, forgiving=True)
