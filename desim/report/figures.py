"""Figures for a page: `chart(title, draw)`, and all that a `draw` function needs.

A figure is drawn as narrow as a phone, so its text is legible there. Wider pages show two abreast.
"""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib.style
from matplotlib import dates, ticker
from matplotlib.axes import Axes
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from desim.report import palette
from desim.report.axes import (
    date_axis,
    format_axis,
    legend,
    money_axis,
    number_axis,
    share_axis,
    whole_axis,
    wrapped,
)
from desim.report.marks import bars, exceedance, fan, name_rows, stacked_bars, stacked_columns
from desim.report.page import Chart
from desim.report.svg import inline

__all__ = [
    "bars",
    "chart",
    "date_axis",
    "exceedance",
    "fan",
    "format_axis",
    "legend",
    "money_axis",
    "name_rows",
    "number_axis",
    "palette",
    "panels",
    "share_axis",
    "stacked_bars",
    "stacked_columns",
    "whole_axis",
    "wrapped",
]

_NARROW_INCHES, _WIDE_INCHES = 4.8, 10.0
_STYLE: dict[str, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "desim",
    "text.parse_math": False,
    "font.size": 10,
    "text.color": palette.INK,
    "axes.prop_cycle": f"cycler(color={list(palette.SERIES)})",
    "axes.edgecolor": palette.GREY,
    "axes.labelcolor": palette.MUTED,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # left to itself, Matplotlib measures every tick to place a title
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.spines.left": False,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.axisbelow": True,
    "axes.xmargin": 0.02,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-7, 13),
    "grid.color": palette.RULE,
    "grid.linewidth": 0.6,
    "xtick.color": palette.GREY,
    "xtick.labelcolor": palette.MUTED,
    "ytick.labelcolor": palette.MUTED,
    "ytick.left": False,
    "lines.linewidth": 1.6,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "legend.handlelength": 1.2,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.0,
    "legend.labelspacing": 0.35,
    "legend.borderaxespad": 0.1,
    "image.cmap": "cividis",
    "savefig.dpi": 200,  # for artists drawn with rasterized=True
}


def chart(
    title: str,
    draw: Callable[[Axes], object],
    caption: str = "",
    *,
    height: float = 2.9,
    wide: bool = False,
) -> Chart:
    """Draw a `Chart` for a page.

    Args:
        title: Shown above it.
        draw: Called with fresh Matplotlib axes.
        caption: Shown under it.
        height: In inches.
        wide: Draw it a second time to span a desktop page, as a timeline needs.

    Example:
        >>> cash = chart("Cash flow", lambda ax: ax.plot([2030, 2031], [5, 6]))
    """
    return panels(title, lambda axes: draw(axes[0]), caption, heights=(height,), wide=wide)


def panels(
    title: str,
    draw: Callable[[list[Axes]], object],
    caption: str = "",
    *,
    heights: tuple[float, ...],
    wide: bool = False,
) -> Chart:
    """A `Chart` of several axes, one above another, that share their x axis.

    `draw` is given a list of axes, as tall as `heights` in inches. `title`, `caption` and `wide`
    are as for `chart`.

    Example:
        >>> two = panels("Debt", lambda axes: axes[1].plot([5, 6]), heights=(2, 1))
    """
    narrow = _drawn(draw, _NARROW_INCHES, heights)
    return Chart(title, narrow, caption, _drawn(draw, _WIDE_INCHES, heights) if wide else "")


def _drawn(draw: Callable[[list[Axes]], object], width: float, heights: tuple[float, ...]) -> str:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # The browser draws the text, and has the scripts that Matplotlib's font lacks.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        layout = ConstrainedLayoutEngine()
        figure = Figure(figsize=(width, sum(heights)), layout=layout)
        canvas = FigureCanvasSVG(figure)
        grid = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
        draw(list(grid[:, 0]))
        for ax in figure.axes:
            _tidy_ticks(ax, width)
        # Laid out here, at the 72 dpi of SVG: a figure that keeps its layout engine is drawn twice.
        figure.set_dpi(72)
        layout.execute(figure)
        figure.set_layout_engine(None)
        text = io.StringIO()
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        canvas.print_figure(text, format="svg", metadata=metadata)
    return inline(text.getvalue())


def _tidy_ticks(ax: Axes, width: float) -> None:
    for axis, most in ((ax.xaxis, round(width)), (ax.yaxis, 7)):
        locator = axis.get_major_locator()
        if type(locator) is ticker.AutoLocator and (axis is ax.xaxis or ax.bbox.height > 200):
            locator.set_params(nbins=most, steps=[1, 2, 5, 10])
        if isinstance(locator, dates.AutoDateLocator):
            date_axis(axis)
        # Logarithmic ticks are written in TeX, which is switched off for the sake of users' names.
        if isinstance(axis.get_major_formatter(), ticker.LogFormatter):
            number_axis(axis)
        if isinstance(axis.get_minor_formatter(), ticker.LogFormatter):
            axis.set_minor_formatter(ticker.NullFormatter())
            if axis is ax.yaxis:  # it shows no marks, and each tick is slow to make
                axis.set_minor_locator(ticker.NullLocator())
