"""Run copies of notebooks in real JupyterLab, and save the whole length of each as PNG pages.

    python -m tools.screenshot course/01_eoq.ipynb --out pages

It lists error outputs, broken maths and broken widgets, and exits with 1 if it found any.
"""

import argparse
import io
import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from tools.lab import LAPTOP_WIDTH, NoBrowser, Notebook, chromium, jupyterlab

PAGE_HEIGHT = 1500
_CELL_EDGES = """() => {
  const scroller = document.querySelector('.jp-Notebook .jp-WindowedPanel-outer');
  const origin = scroller.getBoundingClientRect().top - scroller.scrollTop;
  return [...scroller.querySelectorAll('.jp-Cell')]
    .map(cell => Math.round(cell.getBoundingClientRect().bottom - origin));
}"""


def page_spans(edges: list[int], height: int = PAGE_HEIGHT) -> list[tuple[int, int]]:
    """The top and bottom of each page, broken at the cells' lower ``edges`` where that will do."""
    spans, top = [], 0
    while top < edges[-1]:
        fitting = [edge for edge in edges if top < edge <= top + height]
        spans.append((top, max(fitting, default=top + height)))
        top = spans[-1][1]
    return spans


def save_pages(notebook: Notebook, folder: Path, stem: str) -> list[Path]:
    """Photograph the open notebook, answers unfolded, in place of any earlier pages of it."""
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.glob("*-page[0-9][0-9].png"):
        if old.name.rpartition("-page")[0] == stem:
            old.unlink()
    notebook.page.set_viewport_size({"width": LAPTOP_WIDTH, "height": PAGE_HEIGHT + 200})
    notebook.page.locator(".jp-MarkdownCell details").evaluate_all(
        "answers => answers.forEach(folded => folded.open = true)"
    )
    notebook.settle()
    scroller = notebook.page.locator(".jp-Notebook .jp-WindowedPanel-outer")
    saved = []
    for number, (top, bottom) in enumerate(page_spans(notebook.page.evaluate(_CELL_EDGES)), 1):
        scrolled = scroller.evaluate(
            "(node, y) => { node.scrollTop = y; return node.scrollTop }", top
        )
        image = Image.open(io.BytesIO(scroller.screenshot()))
        saved.append(folder / f"{stem}-page{number:02}.png")
        image.crop((0, top - scrolled, image.width, bottom - scrolled)).save(saved[-1])
    return saved


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("notebooks", nargs="+", type=Path, metavar="NOTEBOOK")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the pages")
    arguments = parser.parse_args()
    for path in arguments.notebooks:
        if path.suffix != ".ipynb" or not path.is_file():
            parser.error(f"{path} is not a notebook. Give the path of an .ipynb file.")
    faults = 0
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        try:
            with chromium() as browser, jupyterlab(browser, Path(scratch)) as lab:
                for number, path in enumerate(arguments.notebooks):
                    (Path(scratch) / str(number)).mkdir()
                    shutil.copyfile(path, Path(scratch) / str(number) / path.name)
                    with lab.open(f"{number}/{path.name}") as notebook:
                        notebook.run_all()
                        print(*save_pages(notebook, arguments.out, path.stem), sep="\n")
                        for fault in notebook.faults():
                            faults += 1
                            print(f"{path.name}, {fault}")
        except NoBrowser as error:
            sys.exit(str(error))
    print(f"Faults found: {faults}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
