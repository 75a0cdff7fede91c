"""Write docs/objectives.md from the problem bank: ``python -m tools.objectives``."""

from inventorylib.data.outline import LESSONS, SECTIONS
from inventorylib.problems import Written, bank
from tools.sync import ROOT

PAGE = ROOT / "docs" / "objectives.md"
ABLE_TO = {
    "01": "find an EOQ and its reorder point, judge the cost of rounding it, and compare routes",
    "02": "turn a history or a forecast's errors into a distribution, and read it both ways",
    "03": "price too many and too few, derive the critical ratio, and predict the profit",
    "04": "order from a table or a history, back-test a level, and protect seats",
    "05": "describe lead-time demand, and set a reorder point for a cycle service",
    "06": "cost a (Q, R) policy, derive and iterate its two conditions, and see when they fail",
    "07": "tell the two service levels apart, meet either, and impute a shortage cost",
    "08": "match a shortage cost to the firm's real bill, and set safety stock by it",
    "09": "set a review period, an order-up-to level and today's order",
    "10": "classify items, and read and use both exchange curves",
    "11": "read a simulation, and mend a formula whose assumptions fail",
    "12": "fit a policy to real demand, test it on held-out weeks, and recommend it",
}
OPENING = """# Objectives and problems

Each objective is listed with the sections that teach it and the problems that assess them. A
problem's name is its variable in the assignment's notebook. `python -m tools.objectives` writes
this page from the problem bank.
"""


def render() -> str:
    """The text of the page."""
    problems = {name: bank.load(name) for name in bank.names()}
    lines = [OPENING, "| Assignment | Problems | Automatic points | Points marked by hand |"]
    lines.append("|---|--:|--:|--:|")
    for name in sorted(problems, key=lambda name: bank.module(name).LESSONS):
        parts = [part for problem in problems[name] for part in problem.parts]
        by_hand = sum(part.points for part in parts if isinstance(part, Written))
        automatic = sum(part.points for part in parts) - by_hand
        lines.append(f"| {name} | {len(problems[name])} | {automatic:g} | {by_hand:g} |")

    for lesson, title in LESSONS.items():
        if (number := lesson[:2]) not in ABLE_TO:
            continue
        lines += ["", f"## {number} {title}", "", f"The student can {ABLE_TO[number]}.", ""]
        lines += ["| Section | Assessed by |", "|---|---|"]
        for key in (key for key, section in SECTIONS.items() if section.lesson == lesson):
            found = {
                name: [f"`{p.key}`" for p in each if any(part.section == key for part in p.parts)]
                for name, each in problems.items()
            }
            listed = "; ".join(f"{name} {', '.join(keys)}" for name, keys in found.items() if keys)
            lines.append(f"| {SECTIONS[key].heading} | {listed} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8", newline="\n")
