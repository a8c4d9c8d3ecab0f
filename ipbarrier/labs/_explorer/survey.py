"""What is known of a problem before a method runs on it: region, optimum, paths, contours."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from contourpy import contour_generator
from scipy.interpolate import CubicSpline

from ... import Problem, Result, central_path, solve
from ..._linalg.types import Vector
from ..._solver.centres import centres
from . import shapes, walls
from .objective import tidy
from .space import MOST_STEPS, Space

_BANDS = 9
_HIGHEST, _SPACING = 6, 0.3  # the path's first r, in units of f's range, and its ratio to the next
_CENTRES = 18  # the last is then as close to the optimum as _TOLERANCE asks
_TOLERANCE = 1e-7


class Path(NamedTuple):
    rs: Vector
    spline: CubicSpline  # x against -ln r

    def points(self) -> Vector:
        knots = -np.log(self.rs)
        places = np.interp(np.arange(0, len(knots) - 0.9, 1 / 6), np.arange(len(knots)), knots)
        return np.asarray(self.spline(places))

    def at(self, r: float) -> Vector:
        return np.asarray(self.spline(-np.log(np.clip(r, self.rs[-1], self.rs[0]))))


class Survey:
    """`problem` is the space's own, or that with its walls or its objective changed."""

    def __init__(self, space: Space, problem: Problem) -> None:
        self.space, self.problem = space, problem
        self.walls, self.G, self.h = walls.listed(problem, space.fixed)
        self._paths: dict[str, Path | None] = {}

    @cached_property
    def region(self) -> shapes.Polygon:
        return shapes.polygon(*self.space.in_shares(self.G, self.h))

    @cached_property
    def roomy(self) -> bool:
        """Whether this is a polygon with an interior in view, where a start can be put."""
        if self.space.view != "polygon" or len(self.region.corners) < 3:
            return False
        return bool(self.region.clearance(self.region.centre) > 1e-7)

    @cached_property
    def inside(self) -> Vector | None:
        """A strictly feasible point, if one is at hand."""
        return tidy(self.space.point(self.region.centre)) if self.roomy else None

    @cached_property
    def best(self) -> Result:
        if self.problem is self.space.problem:
            return self.space.best
        if self.roomy and (result := self._from_the_last_centre() or self._followed).success:
            return result  # which spares a drag one solve
        return _solved(self.problem, self.inside)

    def _from_the_last_centre(self) -> Result | None:
        if self._centres:
            rs, xs = self._centres
            with suppress(ValueError):  # rounding has put it on a wall
                return _solved(self.problem, xs[-1], r=rs[-1], tol=_TOLERANCE)
        return None

    @cached_property
    def home(self) -> Vector:
        """The place of the problem's own start, or else of one well off the central path."""
        if self.problem.x0 is not None or not self.roomy:
            return self.space.shares(self.problem.x0) if self.roomy else np.full(2, 0.5)
        centre, corners = self.region.centre, self.region.corners
        if not self.best.success:
            return centre
        away, (across, up) = corners - centre, self.space.shares(self.best.x) - centre
        merit = abs(away @ (up, -across)) - 0.7 * away @ (across, up) + 1e-3 * (away**2).sum(axis=1)
        return np.asarray(centre + 0.75 * away[np.argmax(merit)])

    def start(self, place: Vector) -> Vector | None:
        """The x at a place, pulled inside if the walls have shut it out."""
        if not self.roomy:
            return self.problem.x0 if self.problem is self.space.problem else None
        space, region, own = self.space, self.region, self.space.problem.x0
        if region.clearance(place) <= 1e-12:
            place = region.pulled_in(place, 0.93)
        elif own is not None and (space.shares(own) == place).all():
            return own
        short = (space.rounded(space.low + place * space.span, space.span) - space.low) / space.span
        x = space.point(short if region.clearance(short) > 1e-9 else place)
        return tidy(np.where(abs(x) < 1e-14 * abs(space.basis).sum(axis=1), 0.0, x))

    @cached_property
    def excess(self) -> float:
        """How much f varies over the region, which is the scale of r."""
        if self.roomy:
            some = self.region.corners[:: 1 + len(self.region.corners) // 8]
            points = list(self.space.point(self.region.pulled_in(some, 0.9)))
        elif self.best.success:
            points = [self.best.trace[0].x, self.best.x]
        else:
            return 1.0
        rise = float(np.ptp([self.problem.fun(x) for x in points]))
        size = float(abs(self.problem.jac(points[0])) @ abs(points[0]))
        return rise if 1e-12 * size < rise < np.inf else size or 1.0

    @property
    def typical_r(self) -> float:
        """To one digit, an r whose centre is well inside the region, yet drawn to the optimum."""
        r = self.excess / min(len(self.walls) + 2, 20)
        if self.roomy and abs(self.region.corners - 0.5).max() > 0.499:
            r /= 3  # an open region's centres soon leave the window
        return float(f"{r:.1g}")

    def path(self, method: str = "log-barrier") -> Path | None:
        """A method's centres x(r), joined smoothly. None if there are none."""
        if method not in self._paths:
            path = None
            if self.best.success and self.space.view != "none":
                with suppress(ValueError), np.errstate(all="ignore"):
                    path = self._path(method)
            self._paths[method] = path
        return self._paths[method]

    def _path(self, method: str) -> Path:
        if method == "log-barrier" and self._centres:
            rs, xs = self._centres
        elif method == "log-barrier":
            trace = self._followed.trace
            centred = np.flatnonzero(np.diff(trace.r, prepend=_HIGHEST * self.excess) < 0)
            rs, xs = trace.r[centred] / _SPACING, trace.x[centred]
        else:
            highest, lowest = _HIGHEST * self.excess, 1e-5 * self.excess
            if method == "inverse-barrier":
                highest, lowest = 1, min(0.01, np.sqrt(lowest))
            rs = np.geomspace(highest, lowest, 16)
            xs = central_path(replace(self.problem, x0=self.inside), rs, method=method)
        return Path(rs, CubicSpline(-np.log(rs), xs))

    @cached_property
    def _centres(self) -> tuple[Vector, Vector] | None:
        """Falling r, and each x(r), where they can all be found at once."""
        if not self.roomy or self.problem.kind == "convex":
            return None
        rs, region = _HIGHEST * self.excess * _SPACING ** np.arange(_CENTRES), self.region
        places = centres(*self._in_window, region.G, region.h, region.centre, rs)
        return None if places is None else (rs, self.space.point(places))

    @cached_property
    def _followed(self) -> Result:
        """A solve that lowers r only within a pixel or so of x(r).

        It gives the path and the optimum in about half the time that exact centres would take.
        """
        x0, r = self.inside if self.roomy else self.problem.x0, _HIGHEST * self.excess
        return _solved(self.problem, x0, r=r, omega=_SPACING, centred=0.01, tol=_TOLERANCE)

    @cached_property
    def _in_window(self) -> tuple[Vector, Vector]:
        """Q and c of a quadratic f as a function of the place, or of -f if it is maximised."""
        problem, basis, corner = self.problem, self.space.basis, self.space.point(np.zeros(2))
        sign = -1 if problem.maximize else 1
        return sign * basis.T @ (problem.hess(corner) @ basis), sign * problem.jac(corner) @ basis

    @cached_property
    def bands(self) -> list[list[Vector]]:
        """Nested sets on which f is ever better, each as polygons in the window."""
        problem = self.problem
        if problem.kind == "convex" and not self.roomy:
            return []
        side = np.linspace(-0.02, 1.02, {"linear": 2, "quadratic": 30}.get(problem.kind, 20))
        places = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
        values = self._values(places)
        within = values
        if len(self.region.corners) > 2:
            corners = self._values(self.region.corners)
            within = np.append(corners, values[self.region.clearance(places) > 0])
        low, high = within.min(), within.max()
        if not (np.isfinite(values).all() and high - low > 1e-12 * abs(high)):
            return []
        shares = np.arange(1, _BANDS + 1) / (_BANDS + 1)
        levels = low + (high - low) * (shares if problem.kind == "linear" else shares**1.5)
        grid = contour_generator(side, side, values.reshape(len(side), -1), fill_type="OuterOffset")
        floor = values.min() - (high - low)
        return [[np.asarray(ring) for ring in grid.filled(floor, level)[0]] for level in levels]

    def _values(self, places: Vector) -> Vector:
        """f, or -f if it is maximised, less a constant."""
        problem, space = self.problem, self.space
        if problem.kind == "convex":  # which may not be defined outside
            points = space.point(self.region.pulled_in(places, 0.999))
            return np.array([problem.fun(x) for x in points])
        Q, c = self._in_window
        return np.asarray(((c + 0.5 * places @ Q) * places).sum(axis=1))


def _solved(problem: Problem, x0: Vector | None, **settings: Any) -> Result:
    return solve(replace(problem, x0=x0), **settings, max_iter=MOST_STEPS, progress=False)
