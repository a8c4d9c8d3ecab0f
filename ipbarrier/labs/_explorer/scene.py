"""From the controls' values to all that a frame shows. Each stage is kept for the next frame."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from ... import Problem
from ..._linalg.types import Vector
from . import runs
from .objective import Aim, tilted
from .runs import Rule, Run
from .space import Space
from .survey import Survey
from .walls import Wall, dense

Source = Problem | Callable[[int], Problem]
Key = tuple[str, int | None]  # an example, and its size if it has several


@dataclass(frozen=True, eq=False)
class Edit:
    """One problem with its walls as the reader has left them. Equal walls share their frames."""

    key: Key
    problem: Problem
    touched: Wall | None

    @cached_property
    def _identity(self) -> Hashable:
        p = self.problem
        numbers = dense(p.A_ub), p.b_ub, p.lower, p.upper
        return self.key, self.touched, *(part.tobytes() for part in numbers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Edit) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)


class Original(NamedTuple):
    """A problem as it was given."""

    survey: Survey
    aim: Aim | None


@dataclass(frozen=True)
class Scene:
    original: Original
    edit: Edit
    survey: Survey
    start: Vector | None
    method: str
    run: Run
    rival: Run | None

    @property
    def space(self) -> Space:
        return self.survey.space

    @property
    def solvable(self) -> bool:
        return self.survey.best.status not in ("infeasible", "unbounded")


class Scenes:
    def __init__(self, sources: Mapping[str, Source], rules: Mapping[str, Rule]) -> None:
        self.sources, self.rules = sources, rules
        self.original = lru_cache(24)(self._original)
        self._survey = lru_cache(24)(self._new_survey)
        self._run = lru_cache(24)(self._new_run)

    def key(self, values: Mapping[str, Any]) -> Key:
        example = values.get("example") or next(iter(self.sources))
        return example, None if isinstance(self.sources[example], Problem) else values["n"]

    def at(self, values: Mapping[str, Any]) -> Scene:
        key = self.key(values)
        original = self.original(key)
        own = original.survey.problem
        edit = next((edit for edit in values["walls"] if edit.key == key), Edit(key, own, None))
        survey, aim = original.survey, original.aim
        if aim:
            tilt = aim.tilt(values["angle"], values["target_across"], values["target_up"])
            if tilt.any() or edit.problem is not own:
                survey = self._survey(survey.space, edit.problem, tuple(tilt))
        start = survey.start(original.survey.home + (values["across"], values["up"]))

        method = _among(values["method"], runs.methods_for(own))
        offered = runs.rules_of(method, self.rules)
        x0 = None if start is None else tuple(start)
        settings = survey, x0, method, values["r"], values["omega"], values["zeta"]
        run = self._run(*settings, _among(values["step"], offered))
        rival = self._run(*settings, values["beside"]) if values["beside"] in offered else None
        return Scene(original, edit, survey, start, method, run, rival)

    def _original(self, key: Key) -> Original:
        example, n = key
        source = self.sources[example]
        space = Space(source if isinstance(source, Problem) else source(n or 0))
        survey = Survey(space, space.problem)
        return Original(survey, Aim(space, survey.region) if space.view == "polygon" else None)

    @staticmethod
    def _new_survey(space: Space, problem: Problem, tilt: tuple[float, ...]) -> Survey:
        return Survey(space, tilted(problem, space.variables, np.array(tilt)))

    def _new_run(
        self, survey: Survey, x0: Any, method: str, r: float, omega: float, zeta: float, name: str
    ) -> Run:
        start = None if x0 is None else np.array(x0)
        return runs.run(survey, start, method, name, self.rules[name], r=r, omega=omega, zeta=zeta)


def _among(value: str, offered: list[str]) -> str:
    return value if value in offered else offered[0]
