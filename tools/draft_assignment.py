"""Start an assignment's text source from its bank: ``python -m tools.draft_assignment NAME``.

It prints the draft, so that it can never overwrite a source that someone has worked on.
"""

import re
import sys

import jupytext

from inventory_course.assignments import bank, notebooks


def main() -> None:
    (name,) = sys.argv[1:]
    notebook = notebooks.draft(name, bank.load(name))
    notebook.metadata["language_info"] = {"name": "python", "pygments_lexer": "ipython3"}
    notebook.metadata["jupytext"] = {"notebook_metadata_filter": "inventorylib,-jupytext"}
    text = re.sub(
        r"---\nnbgrader:\n((?:  .*\n)+)---",  # one line of metadata a cell, in place of nine
        lambda block: f":nbgrader: {{{', '.join(map(str.strip, block[1].splitlines()))}}}\n",
        jupytext.writes(notebook, fmt="md:myst"),
    )
    sys.stdout.buffer.write(text.encode("utf-8"))


if __name__ == "__main__":
    main()
