"""A list of strokes, dots and words, which writes itself as SVG or draws itself in Matplotlib.

A drag changes some two hundred marks, tick labels included. As Matplotlib artists they would cost
several times as much as the solve. Lengths are in screen pixels, from the top left.
"""

import warnings
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, TransformedPath

from ..._linalg.checkpoint import checkpoint
from ..._linalg.types import Vector
from ...plots._picture import SCREEN_DPI
from ...plots._style import INK

POINT = SCREEN_DPI / 72  # pixels
TEXT_SIZE = 14
_FONT = "DejaVu Sans"
_FAR = 2e4  # pixels; renderers fail on coordinates much beyond the page
_ROW_AND_COLUMN = np.array([1, 4 * _FAR])  # make one number for a pixel
_DASHES = {"-": (), "--": (3.7, 1.6), "-.": (6.4, 1.6, 1, 1.6), ":": (1, 1.65)}
_ALIGNMENTS: dict[str, Any] = {"start": "left", "middle": "center", "end": "right"}
# Agg knows its last clip path by address, so that path must live on until another has been used.
_LAST_CLIPS: WeakKeyDictionary[RendererBase, list[Any]] = WeakKeyDictionary()


class Shape(NamedTuple):
    pieces: list[Vector]
    color: str | None
    width: float
    dashes: tuple[float, ...]
    fill: str | None
    alpha: float

    def svg(self) -> str:
        end = "z" if self.fill else ""
        outline = "".join(_outline(piece) + end for piece in self.pieces)
        look = f' fill="{_tinted(self.fill, self.alpha)}"' if self.fill else ""
        if self.color:
            look += f' stroke="{_tinted(self.color, self.alpha)}"'
            look += f' stroke-width="{_tenths(self.width)}"'
        if self.dashes:
            look += f' stroke-dasharray="{" ".join(map(_tenths, self.dashes))}"'
        return f'<path d="{outline}"{look}/>'

    def artist(self) -> Artist:
        paths = [_closed(piece) if self.fill else Path(piece) for piece in self.pieces]
        return PathPatch(
            Path.make_compound_path(*paths),
            facecolor=self.fill or "none",
            edgecolor=self.color or "none",
            linewidth=self.width / POINT,
            linestyle=(0, [d / self.width for d in self.dashes]) if self.dashes else "-",
            alpha=self.alpha,
            joinstyle="round",
        )


class Dots(NamedTuple):
    at: Vector
    color: str
    size: float
    alpha: float

    def svg(self) -> str:
        outline = "m%d %dh0" * len(self.at) % _steps(self.at)
        look = f'stroke="{_tinted(self.color, self.alpha)}" stroke-width="{_tenths(self.size)}"'
        return f'<path d="{outline}" {look} stroke-linecap="round"/>'

    def artist(self) -> Artist:
        look: dict[str, Any] = {"color": self.color, "alpha": self.alpha, "markeredgewidth": 0}
        x, y = self.at.T
        return Line2D(x, y, linestyle="none", marker="o", markersize=self.size / POINT, **look)


class Words(NamedTuple):
    x: float
    y: float  # of the baseline
    text: str
    color: str
    size: float
    anchor: str
    bold: bool
    upright: bool

    @lru_cache(1000)  # noqa: B019 (words hold nothing large, and most recur in the next frame)
    def svg(self) -> str:
        x, y = _tenths(round(self.x)), _tenths(round(self.y))
        look = f'x="{x}" y="{y}" fill="{self.color}" font-size="{_tenths(self.size)}"'
        look += "" if self.upright else f' transform="rotate(-90 {x} {y})"'
        look += "" if self.anchor == "start" else f' text-anchor="{self.anchor}"'
        look += ' font-weight="bold"' if self.bold else ""
        return f"<text {look}>{escape(self.text)}</text>"

    def artist(self) -> Artist:
        return Text(
            self.x,
            self.y,
            self.text,
            color=self.color,
            fontproperties=_font(self.size / POINT, self.bold),
            horizontalalignment=_ALIGNMENTS[self.anchor],
            verticalalignment="baseline",
            rotation=0 if self.upright else 90,
            rotation_mode="anchor",
            parse_math=False,
            usetex=False,
        )


class Sketch(Artist):
    """Marks are drawn in the order given, each within the last outline given to `clip`."""

    def __init__(self, width: int, height: int) -> None:
        super().__init__()
        self.width, self.height = width, height
        self._groups: list[tuple[Vector | None, list[Shape | Dots | Words]]] = [(None, [])]

    def clip(self, outline: Vector | None) -> None:
        checkpoint()
        self._groups.append((outline, []))

    def shape(
        self,
        pieces: Iterable[Vector],
        color: str | None = None,
        width: float = 1.0,
        linestyle: Any = "-",
        fill: str | None = None,
        alpha: float = 1.0,
    ) -> None:
        """Lines, or polygons if there is a fill. Points that are not finite are left out."""
        if isinstance(pieces, np.ndarray) and _on_the_page(pieces):  # segments, checked as one
            kept = list(pieces)
        else:
            kept = [piece for piece in map(_drawable, pieces) if len(piece) > 1]
        pattern = _DASHES[linestyle] if isinstance(linestyle, str) else linestyle[1]
        if kept:
            dashes = tuple(width * length for length in pattern)
            self._groups[-1][1].append(Shape(kept, color, width, dashes, fill, alpha))

    def dots(self, at: Vector, color: str, size: float, alpha: float = 1.0) -> None:
        if len(kept := _drawable(np.reshape(at, (-1, 2)))):
            self._groups[-1][1].append(Dots(kept, color, size, alpha))

    def words(
        self,
        x: float,
        y: float,
        text: str,
        color: str = INK,
        size: float = TEXT_SIZE,
        anchor: str = "start",
        bold: bool = False,
        upright: bool = True,
    ) -> None:
        self._groups[-1][1].append(Words(x, y, printable(text), color, size, anchor, bold, upright))

    def svg(self) -> bytes:
        """In whole tenths of a pixel, which are quick to write, to send and to read."""
        view = f"0 0 {_tenths(self.width)} {_tenths(self.height)}"
        parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}" '
            f'width="{self.width}" height="{self.height}" fill="none" stroke-linejoin="round" '
            f'font-family="{_FONT},Verdana,sans-serif">'
        ]
        for number, (outline, marks) in enumerate(self._groups):
            body = "".join(mark.svg() for mark in marks)
            if outline is not None and body:
                parts.append(
                    f'<clipPath id="c{number}"><path d="{_outline(outline)}z"/></clipPath>'
                )
                body = f'<g clip-path="url(#c{number})">{body}</g>'
            parts.append(body)
        return "".join([*parts, "</svg>"]).encode()

    def draw(self, renderer: RendererBase) -> None:
        figure: Any = self.figure
        if not self.get_visible():
            return
        shares = Affine2D().scale(1 / self.width, -1 / self.height).translate(0, 1)
        transform = shares + figure.transFigure
        clips = [
            None if outline is None else TransformedPath(_closed(outline), transform)
            for outline, _ in self._groups
        ]
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently")  # in a reader's names
            for clip, (_, marks) in zip(clips, self._groups, strict=True):
                for artist in (mark.artist() for mark in marks):
                    artist.set_figure(figure)
                    artist.set_transform(transform)
                    artist.set_clip_path(clip)
                    artist.draw(renderer)
        if any(clips):
            _LAST_CLIPS[renderer] = clips


def printable(text: str) -> str:
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


@lru_cache(1000)
def text_width(text: str, size: float = TEXT_SIZE, bold: bool = False) -> float:
    return size * sum(_letter_width(letter, bold) for letter in printable(text))


@lru_cache(1000)
def _letter_width(letter: str, bold: bool) -> float:
    def width(text: str) -> float:
        return text_to_path.get_text_width_height_descent(text, _font(1, bold), False)[0]

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return width(f"|{letter}|") - width("||")


def _font(size: float, bold: bool) -> FontProperties:
    return FontProperties(
        family=[_FONT], style="normal", weight="bold" if bold else "normal", size=size
    )


def _drawable(points: Vector) -> Vector:
    points = np.asarray(points, dtype=float)
    if not _on_the_page(points):
        points = points[np.isfinite(points).all(axis=1)].clip(-_FAR, _FAR)
    if len(points) < 16:
        return points
    # Iterates and paths crowd toward their limit, where one point to a pixel is enough.
    pixels, moved = np.rint(points) @ _ROW_AND_COLUMN, np.ones(len(points), dtype=bool)
    moved[1:] = pixels[1:] != pixels[:-1]
    return points[moved]


def _on_the_page(points: Vector) -> bool:
    return bool(abs(points).max(initial=0.0) < _FAR)


def _closed(points: Vector) -> Path:
    return Path(np.vstack([points, points[:1]]), closed=True)


def _tenths(length: float) -> str:
    return str(round(10 * length))


def _steps(points: Vector) -> tuple[int, ...]:
    """The first point, and then the way from each to the next, in tenths."""
    tenths = np.rint(10 * points).astype(int)
    tenths[1:] -= tenths[:-1]
    return tuple(tenths.ravel().tolist())


def _outline(points: Vector) -> str:
    return (("M%d %dl" + " %d" * (points.size - 2)) % _steps(points)).replace(" -", "-")


def _tinted(color: str, alpha: float) -> str:
    """As #RRGGBBAA. With `opacity`, the browser would draw a mark on a layer of its own."""
    return f"{color}{round(255 * alpha):02X}" if alpha < 1 else color
