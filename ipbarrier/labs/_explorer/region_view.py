"""The left panel: the region, the central path and the iterates, in any dimension."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..._linalg.types import Vector
from ...plots._style import FEASIBLE_FILL, GREY, INK, PALE, STYLES, Style
from . import shapes
from .explaining import ray
from .farkas import blamed
from .objective import DIAL
from .panel import Box, Legend, Panel, linear_ticks, number
from .scene import Scene
from .sketch import Sketch
from .walls import variable_name

BOX = Box(68, 46, 364, 364)
_SHADE, _ALARM, _EDGE = "#4477AA", "#CC3311", "#44546A"
_START = Style("start", "#FFFFFF")

Place = Callable[[Any], Vector]  # from points x to the panel


def draw_region(
    sketch: Sketch, legend: Legend, scene: Scene, k: int, values: Mapping[str, Any]
) -> None:
    panel, view = Panel(sketch, BOX), scene.space.view
    if view == "none":
        empty = scene.survey.best.status == "infeasible"
        what = "The region is empty." if empty else "The region is a single point."
        panel.say(
            "The region", what if empty or not scene.space.dimension else "No point is known."
        )
        return
    if view == "polygon":
        place = _polygon(panel, legend, scene, values)
    elif view == "solid":
        place = _solid(panel, scene, values["azimuth"], values["elevation"])
    else:
        place = _shadow(panel, scene) if view == "shadow" else _graph(panel, scene)
    if scene.solvable:
        _paths(panel, legend, scene, place, values["r"])
        _iterates(panel, legend, scene, place, k)
        if scene.survey.best.success:
            panel.marker(legend.add(STYLES["optimum"], point=True), place(scene.survey.best.x))
        _present_step(panel, legend, scene, place, k)
    elif (escape := ray(scene.survey.best)) is not None:
        tail = escape[0] if scene.start is None else scene.start
        reach = abs(escape[1][scene.space.variables] / scene.space.span).max()
        if reach:
            head = place(tail + 0.3 * escape[1] / reach)
            panel.arrow(place(tail), head, legend.add(Style("the ray", _ALARM)).color, 3)
            panel.marker(_START, place(tail))


def _polygon(panel: Panel, legend: Legend, scene: Scene, values: Mapping[str, Any]) -> Place:
    sketch, survey, region = panel.sketch, scene.survey, scene.survey.region
    panel.title("The region", "drag the start, the objective or, in Jupyter, the walls")
    _axes(panel, scene)
    outline = panel.pixels(region.corners)
    panel.clip()
    sketch.shape([outline], fill=FEASIBLE_FILL)
    bands = [[panel.pixels(ring) for ring in band] for band in survey.bands]
    if len(outline) > 2:
        sketch.clip(outline)
        for band in bands:
            sketch.shape(band, fill=_SHADE, alpha=0.048)
    panel.clip()

    lines, guilty = shapes.chords(region.G, region.h), blamed(survey)
    idle = ~region.touches & ~guilty if len(outline) else ~guilty
    sketch.shape(panel.pixels(lines[idle]), PALE, 1.5, "--" if len(outline) else "-")
    sketch.shape(panel.pixels(region.ends[region.touches]), _EDGE, 2)
    for index in np.flatnonzero(guilty).tolist():
        strip = np.vstack([lines[index], lines[index, ::-1] - 0.05 * region.G[index]])
        sketch.shape([panel.pixels(strip)], fill=_ALARM, alpha=0.15)
        panel.curve(
            legend.add(Style("walls in conflict, each shaded on the side that it allows", _ALARM)),
            lines[index],
        )
    if scene.edit.touched in survey.walls:
        index = survey.walls.index(scene.edit.touched)
        sketch.shape([panel.pixels(lines[index])], _EDGE, 1, ":")
        if region.touches[index]:
            sketch.shape([panel.pixels(region.ends[index])], INK, 4)
    _objective(panel, legend, scene, values)
    return scene.space.shares


def _objective(panel: Panel, legend: Legend, scene: Scene, values: Mapping[str, Any]) -> None:
    aim, sketch = scene.original.aim, panel.sketch
    assert aim
    if aim.target is not None:
        look = legend.add(Style("best f with no walls", _SHADE, marker="P"), point=True)
        panel.marker(look, aim.target_at(values["target_across"], values["target_up"]), 13)
        return
    hub = panel.pixels(aim.dial)
    sketch.dots(hub, PALE, 2 * DIAL * BOX.width + 2)
    sketch.dots(hub, "#FFFFFF", 2 * DIAL * BOX.width)
    if aim.level and not values["angle"]:
        return
    heading = DIAL * aim.heading(values["angle"])
    panel.arrow(aim.dial - 0.5 * heading, aim.dial + heading, _SHADE, 3)
    legend.add(Style("where f improves", _SHADE, marker=">"), point=True)


def _shadow(panel: Panel, scene: Scene) -> Place:
    space = scene.space
    panel.title("A shadow of the region", f"its {space.dimension} dimensions, projected on 2")
    _axes(panel, scene)
    panel.clip()
    panel.sketch.shape([panel.pixels(space.shadow)], _EDGE, 1.5, fill=FEASIBLE_FILL)
    return space.shares


def _solid(panel: Panel, scene: Scene, azimuth: float, elevation: float) -> Place:
    sketch, space = panel.sketch, scene.space
    a, e = math.radians(azimuth), math.radians(elevation)
    toward = np.array([math.cos(e) * math.cos(a), math.cos(e) * math.sin(a), math.sin(e)])
    right = np.array([-math.sin(a), math.cos(a), 0])
    camera = np.column_stack([right, np.cross(toward, right)])
    corners = np.vstack([face.corners for face in space.faces] or [np.eye(3)])
    middle = (corners.min(axis=0) + corners.max(axis=0)) / 2
    zoom = 0.53 / np.linalg.norm(corners - middle, axis=1).max()

    def seen(shares: Vector) -> Vector:
        return np.asarray(0.5 + zoom * (shares - middle) @ camera - (0.02, 0.04))

    is_open = any(face.wall is None for face in space.faces)
    panel.title("The region", "drag to turn it" + "; it goes on past the dotted edges" * is_open)
    panel.clip(40)
    walls = [face for face in space.faces if face.wall is not None]
    for face in sorted(walls, key=lambda face: float(face.normal @ toward)):
        outline = panel.pixels(seen(np.vstack([face.corners, face.corners[:1]])))
        if face.normal @ toward < 0:
            lit = abs(face.normal @ (0.45 * right + (0, 0, 0.85)))
            sketch.shape([outline], fill=_SHADE, alpha=round(0.3 - 0.22 * lit, 2))
        ends = np.stack([face.corners, np.roll(face.corners, -1, axis=0)], axis=1)
        cut = is_open & (abs(ends.mean(axis=1) - 0.5).max(axis=1) > 0.5 - 1e-6)
        color, width = (PALE, 1.2) if face.normal @ toward < 0 else (_EDGE, 1.6)
        sketch.shape(panel.pixels(seen(ends[~cut])), color, width)
        sketch.shape(panel.pixels(seen(ends[cut])), GREY, 1.2, ":")

    hub = np.array([-0.05, -0.01])
    for way, variable in zip(camera, space.variables, strict=True):
        panel.arrow(hub, hub + 0.08 * way, GREY, 1.3)
        x, y = panel.pixels(hub + 0.11 * way)
        name = variable_name(space.problem, variable)[:8]
        sketch.words(max(x, 4.5 * len(name)), y + 5, name, anchor="middle")
    sides = zip(space.variables, space.low, space.high, strict=True)
    for row, (variable, low, high) in enumerate(sides):
        ends = space.rounded([low, high], 10 * (high - low))
        text = f"{variable_name(space.problem, variable)[:12]}: {number(ends[0], 8)} to "
        corner = BOX.left + BOX.width + 10, BOX.top + BOX.height + 16 * row + 4
        sketch.words(*corner, text + number(ends[1], 8), GREY, 12, "end")
    return lambda x: seen(space.shares(x))


def _graph(panel: Panel, scene: Scene) -> Place:
    """f over a segment or a half-line."""
    space, problem = scene.space, scene.survey.problem
    G, h = space.in_shares(scene.survey.G, scene.survey.h)
    segment = shapes.polygon(np.column_stack([G, 0 * h]), h).corners[:, 0]
    shares = np.linspace(segment.min(initial=1), segment.max(initial=0), 61)
    shares += 1e-6 * (shares.mean() - shares)
    values = np.array([problem.fun(x) for x in space.point(shares[:, None])])
    low, high = values[np.isfinite(values)].min(), values[np.isfinite(values)].max()
    margin = 0.12 * (high - low) if high - low > 1e-11 * abs(high) else 0.5 * abs(high) or 1.0
    low, high = low - margin, high + margin

    panel.title("f over the region", "the region has one dimension")
    xs, xlabel = _ticks(scene, 0)
    ys, ylabel = linear_ticks(low, high, "f")
    panel.axes(xs, [((y - low) / (high - low), text) for y, text in ys], xlabel, ylabel)
    panel.clip()
    band = [(shares[0], 0), (shares[-1], 0), (shares[-1], 1), (shares[0], 1)]
    panel.sketch.shape([panel.pixels(band)], fill=_SHADE, alpha=0.1)
    panel.curve(STYLES["bound"], np.column_stack([shares, (values - low) / (high - low)]))

    def place(x: Any) -> Vector:
        across = space.shares(x)
        on_it = space.point(np.reshape(across, (-1, 1)).clip(shares[0], shares[-1]))
        up = (np.array([problem.fun(point) for point in on_it]) - low) / (high - low)
        return np.concatenate([across, up.reshape(across.shape)], axis=-1)

    return place


def _paths(panel: Panel, legend: Legend, scene: Scene, place: Place, r: float) -> None:
    survey = scene.survey
    if path := survey.path():
        panel.curve(legend.add(STYLES["path"]), place(np.vstack([path.points(), survey.best.x])))
    # Past r = 1 the inverse barrier's exponent is no longer r, so this would not be its path.
    own = scene.method == "interior-exterior" or (scene.method == "inverse-barrier" and r <= 1)
    if own and (path := survey.path(scene.method)):
        look = STYLES[scene.method]._replace(label="the method's path")
        panel.curve(legend.add(look), place(path.points()))


def _iterates(panel: Panel, legend: Legend, scene: Scene, place: Place, k: int) -> None:
    sketch, run = panel.sketch, scene.run
    for other in (scene.rival, run):
        if other and other.result and len(points := other.result.trace.x):
            look = other.look(None if other is run else run)
            legend.add(look._replace(label=f"{look.label} steps"))
            places = place(points)
            for part, alpha in [(places[k:], 0.45), (places[: k + 1], 1.0)]:
                panel.curve(look, part, alpha)
                sketch.dots(panel.pixels(part), look.color, 7, alpha)


def _present_step(panel: Panel, legend: Legend, scene: Scene, place: Place, k: int) -> None:
    run = scene.run
    if not (run.result and run.result.nit):
        return
    here, after = run.result.trace[k : k + 2]
    if scene.method == "log-barrier" and (path := scene.survey.path()):
        look = STYLES["path"]._replace(label="x(r)", marker="D")
        panel.marker(look, place(path.at(float(here.r))), 8)
        legend.add(look, point=True)
    panel.arrow(place(here.x), place(after.x), run.look().color, 2.6)
    if scene.start is not None and scene.method != "interior-exterior":
        panel.marker(_START, place(scene.start))
    panel.marker(legend.add(STYLES["current"]._replace(label="x"), point=True), place(here.x), 12)


def _axes(panel: Panel, scene: Scene) -> None:
    (xs, xlabel), (ys, ylabel) = _ticks(scene, 0), _ticks(scene, 1)
    panel.axes(xs, ys, xlabel, ylabel, grid=False)


def _ticks(scene: Scene, axis: int) -> tuple[list[tuple[float, str]], str]:
    space = scene.space
    name = variable_name(space.problem, space.variables[axis])
    ticks, label = linear_ticks(space.low[axis], space.high[axis], name, 6)
    return [((value - space.low[axis]) / space.span[axis], text) for value, text in ticks], label
