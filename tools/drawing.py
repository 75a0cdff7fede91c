"""Sum up what a figure shows, in terms that do not depend on how it was drawn.

Pixels differ with fonts and with Matplotlib's version. The words, colours and data that the course
hands to Matplotlib do not, so they tell whether a stored picture is still the right one.
"""

import hashlib
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import Collection
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.text import Annotation, Text
from matplotlib.ticker import FixedLocator, FuncFormatter

from inventory_course.widgets.pictures import Picture

TOLERANCE = 1e-5


def summary(figure: Figure) -> dict[str, Any]:
    """A digest of the figure's words and colours, and a checksum of its numbers.

    The numbers stay out of the digest, since their last digits differ between machines.
    """
    words, checksum = [], 0.0
    for place, fact in enumerate(_of_figure(figure)):
        if isinstance(fact, str):
            words.append(fact)
            continue
        numbers: np.ndarray = np.ma.masked_invalid(np.ma.asarray(fact, float)).compressed()
        if numbers.size:
            # Unequal weights notice a change of order, and arcsinh lets small numbers count.
            weights = 2 + np.sin(place + np.arange(numbers.size))
            checksum += float(np.mean(weights * np.arcsinh(numbers)))
    digest = hashlib.sha256("\n".join(words).encode()).hexdigest()[:12]
    return {"words": digest, "numbers": round(checksum, 7)}


def alike(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Whether two summaries are of the same picture."""
    close = math.isclose(one["numbers"], other["numbers"], rel_tol=0, abs_tol=TOLERANCE)
    return close and one["words"] == other["words"]


def watch() -> None:
    """From now on in this kernel, put each picture's summary into the metadata of its output."""
    read_pixels, pack, bundle = FigureCanvasAgg.buffer_rgba, Picture.from_pixels, Picture.bundle
    latest: Any = None
    summaries = {}

    def note_the_figure(canvas: FigureCanvasAgg) -> Any:
        nonlocal latest
        latest = canvas.figure
        return read_pixels(canvas)

    def pack_and_sum_up(*args: Any, **kwargs: Any) -> Picture:
        picture = pack(*args, **kwargs)
        summaries[picture.png] = summary(latest)
        return picture

    def bundle_with_summary(picture: Picture, *args: Any) -> Any:
        data, metadata = bundle(picture, *args)
        return data, {**metadata, "drawing": summaries[picture.png]}

    FigureCanvasAgg.buffer_rgba = note_the_figure  # type: ignore[method-assign]
    Picture.from_pixels = staticmethod(pack_and_sum_up)  # type: ignore[method-assign]
    Picture.bundle = bundle_with_summary  # type: ignore[method-assign, assignment]


def _of_figure(figure: Figure) -> Iterator[Any]:
    """Strings and arrays of numbers. The layout and the automatic ticks are Matplotlib's own."""
    yield figure.get_size_inches()
    yield _colours(figure.get_facecolor())
    yield from (text.get_text() for text in figure.texts)
    for ax in figure.axes:
        yield from (ax.get_title(side) for side in ("left", "center", "right"))
        yield [*ax.get_xlim(), *ax.get_ylim()]
        for axis in (ax.xaxis, ax.yaxis):
            yield from (axis.get_label_text(), axis.get_scale(), _colours(axis.label.get_color()))
            formatter = axis.get_major_formatter()
            if isinstance(axis.get_major_locator(), FixedLocator):
                yield axis.get_majorticklocs()
                yield from (label.get_text() for label in axis.get_majorticklabels())
            elif isinstance(formatter, FuncFormatter):
                yield formatter(1, 0)
        for artist in [*ax.lines, *ax.collections, *ax.patches, *ax.images, *ax.texts]:
            if artist.get_visible():
                yield from _of_artist(artist)
    for legend in filter(None, [*figure.legends, *(ax.get_legend() for ax in figure.axes)]):
        yield from (text.get_text() for text in legend.get_texts())


def _of_artist(artist: Any) -> Iterator[Any]:
    if isinstance(artist, Line2D):
        yield f"{artist.get_linestyle()} {artist.get_marker()} {artist.get_drawstyle()}"
        yield _colours(artist.get_color())
        yield [artist.get_linewidth(), artist.get_markersize(), artist.get_alpha() or 1]
        yield artist.get_xydata()
    elif isinstance(artist, Text):
        yield from (artist.get_text(), _colours(artist.get_color()))
        yield f"{artist.get_horizontalalignment()} {artist.get_verticalalignment()}"
        yield [artist.get_fontsize(), *artist.get_unitless_position()]
        if isinstance(artist, Annotation):
            yield [artist.convert_xunits(artist.xy[0]), artist.convert_yunits(artist.xy[1])]
    elif isinstance(artist, ContourSet):  # Its lines are cut to fit the font of their labels.
        yield artist.levels
    elif isinstance(artist, AxesImage):
        yield from (artist.get_cmap().name, artist.get_array(), artist.get_extent())
    elif isinstance(artist, Collection):
        yield from (_colours(artist.get_facecolor()), _colours(artist.get_edgecolor()))
        yield artist.get_offsets()
        yield from (path.vertices for path in artist.get_paths())
    elif isinstance(artist, Patch):
        yield from (_colours(artist.get_facecolor()), _colours(artist.get_edgecolor()))
        if not isinstance(artist, FancyArrowPatch):  # Its path depends on the layout.
            corners = artist.get_patch_transform().transform(artist.get_path().vertices)
            yield [corners.min(axis=0), corners.max(axis=0)]


def _colours(colours: Any) -> str:
    return " ".join(to_hex(colour, keep_alpha=True) for colour in to_rgba_array(colours))
