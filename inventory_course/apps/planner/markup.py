"""The planner's messages, tables and rows of controls. What came from a file stays text."""

from collections.abc import Iterable, Mapping

import ipywidgets as widgets
import pandas as pd

from inventory_course.planning.readers.sheet import cell_text
from inventory_course.widgets import GREEN, ORANGE
from inventory_course.widgets.pictures import as_text

STYLE = """<style>
.inventory-planner h3 { margin: 14px 0 2px; }
.inventory-planner table { border-collapse: collapse; font-size: 12px; margin: 4px 0; }
.inventory-planner th, .inventory-planner td { padding: 2px 7px; text-align: right; }
.inventory-planner th { border-bottom: 1px solid var(--jp-border-color1); vertical-align: bottom; }
.inventory-planner td { white-space: nowrap; }
.inventory-planner .words { text-align: left; }
.inventory-planner tr:nth-child(even) { background: var(--jp-layout-color2); }
.inventory-planner ul { margin: 2px 0; padding-left: 20px; }
.inventory-planner .widget-html-content { min-width: 0; overflow-wrap: anywhere; }
.inventory-planner .unseen-label label {
  position: absolute; width: auto !important; opacity: 0; pointer-events: none;
}
</style>"""


def heading(title: str, advice: str = "") -> widgets.HTML:
    return widgets.HTML(f"<h3>{as_text(title)}</h3>{as_text(advice)}")


def message(text: str, *, trouble: bool = False) -> str:
    style = f"border-left:4px solid {ORANGE if trouble else GREEN};padding:2px 8px"
    return f'<div role="status" style="{style}">{as_text(text)}</div>'


def bullets(lines: Iterable[str]) -> str:
    return "<ul>" + "".join(f"<li>{as_text(line)}</li>" for line in lines) + "</ul>"


def table(frame: pd.DataFrame, formats: Mapping[str, str] | None = None) -> str:
    """``formats`` gives the format of a column's numbers, where it is not the plainest one."""

    def cell(value: object, column: object = None) -> str:
        if isinstance(value, int | float):
            spec = (formats or {}).get(str(column), ",.10g")
            return f"<td>{'' if pd.isna(value) else format(value, spec)}</td>"
        return f'<td class="words">{as_text(cell_text(str(value))[:60])}</td>'

    header = f'<th class="words">{as_text(frame.index.name or "")}</th>'
    for name in frame:
        opening = "<th>" if frame[name].dtype.kind in "if" else "<th class=words>"
        header += f"{opening}{as_text(str(name))}</th>"
    rows = (
        cell(str(label)) + "".join(map(cell, row, frame.columns))
        for label, row in zip(frame.index, frame.astype(object).to_numpy(), strict=True)
    )
    body = "".join(f"<tr>{row}</tr>" for row in [header, *rows])
    return f'<div style="overflow-x:auto"><table>{body}</table></div>'


def labelled(width: int) -> dict:
    """The options of a control whose label stands beside it."""
    return {"style": {"description_width": "initial"}, "layout": {"width": f"{width}px"}}


def dropdown(label: str, options: Mapping[str, object], width: int) -> widgets.Dropdown:
    return widgets.Dropdown(options=list(options.items()), description=label, **labelled(width))


def row(*children: widgets.Widget) -> widgets.HBox:
    return widgets.HBox(children, layout={"flex_flow": "row wrap", "grid_gap": "0 10px"})
