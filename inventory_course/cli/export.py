"""Write an assignment's grades as a file that your LMS imports.

ASSIGNMENT may also be a paper exam, a sheet of scores in grades/, or `term` for the term's total.
The sure way is to download the LMS's own sheet and give it with --sheet. A copy of it is filled in.
A student without a score is left blank, never 0.
"""

import argparse
from pathlib import Path

from inventory_course.lms.systems import SYSTEMS, names_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", metavar="ASSIGNMENT")
    parser.add_argument("--to", required=True, choices=list(SYSTEMS))
    parser.add_argument("--sheet", type=Path, metavar="FILE", help="the LMS's own sheet")
    parser.add_argument("--column", metavar="TITLE", help="the sheet's column for this assignment")
    parser.add_argument("--scale", action="store_true", help="convert to that column's maximum")
    parser.add_argument(
        "--overwrite", action="store_true", help="replace grades that the sheet already holds"
    )
    parser.add_argument(
        "--feedback", action="store_true", help="also pack the feedback pages for uploading"
    )


def run(args: argparse.Namespace) -> int:
    from inventory_course.grading.exporting import grades_to_export, is_from_notebooks
    from inventory_course.grading.gradebook.exported import write_export
    from inventory_course.grading.summary import say
    from inventory_course.lms.export import fill_sheet, listing, new_sheet
    from inventory_course.lms.roster import read_roster
    from inventory_course.messages import CourseError
    from inventory_course.workspace.instructor import find_course

    root, name, lms = find_course(), args.assignment, SYSTEMS[args.to]
    if not is_from_notebooks(root, name) and args.feedback:
        raise CourseError(f"{name} has no feedback pages, so leave --feedback out.")
    options = {"column": args.column, "scale": args.scale, "overwrite": args.overwrite}
    if not args.sheet and any(options.values()):
        raise CourseError("--column, --scale and --overwrite need the LMS's sheet: --sheet FILE.")
    if args.feedback and not lms.takes_feedback:
        served = names_of((other for other in SYSTEMS.values() if other.takes_feedback), "and")
        raise CourseError(
            f"The feedback can be packed for {served} only, so leave --feedback out. "
            "The pages are in feedback/, a folder a student."
        )
    # An LMS may call its tab-separated text .xls, and an upload goes by the ending.
    tabbed = args.sheet and args.sheet.suffix.casefold() in (".xls", ".tsv", ".txt")
    target = root / "grades" / f"{name}-{args.to}{args.sheet.suffix if tabbed else '.csv'}"
    if args.sheet and args.sheet.resolve() == target.resolve():
        raise CourseError(f"{target} is where the result goes. Give the sheet another name.")
    rows, known, roster_path = grades_to_export(root, name)
    scores = {row.student: row.score for row in rows if row.score is not None}
    if not scores:
        mend = f"First: inventory-course grade {name} ZIP"
        mend = mend if is_from_notebooks(root, name) else "See its file in grades/."
        raise CourseError(f"{name} has no scores yet. {mend}")
    max_score = max(row.max_score or 0 for row in rows)
    if args.sheet:
        export = fill_sheet(args.sheet, args.to, name, scores, max_score, authors=known, **options)
    else:
        is_of_use = roster_path.is_file() and (lms.sheet_lacks_id or lms.numbers_teams)
        roster = read_roster(roster_path) if is_of_use else None
        export = new_sheet(args.to, name, scores, max_score, authors=known, roster=roster)
    parcel = None
    if args.feedback:  # It may be refused, so nothing is written before it.
        from inventory_course.grading.reports.feedback_zip import pack_feedback

        parcel = pack_feedback(root, name, lms)
    kept = write_export(root, target, export.content)
    print(f"Wrote {target}. Scores in it: {export.count}.")
    say("\n".join([*kept, *export.remarks]))
    scored = [row for row in rows if row.student in scores]
    for heading, students in {
        "Left blank, for want of a score": [r.student for r in rows if r.student not in scores],
        "Exported, but still marked for review": [
            r.student for r in scored if r.status == "review"
        ],
        "Exported with written answers not yet marked": [r.student for r in scored if r.unmarked],
    }.items():
        if students:
            print(f"{heading}: {listing(students)}.")
    if parcel:
        zip_path = target.with_name(f"{name}-{args.to}-feedback.zip")
        kept = write_export(root, zip_path, parcel.content)
        print(f"Wrote {zip_path}. Pages in it: {parcel.count}.", *kept)
        if parcel.left_out:
            print(f"Send these their pages yourself, from feedback/: {listing(parcel.left_out)}.")
    if lms.import_advice:
        print(lms.import_advice)
    return 0
