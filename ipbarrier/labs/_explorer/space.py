"""How a problem is put on the page: its dimension, the variables drawn, and the window on them.

A place in the window is a vector of shares, each from 0 at `low` to 1 at `high`.
"""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import scipy.sparse as sp
from scipy.linalg import null_space
from scipy.optimize import linprog

from ... import Problem, solve
from ..._linalg.types import Vector
from . import shapes, walls

_LARGEST, _MOST_ENTRIES = 1000, 30_000  # past these, a move would take a second or more
MOST_STEPS = 300
_MOST_FACES = 120
_MARGIN = 0.11
_SNAPS = 150  # the most places for a wall or a corner, across the window


def require_small(problem: Any) -> Problem:
    if not isinstance(problem, Problem):
        raise ValueError(
            f"explore needs a Problem, or a function from n to one, not a {type(problem).__name__}."
            " Build one with linear_program, quadratic_program, convex_program or read_mps."
        )
    size = problem.n + problem.b_eq.size + problem.b_ub.size
    _require_at_most(size, _LARGEST, "variables and constraints")
    matrices = [A for A in (problem.A_eq, problem.A_ub, problem.Q) if A is not None]
    entries = sum(int((A != 0).sum()) for A in matrices)
    _require_at_most(entries, _MOST_ENTRIES, "nonzero entries in its matrices")
    return problem


def _require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise ValueError(
            f"This problem has {count:,} {what}. The explorer solves again at every move, so it "
            f"takes at most {limit:,}. For a still picture, use plots.overview(ipb.solve(problem))."
        )


class Space:
    """`view` is "polygon", "solid", "shadow", "graph", or "none" if there is nothing to draw."""

    def __init__(self, problem: Problem) -> None:
        self.problem = require_small(problem)
        self.best = solve(problem, max_iter=MOST_STEPS, progress=False)
        self.fixed = problem.lower == problem.upper
        self.walls, self._G, self._h = walls.listed(problem, self.fixed)
        self._point, self._directions, consistent = _flat(problem)
        self.dimension = self._directions.shape[1]
        first = self.best.trace[0].x if self.best.trace else problem.x0
        self._seen = [] if first is None or not np.isfinite(first).all() else [first]
        if self.best.success:
            self._seen.append(self.best.x)
        self.view = self._view() if consistent else "none"
        self.variables: list[int] = []
        self.low, self.high = np.zeros(2), np.ones(2)
        if self.view != "none":
            self.variables = self._variables()
            self.low, self.high = self._window()
        self.span = self.high - self.low

    def shares(self, x: Any) -> Vector:
        return np.asarray((np.asarray(x)[..., self.variables] - self.low) / self.span)

    def point(self, shares: Vector) -> Vector:
        """The x at a place in the window, for every view but the shadow."""
        return self._origin + (self.low + shares * self.span) @ self._basis.T

    @property
    def basis(self) -> Vector:
        """How x changes across the whole window, in a column for each of its axes."""
        return self._basis * self.span

    def in_shares(self, G: Vector, h: Vector) -> tuple[Vector, Vector]:
        G, h = self._in_variables(G, h)
        return G * self.span, h - G @ self.low

    def rounded(self, values: Any, sizes: Any) -> Vector:
        """To about a pixel, where the window is `sizes` wide, so that they are short to write."""
        pairs = np.broadcast(values, sizes)
        return np.array([round(float(v), 2 - math.floor(math.log10(s))) + 0.0 for v, s in pairs])

    def snapped(self, value: float, size: float) -> float:
        """To a round step of three or four pixels, where the window is `size` wide."""
        exponent = math.floor(math.log10(size / _SNAPS))
        step = next(m for m in (1, 2, 2.5, 5, 10) if m * 10.0**exponent >= size / _SNAPS)
        step *= 10.0**exponent
        return round(step * round(value / step), 1 - exponent) + 0.0

    @cached_property
    def faces(self) -> list[shapes.Face]:
        return shapes.faces(*self.in_shares(self._G, self._h))

    @cached_property
    def shadow(self) -> Vector:
        """The corners of the region's projection on the window."""
        sides = list(zip(self.low - self.span / 8, self.high + self.span / 8, strict=True))

        def farthest(direction: Vector) -> Vector | None:
            x = self._farthest(direction / self.span, sides)
            return None if x is None else self.shares(x)

        return shapes.hull(farthest)

    def _view(self) -> str:
        if self.dimension == 2:
            return "polygon"
        if not self._seen or not self.dimension:
            return "none"
        if self.dimension == 1:
            return "graph"
        return "solid" if self.dimension == 3 and len(self.walls) <= _MOST_FACES else "shadow"

    def _variables(self) -> list[int]:
        """The first that decide all the rest; for a shadow, two that move far, and separately."""
        order, wanted = np.arange(self.problem.n), self.dimension
        if self.view == "shadow":
            moved = abs(self._seen[-1] - self._seen[0])
            order, wanted = np.argsort(-np.round(moved / (moved.max() or 1), 3), kind="stable"), 2
        chosen: list[int] = []
        for least in (1e-3, 1e-12):
            for j in order.tolist():
                rows = self._directions[[*chosen, j]]
                if len(chosen) < wanted and np.linalg.svd(rows, compute_uv=False)[-1] > least:
                    chosen.append(j)
        return sorted(chosen)

    @cached_property
    def _basis(self) -> Vector:
        basis = self._directions @ np.linalg.inv(self._directions[self.variables])
        basis[self.variables] = np.eye(self.dimension)
        return np.asarray(basis)

    @cached_property
    def _origin(self) -> Vector:
        return self._point - self._basis @ self._point[self.variables]

    def _in_variables(self, G: Vector, h: Vector) -> tuple[Vector, Vector]:
        rows = G @ self._basis
        rows[abs(rows) <= 1e-13 * abs(G).sum(axis=1, keepdims=True) * self._noise] = 0
        return rows, h - G @ self._origin

    @cached_property
    def _noise(self) -> Vector:
        """The size of the terms that cancel in a wall's row; none do if there is no equality."""
        return abs(self._basis).max(axis=0) * (self.problem.n > self.dimension)

    def _window(self) -> tuple[Vector, Vector]:
        seen = [x[self.variables] for x in self._seen]
        if self.view == "polygon":
            corners, openings = _landmarks(*self._in_variables(self._G, self._h), bool(seen))
        else:
            corners, openings = self._extremes()
        points = np.array([*seen, *corners]).reshape(-1, len(self.variables))
        points = points if len(points) else np.zeros((1, 2))
        span = _sides(points)
        outward = [way / abs(way / span).max() for way in openings]
        points = np.vstack([points, *(points + 0.6 * way for way in outward)])
        if self.view == "polygon" and (low := self.unconstrained) is not None:
            near = abs(low - points.mean(axis=0)) < 1.3 * _sides(points)
            points = np.vstack([points, low]) if near.all() else points
        span = _sides(points)
        if span.max() < 2.2 * span.min():
            span[:] = span.max()
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        half = span * (0.5 + (_MARGIN if self.view != "solid" else 1e-3))
        return middle - half, middle + half

    @cached_property
    def unconstrained(self) -> Vector | None:
        """Where a quadratic f would be best in the plane if there were no walls."""
        if self.problem.kind != "quadratic":
            return None
        H = self._basis.T @ walls.dense(self.problem.hess(self._origin)) @ self._basis
        if not np.linalg.det(H) > 1e-9 * abs(H[0, 0] * H[1, 1]):
            return None
        return np.asarray(-np.linalg.solve(H, self.problem.jac(self._origin) @ self._basis))

    def _extremes(self) -> tuple[list[Vector], list[Vector]]:
        """The farthest points along each drawn variable, and the ways in which there is none."""
        sides = np.eye(len(self.variables))
        found = [(way, self._farthest(way)) for way in (*sides, *-sides)]
        corners = [x[self.variables] for _, x in found if x is not None]
        return corners, [way for way, x in found if x is None]

    def _farthest(self, way: Vector, sides: Any = ()) -> Vector | None:
        limits = self._limits.copy()
        for j, (low, high) in zip(self.variables, sides, strict=False):
            limits[j] = max(limits[j, 0], low), min(limits[j, 1], high)
        c = np.zeros(self.problem.n)
        c[self.variables] = -way / abs(way).max()
        return self._minimiser(c, limits)

    @cached_property
    def _limits(self) -> Vector:
        return np.column_stack([self.problem.lower, self.problem.upper])

    @cached_property
    def _minimiser(self) -> Callable[[Vector, Vector], Vector | None]:
        """HiGHS's tolerances are absolute, so it gets the region centred, and of unit size."""
        problem, centre = self.problem, self._seen[0]
        G, room = shapes.unit_rows(self._G, self._h - self._G @ centre)
        size = float(np.median(room[room > 0])) if (room > 0).any() else 1.0
        rows = problem.b_ub.size
        A_ub, b_ub = sp.csr_array(G[:rows]), room[:rows].clip(min=0) / size
        A_eq = sp.csr_array(shapes.unit_rows(walls.dense(problem.A_eq), problem.b_eq)[0])

        def minimiser(c: Vector, limits: Vector) -> Vector | None:
            bounds = (limits - centre[:, None]) / size
            found = linprog(c, A_ub, b_ub, A_eq, np.zeros(problem.b_eq.size), bounds)
            return centre + size * found.x if found.status == 0 else None

        return minimiser


def _flat(problem: Problem) -> tuple[Vector, Vector, bool]:
    """A point of the equalities, a basis of the directions within them, and whether they meet."""
    fixed = problem.lower == problem.upper
    A = np.vstack([walls.dense(problem.A_eq), np.eye(problem.n)[fixed]])
    if not len(A):
        return np.zeros(problem.n), np.eye(problem.n), True
    A, b = shapes.unit_rows(A, np.concatenate([problem.b_eq, problem.lower[fixed]]))
    A, b = A[A.any(axis=1)], b[A.any(axis=1)]
    if not len(A):
        return np.zeros(problem.n), np.eye(problem.n), True
    point = np.linalg.lstsq(A, b, rcond=1e-12)[0]
    consistent = abs(A @ point - b).max() <= 1e-8 * abs(b).max()
    return point, null_space(A, rcond=1e-12), bool(consistent)


def _landmarks(G: Vector, h: Vector, feasible: bool) -> tuple[list[Vector], list[Vector]]:
    """A polygon's corners, and the directions of its open edges. If it is empty, the crossings."""
    slanted = abs(G[G.all(axis=1)])
    units = 1 / np.median(slanted, axis=0) if len(slanted) else np.ones(2)
    G, h = shapes.unit_rows(G * units, h)
    G, h = G[G.any(axis=1)], h[G.any(axis=1)]
    if not feasible:
        pairs = map(list, combinations(range(min(len(h), 14)), 2))
        crossings = [np.linalg.solve(G[p], h[p]) for p in pairs if abs(np.linalg.det(G[p])) > 0.05]
        return [point * units for point in crossings or G * h[:, None]], []
    ends, touches = shapes.edges(G, h)
    finite = np.isfinite(ends).all(axis=2)
    along = G[:, None, ::-1] * (-1, 1) * np.array([[-1], [1]])
    corners = ends[finite & touches[:, None]]
    corners = corners if len(corners) else (G * h[:, None])[touches]
    return list(corners * units), list(along[~finite & touches[:, None]] * units)


def _sides(points: Vector) -> Vector:
    """The sides of the box around the points, with a sensible length for one that has none."""
    span, size = np.ptp(points, axis=0), abs(points).max(axis=0)
    thin = (span <= 1e-11 * size) | (span <= 1e-13 * span.max())
    return np.where(thin, span[~thin].max(initial=0.0) or size.max() or 1.0, span)
