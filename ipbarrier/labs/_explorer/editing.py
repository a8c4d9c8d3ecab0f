"""What dragging a wall or a corner, and adding or removing a wall, does to a plane problem."""

import numpy as np

from ..._linalg.types import Vector
from . import walls
from .scene import Edit
from .space import Space
from .survey import Survey
from .walls import Wall


def movable(survey: Survey, wall: Wall) -> bool:
    """The bounds of a general f stay, since it may not be defined past them."""
    return wall.kind == "ub" or survey.problem.kind != "convex"


def shifted(survey: Survey, edit: Edit, index: int, place: Vector) -> Edit:
    """A wall moved parallel to itself until it passes through a place."""
    space, wall, row = survey.space, survey.walls[index], survey.G[index]
    limit = space.snapped(float(row @ space.point(place)), abs(row @ space.basis).max())
    return Edit(edit.key, walls.with_limit(edit.problem, wall, limit), wall)


def cornered(
    survey: Survey, edit: Edit, pair: tuple[int, int], corner: Vector, place: Vector
) -> Edit:
    """Two walls turned about their far ends, so that they meet at a place, not at `corner`."""
    problem, touched, region, space = edit.problem, None, survey.region, survey.space
    snapped = map(space.snapped, (space.low + place * space.span).tolist(), space.span)
    place = (np.fromiter(snapped, float) - space.low) / space.span
    for index in pair:
        far = max(region.ends[index], key=lambda end: float(np.linalg.norm(end - corner)))
        if np.linalg.norm(place - far) < 0.01:
            return edit
        before, after = corner - far, place - far
        side = np.sign(region.G[index] @ (before[1], -before[0]))
        row, limit = _through(space, side * np.array([after[1], -after[0]]), place)
        problem, touched = walls.with_row(problem, row, limit, survey.walls[index])
    return Edit(edit.key, problem, touched)


def added(survey: Survey, edit: Edit) -> Edit:
    """A new wall that cuts off the optimum if that is on the boundary, or else a far corner."""
    space, region, best = survey.space, survey.region, survey.best
    centre, corner = np.full(2, 0.5), np.full(2, 0.9)
    if len(region.corners) > 1:
        centre = region.centre
        corner = max(region.corners, key=lambda point: float(np.linalg.norm(point - centre)))
        if best.success and region.clearance(space.shares(best.x)) < 1e-3:
            optimum = space.shares(best.x)
            corner = optimum if np.linalg.norm(optimum - centre) > 0.01 else corner
    row, limit = _through(space, corner - centre, centre + 0.75 * (corner - centre))
    return Edit(edit.key, *walls.with_row(edit.problem, row, limit))


def removed(survey: Survey, edit: Edit) -> Edit:
    """Without the wall that was moved last, or else the last inequality, or else the last bound."""
    free = [wall for wall in survey.walls if movable(survey, wall)]
    rows = [wall for wall in free if wall.kind == "ub"]
    if not free:
        raise ValueError("There is no wall left that can be removed.")
    return Edit(edit.key, walls.without(edit.problem, edit.touched or (rows or free)[-1]), None)


def _through(space: Space, normal: Vector, place: Vector) -> tuple[Vector, float]:
    """The wall with this normal in the window, with few digits, and 1 as its largest entry."""
    entries = normal / space.span
    entries /= abs(entries).max()
    size = abs(entries * space.span).max()
    row = np.zeros(space.problem.n)
    row[space.variables] = space.rounded(entries, size / space.span)
    return row, float(space.rounded(row @ space.point(place), size)[0])
