"""The controls of a lab. Each has finitely many positions, so frames can be kept by value."""

import math
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from numbers import Integral, Real
from typing import Any

import ipywidgets as widgets
import numpy as np
import traitlets

from ._lifetime import close_with

Options = Iterable[Any] | Mapping[str, Any]
_CLICK = 3  # a menu's option is as near as this many steps of a slider
_LISTED = 14  # positions in an error's message


# The kernel would echo each move back to the browser, ahead of the picture.
class _Slider(widgets.SelectionSlider):
    index = traitlets.Int(0).tag(sync=True, echo_update=False)


class _Counter(widgets.IntSlider):
    value = traitlets.CInt(0).tag(sync=True, echo_update=False)


class _Dropdown(widgets.Dropdown):
    index = traitlets.Int(None, allow_none=True).tag(sync=True, echo_update=False)


class _Checkbox(widgets.Checkbox):
    value = traitlets.Bool(False).tag(sync=True, echo_update=False)


class Control:
    """A labelled widget with a value, its possible values and a default."""

    def __init__(self, widget: Any, kind: str = "slider") -> None:
        self.widget = self.box = widget
        self.kind, self.label, self.default = kind, widget.description, widget.value
        widget.style.description_width = "initial"
        widget.add_class("ipb-lab-control")
        close_with(self, widget)

    @property
    def value(self) -> Any:
        return self.widget.value

    @property
    def values(self) -> list[Any]:
        return [value for _, value in self.widget.options]

    @property
    def texts(self) -> list[str]:
        return [text for text, _ in self.widget.options]

    def position(self, value: Any) -> Any:
        """The position that ``value`` names, by its value or by its text."""
        return _position(self.label, list(zip(self.texts, self.values, strict=True)), value)

    def nearest(self, value: Any) -> Any:
        """For a slider of numbers, the closest position."""
        if self.kind == "slider" and value not in self.values and _are_numbers(value, *self.values):
            return min(self.values, key=lambda position: abs(position - value))
        return self.position(value)

    def move(self, value: Any) -> None:
        self.widget.value = self.position(value)

    def on_move(self, action: Callable[[Any], None]) -> None:
        self.widget.observe(action, "value")

    def in_reach(self) -> list[tuple[int, Any]]:
        """The values that one move can reach, each with its distance."""
        values = self.values
        here = values.index(self.value)
        return [(abs(place - here), value) for place, value in enumerate(values)]

    def held_back(self) -> AbstractContextManager[None]:
        """Within this, the browser is not yet told of a move."""
        return self.widget.hold_sync()

    def grey(self, reason: str) -> None:
        """Disable the control for this reason, or enable it if there is none."""
        with self.held_back():
            self.widget.disabled, self.widget.tooltip = bool(reason), reason or None
            (self.widget.add_class if reason else self.widget.remove_class)("ipb-lab-grey")


class Menu(Control):
    """A drop-down list, which a frame may shorten."""

    def __init__(self, label: str, pairs: list[tuple[str, Any]], value: Any) -> None:
        super().__init__(_Dropdown(options=pairs, value=value, description=label), "menu")
        self._pairs = pairs

    @property
    def values(self) -> list[Any]:
        return [value for _, value in self._pairs]

    @property
    def texts(self) -> list[str]:
        return [text for text, _ in self._pairs]

    def move(self, value: Any) -> None:
        value = self.position(value)
        if value not in (listed for _, listed in self.widget.options):
            self.offer(None)  # until the next frame
        self.widget.value = value

    def in_reach(self) -> list[tuple[int, Any]]:
        return [(_CLICK, value) for _, value in self.widget.options]

    def offer(self, values: Collection[Any] | None) -> None:
        """List only these, or all. If the present one goes, the first of them takes its place."""
        pairs = tuple(pair for pair in self._pairs if values is None or pair[1] in values)
        if pairs != self.widget.options:
            value = self.value if values is None or self.value in values else next(iter(values))
            with self.held_back():
                self.widget.options = pairs
                self.widget.value = value
            self.widget.send_state("index")  # the browser forgets it when the options change


class Tick(Control):
    @property
    def values(self) -> list[Any]:
        return [False, True]

    @property
    def texts(self) -> list[str]:
        return ["off", "on"]


class Iteration(Control):
    """A slider over 0, 1, 2, ... with a Play button."""

    def __init__(self, label: str, value: int) -> None:
        self.label = label
        value = self.position(value)
        super().__init__(_Counter(value, max=max(value, 1), description=label), "iteration")
        self.play = widgets.Play(value=value, max=self.widget.max, interval=500, show_repeat=False)
        self.box = widgets.HBox([self.widget, self.play]).add_class("ipb-lab-iteration")
        close_with(self, self.box)

    @property
    def values(self) -> list[Any]:
        return list(range(self.widget.max + 1))

    @property
    def texts(self) -> list[str]:
        return list(map(str, self.values))

    def position(self, value: Any) -> int:
        if not _is_number(value) or value < 0 or value != int(value):
            raise ValueError(f"{self.label} takes one of 0, 1, 2, ..., not {value!r}.")
        return int(value)

    def move(self, value: Any) -> None:
        # The end is not known until the next frame, which brings the value back within it.
        value = self.position(value)
        self.end_at(max(value, self.widget.max))
        self.widget.value = value

    def on_move(self, action: Callable[[Any], None]) -> None:
        super().on_move(action)
        # After the action, and in the kernel: a link in the browser would send each move twice.
        widgets.link((self.widget, "value"), (self.play, "value"))

    def grey(self, reason: str) -> None:
        super().grey(reason)
        self.play.disabled = bool(reason)

    def end_at(self, last: int) -> None:
        self.widget.max = self.play.max = last


class _Held(traitlets.HasTraits):
    value = traitlets.Any()


class State(Control):
    """A value with no widget, which handles and buttons change."""

    def __init__(self, value: Hashable) -> None:
        self.kind, self.label, self.default = "state", "state", self.position(value)
        self.widget, self.box = _Held(value=value), None

    @property
    def values(self) -> list[Any]:
        return [self.value]

    @property
    def texts(self) -> list[str]:
        return [""]

    def position(self, value: Any) -> Any:
        if not _is_hashable(value):
            raise ValueError(f"A state must be hashable, as a tuple is, but it is {value!r}.")
        return value

    def held_back(self) -> AbstractContextManager[None]:
        return nullcontext()

    def grey(self, reason: str) -> None:
        """There is nothing on screen to disable."""


def choice(label: str, options: Options, value: Any = None) -> Control:
    """A slider over ordered options, such as sizes. A mapping gives each its own text.

    Among increasing floats, a ``value`` that lies between two becomes one more position.
    """
    if not isinstance(options, Mapping):
        options = list(options)
        if value is not None and _is_a_scale(options):
            options = _including(label, options, value)
    pairs = _pairs(label, options)
    return Control(_Slider(options=pairs, value=_first(label, pairs, value), description=label))


def menu(label: str, options: Options, value: Any = None) -> Control:
    """A drop-down list of options with no order, such as examples or step rules."""
    pairs = _pairs(label, options)
    return Menu(label, pairs, _first(label, pairs, value))


def slider(label: str, low: float, high: float, value: float, step: float) -> Control:
    """A slider from low to high in equal steps. A value between two becomes one more position."""
    if not step or not 0 <= (high - low) / step < math.inf:
        raise ValueError(f"{label} cannot go from {low} to {high} in steps of {step}.")
    digits = 10 - min(0, math.floor(math.log10(abs(step))) + 3)
    count = round((high - low) / step) + 1
    values = [round(float(v), digits) + 0.0 for v in np.linspace(low, high, count)]
    return choice(label, _including(label, values, value), value)


def log_slider(label: str, low: float, high: float, value: float, per_decade: int = 10) -> Control:
    """A slider from low to high in equal ratios: value itself, and the rest to two digits."""
    if not 0 < low <= high < math.inf:
        raise ValueError(f"{label} needs 0 < low ≤ high, but they are {low} and {high}.")
    count = round(np.log10(high / low) * per_decade) + 1
    values = sorted({float(f"{v:.2g}") for v in np.geomspace(low, high, count)})
    _including(label, [min(low, values[0]), max(high, values[-1])], value)
    nearest = min(values, key=lambda v: abs(np.log(v / value)))
    kept = [v for v in values if v != nearest or v in (values[0], values[-1])]
    return choice(label, sorted({*kept, float(value)}), value)


def iteration(label: str = "iteration", value: int = 0) -> Control:
    """A slider with Play. The lab's drawing function gives it its end, through ``lab.clamp``."""
    return Iteration(label, value)


def tick(label: str, value: bool = False) -> Control:
    """A box to tick, whose value is True or False."""
    first = _position(label, [("off", False), ("on", True)], value)
    return Tick(_Checkbox(first, description=label, indent=False), "tick")


def state(value: Hashable) -> Control:
    """Any hashable value, with no widget. Handles, buttons and ``lab.set`` change it."""
    return State(value)


def _pairs(label: str, options: Options) -> list[tuple[str, Any]]:
    if isinstance(options, Mapping):
        pairs = list(options.items())
    else:
        pairs = [(_text(option), option) for option in options]
    if not pairs:
        raise ValueError(f"{label} needs at least one option.")
    if not all(_is_hashable(value) for _, value in pairs):
        raise ValueError(f"The options of {label} must be hashable, as names and tuples are.")
    return pairs


def _text(option: Any) -> str:
    return f"{option:.10g}".replace("-", "−") if isinstance(option, float) else str(option)


def _first(label: str, pairs: list[tuple[str, Any]], value: Any) -> Any:
    return pairs[0][1] if value is None else _position(label, pairs, value)


def _position(label: str, pairs: list[tuple[str, Any]], value: Any) -> Any:
    if _is_hashable(value):
        found = [v for _, v in pairs if v == value] or [
            v for text, v in pairs if text == value or _is_close(v, value)
        ]
        if found:
            return found[0]
    names = [text if _is_number(v) else repr(text) for text, v in pairs]
    if len(names) > _LISTED:
        names[_LISTED - 2 : -1] = ["..."]
    raise ValueError(f"{label} takes one of {', '.join(names)}, not {value!r}.")


def _including(label: str, values: list[Any], value: Any) -> list[Any]:
    if any(_is_close(position, value) for position in values):
        return values
    low, high = min(values), max(values)
    if not (_is_number(value) and low <= value <= high):
        raise ValueError(f"{label} takes a number from {low:g} to {high:g}, not {value!r}.")
    return sorted([*values, float(value)], reverse=bool(values[0] > values[-1]))


def _is_a_scale(options: list[Any]) -> bool:
    numbers = all(map(_is_number, options)) and options == sorted(options)
    return numbers and not all(isinstance(option, Integral) for option in options)


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and math.isfinite(value)


def _are_numbers(*values: Any) -> bool:
    return all(map(_is_number, values))


def _is_close(a: Any, b: Any) -> bool:
    return _is_number(a) and _is_number(b) and math.isclose(a, b, rel_tol=1e-10)


def _is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True
