"""A lab: controls, a picture that follows them, and a live line of key numbers."""

from collections import OrderedDict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from html import escape
from typing import Any

from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ..plots._picture import HEIGHT, SHARPNESS, WIDTH, Picture
from ._ahead import Key, easel
from ._frame import Frame
from ._handles import Chart, Drag, FreeHandle, GridHandle, Handle, TurnHandle, Values
from ._inputs import Control, Iteration, Menu
from ._lifetime import keeper
from ._saving import save
from ._stage import Stage
from ._view import View

_FRAMES_KEPT = 500  # about 15 kB each
_FRAMES_AHEAD = 200
_OTHER_CONTROL = 3  # how much farther off a step counts, unless it continues the last move


class Lab:
    """Draw what stands still on ``lab.axes``, then return ``lab.run(draw)``.

    ``draw`` takes the controls' values by name, draws what moves on the same Axes, and returns
    the live line. Each frame's marks are removed before the next. Limits stay as in the first
    frame unless ``draw`` sets them; new limits, titles or legend entries cost a panel's redraw.
    Frames are kept, and drawn ahead, so one must depend on the controls' values alone.

    ``alt`` describes the picture to a reader who cannot see it. ``panels`` is their number, or
    their relative widths. The controls named in ``folded`` wait behind a button.
    """

    def __init__(
        self,
        name: str,
        alt: str,
        controls: dict[str, Control],
        panels: int | Sequence[float] = 2,
        height: float = HEIGHT,
        *,
        width: float = WIDTH,
        folded: Collection[str] = (),
    ) -> None:
        for key, control in controls.items():
            if not isinstance(control, Control):
                raise TypeError(f"{key!r} must be a control, such as labs.slider, not {control!r}.")
        self.name, self.controls = name, controls
        keeper.made(self)
        self._strayed = False  # the figure holds a frame that was drawn ahead
        with easel.drawing():
            self._picture = Picture(alt, panels, height)
        self.picture.figure.set_figwidth(width)
        self.stage = Stage(self.picture)
        across, down = self.picture.canvas.get_width_height()
        self.size = across // SHARPNESS, down // SHARPNESS
        self.folded = tuple(folded)
        self.text = ""
        self.error: Exception | None = None
        self._busy = False
        self._drawing: Values = {}
        self._ends: dict[str, int] = {}
        self._greyed: dict[str, str] = {}
        self._offered: dict[str, tuple[Any, ...]] = {}
        self._handle_makers: dict[str, tuple[Axes, Callable[[Chart], Handle]]] = {}
        self._handles: dict[str, Handle] = {}
        self._drag: Drag | None = None
        self._open_panels: dict[str, Callable[..., str]] = {}
        self._frames: OrderedDict[Key, Frame] = OrderedDict()
        self._on_show: Values = {}
        self._last_moved: Collection[str] = ()
        view = View(self.picture.alt, self.size, controls, self._named(folded), self._follow)
        self._view, self.live = view, view.live
        self.background, self.marks = view.background, view.marks

    @property
    def picture(self) -> Picture:
        if self._strayed and not easel.held_here:
            self.paint()
        return self._picture

    @property
    def axes(self) -> list[Axes]:
        return self.picture.axes

    @property
    def widget(self) -> Any:
        """The lab as an ipywidget, to put in a layout of your own."""
        if self._on_show and keeper.shown(self, self._view.count):
            easel.plan(self)
        return self._view.widget

    # Building a lab.

    def button(
        self, text: str, action: Callable[[], Any], tooltip: str = "", icon: str = ""
    ) -> None:
        """Add a button under the picture. An error in ``action()`` shows in the lab."""
        guarded = self._showing_errors(f"{text} failed.")(action)
        self._view.add_button(text, tooltip, guarded, icon)

    def panel(self, title: str, text: Callable[..., str], tooltip: str = "") -> None:
        """Add a button that opens ``text(**values)`` under the lab, as plain text."""

        @self._showing_errors(f"{title} failed.")
        def toggle(opened: bool) -> None:
            if opened:
                self._open_panels[title] = text
                self._fill_panels()
            else:
                del self._open_panels[title]
                self._view.note("panel", "", title)

        self._view.add_toggle(title, tooltip, toggle)

    def run(self, draw: Callable[..., str]) -> "Lab":
        """Draw the first frame, and another whenever a control moves."""
        self.draw = draw
        self.button("Reset", self.reset, "Put every control back")
        self.button("SVG", lambda: self.save("svg"), "Save this figure as SVG", "download")
        self.button("PDF", lambda: self.save("pdf"), "Save this figure as PDF", "download")
        self._refresh()
        if self.error:
            raise self.error
        for control in self.controls.values():
            control.on_move(self._view.weakly(self._refresh))
        self.paint()
        return self

    # For the drawing function.

    def clamp(self, name: str, last: int) -> int:
        """Make the iteration slider ``name`` end at ``last``, and return where it then stands."""
        if not isinstance(self.controls[name], Iteration):
            raise TypeError(f"{name!r} is not an iteration slider.")
        self._ends[name] = last
        return int(min(self._drawing[name], last))

    def offer(self, name: str, values: Iterable[Any]) -> Any:
        """Make the menu ``name`` list only these. Return its value, or else the first of them."""
        menu = self.controls[name]
        if not isinstance(menu, Menu):
            raise TypeError(f"{name!r} is not a menu.")
        offered = self._offered[name] = tuple(map(menu.position, values))
        return self._drawing[name] if self._drawing[name] in offered else offered[0]

    def grey(self, name: str, reason: str) -> None:
        """Disable a control that does nothing in this frame, and tell the reader why."""
        self._greyed.update(dict.fromkeys(self._named([name]), reason))

    def handle(
        self,
        ax: Axes,
        label: str,
        *names: str,
        place: Callable[..., Any] | None = None,
        at: ArrayLike | None = None,
        move: Callable[[float, float], Values] | None = None,
    ) -> None:
        """Let the reader drag a point of this frame. It draws no marker.

        Name the one or two sliders that it sets. They are its coordinates, unless ``place`` maps
        arrays of their values to (x, y), with NaN where it may not go.

        Or else say where it is ``at``, one point or those of a line, and give ``move(x, y)``,
        which returns the controls' new values by name.
        """
        if label in self._handle_makers:
            raise ValueError(f"Two handles of one frame are labelled {label!r}.")
        if move and at is not None and not names:
            self._handle_makers[label] = ax, partial(FreeHandle, label, at, move)
        elif not move and (len(names) == 2 or (place and len(names) == 1)):
            controls, place = self._named(names), place or (lambda x, y: (x, y))
            at = place(*(self._drawing[name] for name in names)) if at is None else at
            self._handle_makers[label] = ax, partial(GridHandle, label, controls, at, place)
        else:
            raise TypeError("A handle needs two sliders, or one and place=, or at= and move=.")

    def turn(self, ax: Axes, across: str, down: str) -> None:
        """Let a drag anywhere in the panel move two sliders, such as a camera's angles."""
        self._handle_makers["turn"] = ax, partial(TurnHandle, self._named([across, down]))

    # Using a lab from a program.

    @property
    def values(self) -> Values:
        return {name: control.value for name, control in self.controls.items()}

    def set(self, **values: Any) -> "Lab":
        """Move several controls at once, and leave that frame in the figure."""
        self._move(self._positions(values))
        if not self.error:
            self.paint()
        return self

    def reset(self) -> None:
        self.set(**{name: control.default for name, control in self.controls.items()})

    def drag(self, label: str, to: ArrayLike) -> "Lab":
        """Drag a handle to a point in its panel's coordinates, as the pointer would."""
        if label not in self._handles:
            raise ValueError(f"There is no handle {label!r}. This frame has {list(self._handles)}.")
        handle = self._handles[label]
        start = handle.at[0] if len(handle.at) else handle.in_picture([0, 0])
        return self.set(**self._snapped(handle.dragged(start, handle.in_picture(to), self.values)))

    def frame(self, **values: Any) -> Frame:
        """What the lab would show with these controls moved. It moves none."""
        key = tuple((self.values | self._positions(values)).values())
        frame = self._frames.get(key)
        if frame is None:
            with easel.drawing(self, key):
                frame = self._frames.get(key) or self._new_frame(key)
        return frame

    def save(self, extension: str) -> None:
        """Write the frame on show to a new "svg" or "pdf" file in the working folder."""
        with easel.drawing():
            self.paint()
            self.picture.place_legend()
            self._view.note("saved", save(self.picture.figure, self.name, extension))

    def paint(self) -> None:
        """Put the frame on show into the figure and its canvas, which may hold another."""
        with easel.drawing():
            self._strayed = False
            self.stage.render(lambda: self.draw_at(self.values))
            self.stage.paint()

    # For whatever draws frames that are not on show.

    def frames_in_reach(self) -> list[tuple[float, Key]]:
        """The frames not yet drawn that one move would show, each with its distance."""
        here, moves = self._on_show, []
        with suppress(ValueError):  # a control is moving at this moment, and will ask again
            reach = {name: control.in_reach() for name, control in self.controls.items()}
            for name in reach.keys() - self._view.greyed:
                weight = 1 if name in self._last_moved else _OTHER_CONTROL
                moves += [(weight * far, {name: value}) for far, value in reach[name]]
            for a, b in (h.controls for h in self._handles.values() if len(h.controls) == 2):
                weight = 1 if a in self._last_moved or b in self._last_moved else _OTHER_CONTROL
                near_a, near_b = ([m for m in reach[name] if 0 < m[0] <= 3] for name in (a, b))
                moves += [(weight * max(i, j), {a: x, b: y}) for i, x in near_a for j, y in near_b]
        if (drag := self._drag) and drag.latest and drag.latest == here:
            with suppress(Exception):  # it will show if the reader drags there
                foreseen = [(0, self._snapped(values)) for values in drag.foreseen()]
                moves = foreseen + [(_OTHER_CONTROL * far, move) for far, move in moves]
        nearest = sorted(moves, key=lambda move: move[0])[:_FRAMES_AHEAD]
        keys = [(far, tuple((here | move).values())) for far, move in nearest]
        return [(far, key) for far, key in keys if key not in self._frames]

    def draw_ahead(self, key: Key) -> None:
        if key not in self._frames:
            self._strayed = True
            self._new_frame(key)

    def draw_at(self, values: Values) -> str:
        self._drawing = values
        self._ends, self._greyed, self._offered, self._handle_makers = {}, {}, {}, {}
        text = self.draw(**values)
        return "" if text is None else str(text)

    def described(self, text: str) -> Frame:
        """The frame that ``draw_at`` last drew, without its two pictures."""
        makers = self._handle_makers.values()
        charts = {ax: Chart(ax) for ax in {ax for ax, _ in makers}}
        handles = tuple(make(charts[ax]) for ax, make in makers)
        return Frame(b"", b"", text, self._ends, self._greyed, self._offered, handles)

    def __repr__(self) -> str:
        return f"Lab: {self._picture.alt}"

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and its present frame for wherever no kernel runs."""
        with easel.drawing():
            self.paint()
            data, metadata = self.picture.bundle(repr(self))
        return self.widget._repr_mimebundle_() | data, metadata

    def _named(self, names: Iterable[str]) -> dict[str, Control]:
        for name in names:
            if name not in self.controls:
                known = ", ".join(self.controls)
                raise ValueError(f"{self.name} has no control {name!r}. Choose from: {known}.")
        return {name: self.controls[name] for name in names}

    def _positions(self, values: Values) -> Values:
        return {name: c.position(values[name]) for name, c in self._named(values).items()}

    def _snapped(self, values: Values) -> Values:
        return {name: c.nearest(values[name]) for name, c in self._named(values).items()}

    def _new_frame(self, key: Key) -> Frame:
        named = dict(zip(self.controls, key, strict=True))
        text = self.stage.render(lambda: self.draw_at(named))
        background, marks = self.stage.background_png, self.stage.marks()
        frame = self.described(text)._replace(background=background, marks=marks)
        self._frames[key] = frame
        if len(self._frames) > _FRAMES_KEPT:
            self._frames.popitem(last=False)
        return frame

    def _move(self, values: Values) -> None:
        with ExitStack() as picture_first:
            self._busy = True
            try:
                for name, value in values.items():
                    picture_first.enter_context(self.controls[name].held_back())
                    self.controls[name].move(value)
            finally:
                self._busy = False
                self._refresh()

    def _follow(self, label: str, start: ArrayLike, end: ArrayLike, first: bool) -> None:
        """One move of a drag in the browser."""
        if first:
            handle = self._handles.get(label)
            self._drag = Drag(handle, start, self.values) if handle else None
        if self._drag:
            with self._showing_errors("This drag failed."):
                moved = self._snapped(self._drag.values_at(end))
                if not moved.items() <= self.values.items():
                    self._drag.reached(end, self.values | moved)
                    self._move(moved)

    def _refresh(self, _change: Any = None) -> None:
        if self._busy:  # a frame may move an iteration slider
            return
        self._busy = True
        easel.pause()
        try:
            with self._showing_errors("This position could not be drawn."):
                frame = self.frame()
                self._view.show(frame)
                self.text, self.error = frame.text, None
                self._handles = {handle.label: handle for handle in frame.handles}
                self._fill_panels()
        finally:
            self._busy = False
        before, self._on_show = self._on_show, self.values
        self._last_moved = [name for name in before if before[name] != self._on_show[name]]
        if keeper.holds(self):
            easel.plan(self, moved_to=tuple(self._on_show.values()))

    def _fill_panels(self) -> None:
        for title, text in self._open_panels.items():
            self._view.note("panel", f"<pre>{escape(text(**self.values))}</pre>", title)

    @contextmanager
    def _showing_errors(self, what: str) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # Jupyter would hide a callback's error in its log
            self.error = error
            self._view.show_error(f"{what} {type(error).__name__}: {error}")
