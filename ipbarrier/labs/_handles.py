"""What the pointer can drag in a frame, and which values a drag gives the controls.

A place in the picture is two shares, of its width and its height, from its top left corner.
"""

from collections.abc import Callable, Mapping
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D, Transform
from numpy.typing import ArrayLike

from ._inputs import Control

Values = dict[str, Any]

# Where a hand's next step may end, likeliest first, in units of its recent ones. i is sideways.
_NEXT_STEPS = np.array([1, 0.65, 1.35, 1 + 0.3j, 1 - 0.3j])


class Chart:
    """Where a panel and its data lie in the picture, with the limits that it has at this moment."""

    def __init__(self, ax: Axes) -> None:
        ax.apply_aspect()
        self.pixels = np.array(ax.figure.bbox.size)
        to_shares = Affine2D().scale(1 / self.pixels[0], -1 / self.pixels[1]).translate(0, 1)
        self.to_picture = cast(Transform, ax.transData.frozen()) + to_shares
        (left, bottom), (right, top) = to_shares.transform(ax.bbox.get_points()).tolist()
        self.box = left, top, right, bottom


class Handle:
    """A point, a line or a whole panel. It keeps the limits that its panel had in its frame."""

    kind: str

    def __init__(
        self, label: str, controls: Mapping[str, Control], at: ArrayLike, chart: Chart
    ) -> None:
        self.label, self.controls, self.box = label, tuple(controls), chart.box
        self._positions = [control.values for control in controls.values()]
        self.chart = chart
        self.at = chart.to_picture.transform(np.asarray(at, dtype=float).reshape(-1, 2))

    def in_picture(self, points: ArrayLike) -> np.ndarray:
        """The places of points in data coordinates, which lie along the last axis."""
        points = np.asarray(points, dtype=float)
        return self.chart.to_picture.transform(points.reshape(-1, 2)).reshape(points.shape)

    def dragged(self, start: ArrayLike, end: ArrayLike, values: Values) -> Values:
        """The controls to set after a drag between two places, begun at these values."""
        raise NotImplementedError

    def for_browser(self) -> dict[str, Any]:
        at = self.at[np.isfinite(self.at).all(axis=1)].round(4).tolist()
        return {"label": self.label, "kind": self.kind, "at": at, "box": self.box}


class GridHandle(Handle):
    """A point that goes to the nearest of the places that its controls can give it."""

    kind = "grid"

    def __init__(
        self,
        label: str,
        controls: Mapping[str, Control],
        at: ArrayLike,
        place: Callable[..., Any],
        chart: Chart,
    ) -> None:
        super().__init__(label, controls, at, chart)
        self._place = place
        self._grid: np.ndarray | None = None

    def grid(self) -> np.ndarray:
        """The place for each position of the controls; NaN if it is barred or out of view."""
        if self._grid is None:
            mesh = np.meshgrid(*self._positions, indexing="ij")
            x, y, _ = np.broadcast_arrays(*self._place(*mesh), mesh[0])
            places = self.in_picture(np.stack([x, y], axis=-1))
            low, high = np.reshape(self.box, (2, 2))
            places[~((low - 1e-9 <= places) & (places <= high + 1e-9)).all(axis=-1)] = np.nan
            self._grid = places
        return self._grid

    def dragged(self, start: ArrayLike, end: ArrayLike, values: Values) -> Values:
        across, down = np.moveaxis(self.grid(), -1, 0)
        (x, y), (width, height) = np.asarray(end), self.chart.pixels
        distances = ((across - x) * width) ** 2 + ((down - y) * height) ** 2
        if np.isnan(distances).all():
            return {}
        node = np.unravel_index(np.nanargmin(distances), distances.shape)
        return {n: p[i] for n, p, i in zip(self.controls, self._positions, node, strict=True)}


class FreeHandle(Handle):
    """A point or a line whose own function says what a drag does."""

    kind = "free"

    def __init__(
        self, label: str, at: ArrayLike, move: Callable[[float, float], Values], chart: Chart
    ) -> None:
        super().__init__(label, {}, at, chart)
        self._move = move

    def dragged(self, start: ArrayLike, end: ArrayLike, values: Values) -> Values:
        within = np.clip(end, self.box[:2], self.box[2:])
        return self._move(*self.chart.to_picture.inverted().transform(within).tolist())


class TurnHandle(Handle):
    """A panel that turns: across it is the whole of one slider, and down it of another."""

    kind = "turn"

    def __init__(self, controls: Mapping[str, Control], chart: Chart) -> None:
        super().__init__("turn", controls, [], chart)

    def dragged(self, start: ArrayLike, end: ArrayLike, values: Values) -> Values:
        left, top, right, bottom = self.box
        shares = np.subtract(end, start) / [left - right, bottom - top]
        moved = {}
        for axis, (name, positions) in enumerate(zip(self.controls, self._positions, strict=True)):
            count = len(positions)
            index = positions.index(values[name]) + round(shares[axis] * count)
            moved[name] = positions[min(max(index, 0), count - 1) if axis else index % count]
        return moved


class Drag:
    """A handle in the reader's hand, taken hold of at ``start`` with the controls at ``values``."""

    def __init__(self, handle: Handle, start: ArrayLike, values: Values) -> None:
        self._handle, self._start, self._values = handle, start, values
        self._now, self._step = np.asarray(start, dtype=float), 0j
        self.latest: Values = {}  # where it last left the controls

    def values_at(self, end: ArrayLike) -> Values:
        return self._handle.dragged(self._start, end, self._values)

    def reached(self, end: ArrayLike, values: Values) -> None:
        step = complex(*(end - self._now) * self._handle.chart.pixels)
        self._step = (self._step + step) / 2 if self._step else step  # a hand is unsteady
        self._now, self.latest = np.asarray(end, dtype=float), values

    def foreseen(self) -> list[Values]:
        """The values that it may give next, if the hand goes on much as it has."""
        pixels, steps = self._handle.chart.pixels, self._step * _NEXT_STEPS
        ends = self._now + np.column_stack([steps.real, steps.imag]) / pixels
        return [self.values_at(end) for end in ends]
