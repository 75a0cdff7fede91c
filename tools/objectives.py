"""Write docs/objectives.md from the problem bank: ``python -m tools.objectives``."""

from inventory_course.assignments import bank, catalogue, effort
from inventory_course.checker import Written
from inventory_course.outline import COURSE
from tools.sync import ROOT

PAGE = ROOT / "docs" / "objectives.md"
OPENING = """# Objectives and problems

Each objective is listed with the sections that teach it and the problems that assess them. A
problem's name is its variable in the assignment's notebook. `python -m tools.objectives` writes
this page from the problem bank. Times are [estimates](composing.md#time-and-the-core).
"""


def render() -> str:
    """The text of the page."""
    problems = {name: bank.load(name) for name in bank.names()}
    columns = "Assignment | Problems | Automatic points | Points marked by hand | Time | Core"
    lines = [OPENING, f"| {columns} | Its time |", "|---|--:|--:|--:|---|---|---|"]
    for name in sorted(problems, key=lambda name: bank.module(name).LESSONS):
        parts = [part for problem in problems[name] for part in problem.parts]
        by_hand = sum(part.points for part in parts if isinstance(part, Written))
        automatic = sum(part.points for part in parts) - by_hand
        minutes = {problem.key: effort.minutes(problem) for problem in problems[name]}
        core = catalogue.core(name)
        lines.append(
            f"| {name} | {len(minutes)} | {automatic:g} | {by_hand:g} "
            f"| {effort.duration(minutes.values())} | {', '.join(f'`{key}`' for key in core)} "
            f"| {effort.duration(minutes[key] for key in core)} |"
        )

    for lesson in (lesson for lesson in COURSE if lesson.objective):
        lines += ["", f"## {lesson.number} {lesson.title}", ""]
        lines += [f"The student can {lesson.objective}.", ""]
        lines += ["| Section | Assessed by |", "|---|---|"]
        for key, heading in lesson.headings.items():
            found = {
                name: [f"`{p.key}`" for p in each if any(part.section == key for part in p.parts)]
                for name, each in problems.items()
            }
            listed = "; ".join(f"{name} {', '.join(keys)}" for name, keys in found.items() if keys)
            lines.append(f"| {heading} | {listed} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8", newline="\n")
