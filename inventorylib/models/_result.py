"""What the models return: frozen records that show as a table in Jupyter."""

import html
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

ROWS_SHOWN = 12


def about(meaning: str) -> Any:
    """A field of a result, with the words that explain it in the table."""
    return field(metadata={"meaning": meaning})


def plain(value: Any) -> Any:
    """A Python number in place of a lone NumPy one, which would print as ``np.float64(...)``."""
    if isinstance(value, float):
        return float(value)
    return value.item() if getattr(value, "ndim", None) == 0 else value


def written(value: Any) -> str:
    """A value as a table shows it. Only the display is rounded."""
    if not isinstance(value, float):
        return str(value)
    if value.is_integer():
        return f"{value:,.0f}"
    return f"{value:,.2f}" if abs(value) >= 10 else f"{value:.4f}"


def html_table(header: list[str], rows: list[list[Any]]) -> str:
    """A table in which every value stays text."""

    def line(tag: str, cells: list[Any]) -> str:
        parts = []
        for cell in map(plain, cells):
            side = "left" if isinstance(cell, str) and tag == "td" else "right"
            parts.append(f'<{tag} style="text-align:{side}">{html.escape(written(cell))}</{tag}>')
        return f"<tr>{''.join(parts)}</tr>"

    head = f"<thead>{line('th', header)}</thead>" if header else ""
    return f"<table>{head}<tbody>{''.join(line('td', row) for row in rows)}</tbody></table>"


@dataclass(frozen=True)
class Result:
    """For one item each field is a Python number. For many, each is an array of one length."""

    def __post_init__(self) -> None:
        values = vars(self)
        values.update({name: plain(value) for name, value in values.items()})
        shapes = [value.shape for value in values.values() if isinstance(value, np.ndarray)]
        if shapes:
            shape = np.broadcast_shapes(*shapes)
            for name, value in values.items():
                if isinstance(value, float | int | np.ndarray) and np.shape(value) != shape:
                    values[name] = np.broadcast_to(value, shape).copy()

    def _repr_html_(self) -> str:
        shown = {each.name: each.metadata["meaning"] for each in fields(self) if each.metadata}
        columns = [getattr(self, name) for name in shown]
        if np.ndim(columns[0]) == 0:
            return html_table([], [[name, getattr(self, name), shown[name]] for name in shown])
        count = columns[0].size
        rows = [[row, *(c.flat[row] for c in columns)] for row in range(min(count, ROWS_SHOWN))]
        more = f"<p>The first {ROWS_SHOWN} of {count:,} rows.</p>" if count > ROWS_SHOWN else ""
        return html_table(["", *shown], rows) + more
