"""A figure with the course's look, one legend under its panels, and alt text."""

import base64
import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.legend import Legend
from PIL import Image

from ._defaults import CourseFigure, with_default_looks
from ._style import GREY, INK

WIDTH, HEIGHT = 8.4, 3.3  # inches
SCREEN_DPI = 108  # 10-point text is then 15 pixels high, and a figure 907 pixels wide
SHARPNESS = 2  # image pixels to a screen pixel
_EXACT = 24  # colours of a palette that are kept exactly


class Picture:
    """Shows itself as a small PNG when it is the last line of a cell. It needs no pyplot."""

    @with_default_looks
    def __init__(self, alt: str, panels: int | Sequence[float] = 1, height: float = HEIGHT) -> None:
        widths = [1.0] * panels if isinstance(panels, int) else list(panels)
        self.alt = " ".join(alt.split())
        size = (WIDTH if len(widths) > 1 else 0.75 * WIDTH, height)
        self.figure = CourseFigure(size, dpi=SCREEN_DPI * SHARPNESS)
        self.figure.set_layout_engine("constrained", w_pad=0.1, h_pad=0.05)
        self.canvas = FigureCanvasAgg(self.figure)
        grid = self.figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)
        self.axes: list[Axes] = list(grid[0])
        for ax in self.axes:
            _dress(ax)

    @with_default_looks
    def split(self, ax: Axes, rows: int) -> list[Axes]:
        """Put this many panels, one above another, in the place of one."""
        cell, index = ax.get_subplotspec(), self.axes.index(ax)
        assert cell is not None
        ax.remove()
        stacked = list(cell.subgridspec(rows, 1).subplots(squeeze=False)[:, 0])
        self.axes[index : index + 1] = stacked
        for panel in stacked:
            _dress(panel)
        return stacked

    def legend_entries(self) -> dict[str, Artist]:
        """The first artist that bears each label, panel by panel."""
        entries: dict[str, Artist] = {}
        for ax in self.figure.axes:
            for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
                entries.setdefault(label, handle)
        return entries

    @with_default_looks
    def place_legend(self) -> Legend | None:
        """Put one legend under the panels, in as few rows as fit."""
        self.figure.legends.clear()
        entries = self.legend_entries()
        for rows in range(1, len(entries) + 1):
            self.figure.legends.clear()
            legend = self.figure.legend(
                list(entries.values()),
                list(entries),
                loc="outside lower center",
                ncols=-(-len(entries) // rows),
                frameon=False,
                borderpad=0.1,
                borderaxespad=0.25,
                columnspacing=1.3,
                handletextpad=0.5,
                labelspacing=0.25,
            )
            if legend.get_window_extent().width < 0.98 * self.figure.bbox.width:
                return legend
        return None

    def pixels(self) -> Image.Image:
        """What is on the canvas now, without a copy."""
        size = self.canvas.get_width_height()
        return Image.frombuffer(
            "RGBX", size, self.canvas.get_renderer().buffer_rgba(), "raw", "RGBX", 0, 1
        )

    def bundle(self, text: str) -> tuple[dict[str, Any], dict[str, Any]]:
        """The canvas as a notebook output. A palette makes the PNG a third of the size."""
        pixels, file = self.pixels().convert("RGB"), io.BytesIO()
        _with_palette(pixels).save(file, "png")
        data = {"text/plain": text, "image/png": base64.b64encode(file.getvalue()).decode()}
        return data, {"image/png": {"alt": self.alt, "width": pixels.width // SHARPNESS}}

    def __repr__(self) -> str:
        return f"Figure: {self.alt}"

    @with_default_looks
    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        self.place_legend()
        self.canvas.draw()
        return self.bundle(repr(self))


def _with_palette(pixels: Image.Image) -> Image.Image:
    """255 colours, of which the commonest are exact, so that no fill changes its tint."""
    reduced = pixels.quantize(255 - _EXACT, Image.Quantize.MAXCOVERAGE)
    entries = np.array(reduced)
    colours = np.frombuffer(pixels.tobytes("raw", "BGRX"), "<u4").reshape(entries.shape) & 0xFFFFFF
    seen, counts = np.unique(colours[::3, ::3], return_counts=True)
    palette = (reduced.getpalette() or [])[: 3 * (int(entries.max()) + 1)]
    for colour in seen[np.argsort(counts)[-_EXACT:]]:  # an entry each, for pale ones would share
        entries[colours == colour] = len(palette) // 3
        palette += int(colour).to_bytes(3)
    reduced = Image.fromarray(entries)
    reduced.putpalette(palette)
    return reduced


def _dress(ax: Axes) -> None:
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(GREY)
    ax.tick_params(which="both", color=GREY, labelcolor=INK)
    ax.locator_params(nbins=5, steps=[1, 2, 5, 10])
    ax.grid(color="#E9E9E9", linewidth=0.6)
    ax.set_axisbelow(True)


def figure(
    alt: str, panels: int | Sequence[float] = 1, height: float = HEIGHT
) -> tuple[Picture, Any]:
    """A picture and its Axes, or its list of Axes. End the cell with the picture to show it.

    ``alt`` describes it to a reader who cannot see it. ``panels`` is the number of panels side by
    side, or their relative widths.
    """
    picture = Picture(alt, panels, height)
    return picture, picture.axes[0] if len(picture.axes) == 1 else picture.axes
