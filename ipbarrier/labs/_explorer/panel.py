"""A panel of the sketch: its limits, its axes, and marks in the course's style."""

import math
import textwrap
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.markers import MarkerStyle

from ..._linalg.types import Vector
from ...plots._style import GREY, INK, Style
from .sketch import POINT, Sketch, text_width

GRID = "#E9E9E9"
_SMALL = 13  # pixels, for ticks and notes
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Ticks = list[tuple[float, str]]


class Box(NamedTuple):
    left: float
    top: float
    width: float
    height: float


class Panel:
    """Maps the rectangle from `low` to `high` on to its box."""

    def __init__(self, sketch: Sketch, box: Box, low: Any = (0, 0), high: Any = (1, 1)) -> None:
        self.sketch, self.box = sketch, box
        self.low, self.high = np.array(low, dtype=float), np.array(high, dtype=float)
        self._corner = np.array([box.left, box.top + box.height])
        self._scale = np.array([box.width, -box.height]) / (self.high - self.low)

    def pixels(self, points: Any) -> Vector:
        return self._corner + (np.asarray(points) - self.low) * self._scale

    def clip(self, margin: float = 0) -> None:
        left, top, width, height = self.box
        xs, ys = (left - margin, left + width + margin), (top - margin, top + height + margin)
        self.sketch.clip(np.array([(xs[i], ys[j]) for i, j in [(0, 0), (1, 0), (1, 1), (0, 1)]]))

    def title(self, text: str, note: str = "") -> None:
        left, top, width, _ = self.box
        self.sketch.clip(None)
        self.sketch.words(left, top - 29, shortened(text, width + 30, 15, True), size=15, bold=True)
        self.sketch.words(left, top - 10, shortened(note, width + 40, _SMALL), GREY, _SMALL)

    def axes(self, xs: Ticks, ys: Ticks, xlabel: str, ylabel: str, grid: bool = True) -> None:
        """Ticks are given as places and their texts."""
        sketch, (left, top, width, height) = self.sketch, self.box
        right, bottom = left + width, top + height
        (x0, y0), (x_scale, y_scale) = self.low.tolist(), self._scale.tolist()
        across = [(left + (x - x0) * x_scale, text) for x, text in xs]
        up = [(bottom + (y - y0) * y_scale, text) for y, text in ys]
        sketch.clip(None)
        if grid:
            sketch.shape(np.array([[(left, y), (right, y)] for y, _ in up]), GRID)
        marks = [[(x, bottom), (x, bottom + 4)] for x, _ in across]
        marks += [[(left - 4, y), (left, y)] for y, _ in up]
        marks += [[(left, top), (left, bottom)], [(left, bottom), (right, bottom)]]
        sketch.shape(np.array(marks), GREY)
        for x, text in across:
            if text:
                sketch.words(x, bottom + 18, text, size=_SMALL, anchor="middle")
        for y, text in up:
            sketch.words(left - 7, y + 4, text, size=_SMALL, anchor="end")
        if xlabel:
            sketch.words(left + width / 2, bottom + 36, shortened(xlabel, width), anchor="middle")
        label = shortened(ylabel, height)
        sketch.words(left - 50, top + height / 2, label, anchor="middle", upright=False)

    def curve(self, look: Style, points: Any, alpha: float = 1.0) -> None:
        width = look.linewidth * POINT
        self.sketch.shape([self.pixels(points)], look.color, width, look.linestyle, alpha=alpha)

    def marker(self, look: Style, point: Any, size: float = 11) -> None:
        marker(self.sketch, look, self.pixels(point), size)

    def arrow(self, tail: Any, head: Any, color: str, width: float = 2) -> None:
        start, tip = self.pixels(tail), self.pixels(head)
        if (length := math.dist(start, tip)) > 1:
            along = (tip - start) / length * min(5 * width, length)
            side = 0.42 * along[::-1] * (1, -1)
            self.sketch.shape([np.array([start, tip - along])], color, width)
            self.sketch.shape([np.array([tip, tip - along + side, tip - along - side])], fill=color)

    def say(self, heading: str, text: str) -> None:
        """Words in place of a picture."""
        left, top, width, height = self.box
        self.title(heading)
        letters = int(width / 8.6)
        lines = [line for part in text.split("\n") for line in textwrap.wrap(part, letters) or [""]]
        for row, line in enumerate(lines[: int(height / 23)]):
            self.sketch.words(left, top + 14 + 23 * row, line, size=15)


def marker(sketch: Sketch, look: Style, pixel: Vector, size: float) -> None:
    if look.marker == "o":
        sketch.dots(pixel, INK, size + 1)
        sketch.dots(pixel, look.color, size - 1)
    else:
        size *= 1.8 if look.marker == "*" else 0.9
        sketch.shape([pixel + size * _outline(look.marker)], INK, fill=look.color)


@cache
def _outline(name: str) -> Vector:
    style = MarkerStyle(name)
    return np.asarray(style.get_path().transformed(style.get_transform()).vertices)[:-1] * (1, -1)


def shortened(text: str, room: float, size: float = 14, bold: bool = False) -> str:
    text = text[:200]
    while text_width(text, size, bold) > room:
        text = text[:-2] + "…"
    return text


def number(value: float, digits: int = 3) -> str:
    """With a true minus sign, and powers of ten written as such."""
    if not math.isfinite(value):
        return "unknown" if math.isnan(value) else "∞" if value > 0 else "−∞"
    text = f"{value + 0.0:.{digits}g}"
    if 1 <= abs(value) < 1e5 and "e" in text:
        text = f"{float(text):.0f}"
    mantissa, _, exponent = text.partition("e")
    if exponent:
        power = "10" + str(int(exponent)).translate(_SUPERSCRIPTS)
        text = mantissa[:-1] + power if mantissa in ("1", "-1") else f"{mantissa}×{power}"
    return text.replace("-", "−")


def round_values(low: float, high: float, most: int = 5) -> list[float]:
    """At most about `most` multiples of 1, 2 or 5 times a power of ten."""
    rough = (high - low) / most
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(m * power for m in (1, 2, 5, 10) if m * power >= rough * (1 - 1e-9))
    return [i * step for i in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]


def linear_ticks(low: float, high: float, label: str, most: int = 5) -> tuple[Ticks, str]:
    """Short ticks at any scale. The label says what was taken out of them."""
    values = round_values(low, high, most)
    origin = values[0] if max(abs(low), abs(high)) > 300 * (high - low) else 0.0
    if origin:
        label += f" {'−' if origin > 0 else '+'} {number(abs(origin), 14)}"
    exponent = math.floor(math.log10(max(abs(low - origin), abs(high - origin))))
    unit = 1.0 if -1 <= exponent <= 3 else 10.0**exponent
    if unit != 1:
        label += f", in units of {number(unit)}"
    return [(value, number(round((value - origin) / unit, 4), 5)) for value in values], label


def decade_ticks(low: float, high: float, most: int = 5) -> Ticks:
    """For an axis that holds logarithms."""
    stride = max(1, math.ceil((high - low) / most))
    powers = range(math.ceil(low / stride) * stride, math.floor(high) + 1, stride)
    return [
        (p, number(10.0**p) if abs(p) < 2 else "10" + str(p).translate(_SUPERSCRIPTS))
        for p in powers
    ]


class Legend:
    """One row under the panels. Each label enters once."""

    def __init__(self) -> None:
        self._entries: dict[str, tuple[Style, bool]] = {}

    def add(self, look: Style, point: bool = False) -> Style:
        self._entries.setdefault(look.label, (look, point))
        return look

    def draw(self, sketch: Sketch) -> None:
        keys = [22 if point else 36 for _, point in self._entries.values()]
        words = [text_width(label) + 18 for label in self._entries]
        shrink = min(1.0, (sketch.width - 10) / (sum(keys) + sum(words) + 1))
        x, y = (sketch.width - shrink * (sum(keys) + sum(words) - 18)) / 2, sketch.height - 11
        sketch.clip(None)
        for (look, point), key, word in zip(self._entries.values(), keys, words, strict=True):
            if point:
                marker(sketch, look, np.array([x + 8 * shrink, y]), 10)
            else:
                ends = np.array([(x, y), (x + (key - 6) * shrink, y)])
                sketch.shape([ends], look.color, look.linewidth * POINT, look.linestyle)
            sketch.words(x + key * shrink, y + 5, look.label, size=round(14 * shrink, 1))
            x += (key + word) * shrink
