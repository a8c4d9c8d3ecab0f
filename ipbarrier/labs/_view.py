"""The widgets of a lab, and how a frame is put into them."""

import base64
import time
import weakref
from collections.abc import Callable, Collection
from functools import partial
from html import escape
from importlib.resources import files
from typing import Any

import ipywidgets as widgets

from ._frame import Frame
from ._inputs import Control, Iteration, Menu
from ._lifetime import close_with
from ._pointer import Pointer

_STYLE = f"<style>{files(__package__).joinpath('lab.css').read_text(encoding='utf-8')}</style>"
# As an address, a frame needs no trip through the browser's store of files, and cannot flicker.
_SVG_ADDRESS = b"data:image/svg+xml;base64,"
_HEAD_START = 0.01  # seconds; the browser is busy with the picture for this long in any case
_MOST_ZOOM = 1.1025
_AROUND_THE_PICTURE = 290  # pixels of a window's height: JupyterLab's bars, controls and live line
_NEVER_BELOW = 1000  # pixels of width, past which fitting a low window would wrap the controls


class View:
    def __init__(
        self,
        alt: str,
        size: tuple[int, int],
        controls: dict[str, Control],
        folded: Collection[str],
        on_drag: Callable[..., None],
    ) -> None:
        self._actions: list[Callable[..., Any]] = []
        self._controls, self._on_drag, self._aspect = controls, on_drag, size[0] / size[1]
        self.greyed: dict[str, str] = {}
        self._hidden = set(folded)
        self.pointer: Pointer | None = None
        # The size reserves the picture's place before its first frame has loaded.
        self.background = widgets.Image(format="png", width=size[0], height=size[1])
        self.marks = widgets.Image(format="url", width=size[0], height=size[1])
        self.live = _part(widgets.HTML(), "live")
        self._stage = _part(widgets.Box([self.background, _part(self.marks, "marks")]), "stage")
        self._foot = _part(widgets.HBox([self.live]), "foot")
        self._notes: dict[str, widgets.HTML] = {}
        described = widgets.HTML(f'{_STYLE}<div role="img" aria-label="{escape(alt)}"></div>')
        rows = [_part(described, "alt"), self._row(name for name in controls if name not in folded)]
        if folded:
            more = self._row(folded)
            rows.append(more)
            _display(more, False)
            unfold = partial(self._unfold, more, set(folded))
            self.add_toggle("More", "Show the other controls", unfold)
        self.widget = widgets.VBox([*rows, self._stage, self._foot]).add_class("ipb-lab")
        fitting = f"(100vh - {_AROUND_THE_PICTURE}px) * {self._aspect:.3f}"
        widest = f"min({round(size[0] * _MOST_ZOOM)}px, max({_NEVER_BELOW}px, {fitting}))"
        self.widget.layout.max_width = f"var(--ipb-lab-width, {widest})"
        self._seen = False
        self.widget._view_count = 0  # which asks the browser to count
        self.widget.observe(self.weakly(self._counted), "_view_count")
        close_with(self, self.widget, sparing=[control.box for control in controls.values()])

    def weakly(self, action: Callable[..., Any]) -> Callable[..., None]:
        """The action as a widget's callback. ipywidgets keeps every open widget for ever."""
        self._actions.append(action)
        return partial(_call_if_alive, weakref.ref(action))

    def count(self) -> int | None:
        """How many views of the lab the browser has, if it has ever had one."""
        return max(self.widget._view_count, 0) if self._seen else None

    def show(self, frame: Frame) -> None:
        """The picture goes first, as it is what the eye awaits."""
        self.background.value = frame.background
        self.marks.value = _SVG_ADDRESS + base64.b64encode(frame.marks)
        if self.count():
            time.sleep(_HEAD_START)  # or the messages that follow would compete with it
        self.live.value = escape(frame.text)
        if frame.handles and not self.pointer:
            self.pointer = Pointer(aspect=self._aspect)
            self.pointer.on_drag(self.weakly(self._on_drag))
            self._stage.children += (self.pointer,)
        if self.pointer:
            self.pointer.handles = [handle.for_browser() for handle in frame.handles]
        if frame.greyed != self.greyed:
            self._grey(frame.greyed)
        for name, control in self._controls.items():
            if name in frame.ends and isinstance(control, Iteration):
                control.end_at(frame.ends[name])
            elif isinstance(control, Menu):
                control.offer(frame.offered.get(name))

    def show_error(self, message: str) -> None:
        self.live.value = f'<span class="ipb-lab-error" role="alert">{escape(message)}</span>'

    def note(self, kind: str, html: str, key: str = "") -> None:
        """Put this under the lab, in place of the last of its kind and key. Empty, it hides."""
        if html and kind + key not in self._notes:
            self._notes[kind + key] = _part(widgets.HTML(), kind)
            self.widget.children += (self._notes[kind + key],)
        if note := self._notes.get(kind + key):
            note.value = html
            _display(note, bool(html))

    def add_button(self, text: str, tooltip: str, action: Callable[[], Any], icon: str) -> None:
        button = widgets.Button(description=text, tooltip=tooltip, icon=icon)
        button.on_click(self.weakly(lambda _: action()))
        self._foot.children += (button,)

    def add_toggle(self, text: str, tooltip: str, action: Callable[[bool], None]) -> None:
        toggle = widgets.ToggleButton(description=text, tooltip=tooltip)
        toggle.observe(self.weakly(lambda change: action(change.new)), "value")
        self._foot.children += (toggle,)

    def _counted(self, _change: Any) -> None:
        self._seen = True

    def _unfold(self, row: widgets.HBox, names: set[str], opened: bool) -> None:
        _display(row, opened)
        self._hidden = set() if opened else names
        self._grey(self.greyed)

    def _row(self, names: Any) -> widgets.HBox:
        boxes = [self._controls[name].box for name in names]
        return _part(widgets.HBox([box for box in boxes if box]), "controls")

    def _grey(self, greyed: dict[str, str]) -> None:
        labels: dict[str, list[str]] = {}
        for name, control in self._controls.items():
            control.grey(greyed.get(name, ""))
            if name in greyed and name not in self._hidden:
                labels.setdefault(greyed[name], []).append(control.label)
        reasons = (f"<b>{escape(', '.join(of))}</b>: {escape(why)}" for why, of in labels.items())
        self.note("reasons", " · ".join(reasons))
        self.greyed = greyed


def _call_if_alive(reference: weakref.ref[Callable[..., Any]], *arguments: Any) -> None:
    if action := reference():
        action(*arguments)


def _part(widget: Any, name: str) -> Any:
    return widget.add_class(f"ipb-lab-{name}")


def _display(widget: Any, shown: bool) -> None:
    widget.layout.display = None if shown else "none"
