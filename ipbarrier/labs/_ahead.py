"""Draw the frames that a reader may want next, in a thread that gives way to all other work.

Matplotlib draws one thing at a time, so all labs share one lock. The thread holds it for a frame,
and drops that frame at its next checkpoint if a cell starts or a move needs the lock.
"""

import os
import sys
import threading
import time
import weakref
from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from .._linalg.checkpoint import give_way
from ..plots._defaults import default_looks

_AFTER_A_CELL = 0.3  # seconds; Run All sends its next cell sooner than this
_AFTER_A_MOVE = 0.02  # for its picture to reach the screen
_FOR_A_MESSAGE = 0.005  # to reach its callback, which may ask for longer
_GESTURE = 0.25  # until this long after a move, another is likely, and should find the thread idle
_NEXT_STEPS = 2  # so only frames this near are drawn
_FOR_A_FRAME = 3.0  # a slower one is left until it is asked for
_FOR_A_POSITION = 6.0  # in all, so that an open notebook soon falls quiet
_SWITCH = 1e-4  # Python's 5 ms would be paid at each of a message's many steps through the kernel
_BEHIND = 4  # how much farther off a frame counts when its lab was not the last to be moved

Key = tuple[Hashable, ...]


class Drawer(Protocol):
    def frames_in_reach(self) -> list[tuple[float, Key]]:
        """The frames that are not yet drawn, each with its distance from the one on show.

        The distance is 0 for those that a drag is heading for.
        """

    def draw_ahead(self, key: Key) -> None: ...


class _GiveWay(BaseException):
    """Not an Exception, so that a lab's or the solver's own handlers let it pass."""


def _place_of_the_main_thread() -> Hashable:
    """It changes as soon as a message wakes the kernel, well before any callback hears of it."""
    frame = sys._current_frames().get(threading.main_thread().ident or 0)
    return frame and (frame.f_code, frame.f_lasti)


@dataclass
class _Plan:
    seconds: float
    frames: list[tuple[float, Key]] | None = None  # the nearest is last


@dataclass
class _Job:
    lab: Drawer
    key: Key
    far: float
    deadline: float
    awaited: bool = False
    dropped: bool = False
    main_place: Hashable = field(default_factory=_place_of_the_main_thread)


class Easel:
    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._changed = threading.Condition()
        self._plans: weakref.WeakKeyDictionary[Drawer, _Plan] = weakref.WeakKeyDictionary()
        self._in_hand: weakref.ref[Drawer] | None = None
        self._job: _Job | None = None
        self._thread: threading.Thread | None = None
        self._holder: int | None = None
        self._waiting = 0
        self._cell_runs = False
        self._quiet_until = self._gesture_until = 0.0

    @property
    def held_here(self) -> bool:
        return self._holder == threading.get_ident()

    @contextmanager
    def drawing(self, lab: Drawer | None = None, key: Key | None = None) -> Iterator[None]:
        """Have Matplotlib to oneself. A frame being drawn ahead is dropped, unless it is this."""
        if self.held_here:
            yield
            return
        with self._changed:
            self._waiting += 1
            if job := self._job:
                job.awaited = job.lab is lab and job.key == key
                job.dropped |= not job.awaited
            self._changed.notify_all()
        try:
            with self._held():
                yield
        finally:
            with self._changed:
                self._waiting -= 1
                self._hush(_AFTER_A_MOVE)

    def plan(self, lab: Drawer, moved_to: Key | None = None) -> None:
        """Draw ahead round this lab's present position, once the kernel is idle."""
        if os.environ.get("IPBARRIER_DRAW_AHEAD") == "0":
            return
        with self._changed:
            self._plans[lab] = _Plan(_FOR_A_POSITION)
            if moved_to is not None:
                self._in_hand = weakref.ref(lab)
                self._gesture_until = time.monotonic() + _GESTURE
                if job := self._job:
                    passed = job.far == 0  # a guess at the step that has now been made
                    left = job.lab is not lab or _differences(job.key, moved_to) > 1
                    job.dropped |= (passed or left) and job.key != moved_to
            self._hush(_AFTER_A_MOVE)
            if self._thread is None:
                self._thread = threading.Thread(target=self._work, name="labs", daemon=True)
                with suppress(RuntimeError):  # a Python without threads
                    self._thread.start()

    def forget(self, lab: Drawer) -> None:
        with self._changed:
            self._plans.pop(lab, None)

    def pause(self, seconds: float = _AFTER_A_MOVE) -> None:
        """Leave the processor to a move that has just come in."""
        with self._changed:
            self._hush(seconds)

    def cell_starts(self) -> None:
        with self._changed:
            self._cell_runs, job = True, self._job
        if job:
            with self.drawing():  # the cell may use Matplotlib too
                pass

    def cell_ends(self) -> None:
        with self._changed:
            self._cell_runs = False
            self._hush(_AFTER_A_CELL)

    def wait_until_done(self, seconds: float) -> bool:
        with self._changed:
            return self._changed.wait_for(lambda: not self._plans and not self._job, seconds)

    @contextmanager
    def _held(self) -> Iterator[None]:
        with self._lock, default_looks():
            self._holder = threading.get_ident()
            try:
                yield
            finally:
                self._holder = None

    def _hush(self, seconds: float) -> None:
        self._quiet_until = max(self._quiet_until, time.monotonic() + seconds)
        self._changed.notify_all()

    def _work(self) -> None:
        give_way.set(self._checkpoint)
        while True:
            self._draw(self._await_job())

    def _await_job(self) -> _Job:
        with self._changed:
            while True:
                quiet = self._quiet_until - time.monotonic()
                if self._cell_runs or self._waiting or not self._plans:
                    self._changed.wait()
                elif quiet > 0:
                    self._changed.wait(quiet)
                elif not (job := self._nearest()):
                    self._changed.notify_all()
                elif job.far > _NEXT_STEPS and time.monotonic() < self._gesture_until:
                    del job  # which would keep its lab alive
                    self._changed.wait(self._gesture_until - time.monotonic())
                else:
                    self._job = job
                    return job

    def _nearest(self) -> _Job | None:
        in_hand, offers = self._in_hand and self._in_hand(), []
        for lab, plan in list(self._plans.items()):
            if plan.frames is None:
                plan.frames = sorted(lab.frames_in_reach(), key=lambda frame: frame[0])[::-1]
            if plan.frames and plan.seconds > 0:
                far, key = plan.frames[-1]
                offers.append((far if lab is in_hand else _BEHIND * far, lab, key))
            else:
                del self._plans[lab]
        if not offers:
            return None
        far, lab, key = min(offers, key=lambda offer: offer[0])
        return _Job(lab, key, far, time.monotonic() + _FOR_A_FRAME)

    def _draw(self, job: _Job) -> None:
        began, switch = time.monotonic(), sys.getswitchinterval()
        sys.setswitchinterval(_SWITCH)
        # An error will show if the reader goes there.
        with self._held(), suppress(Exception, _GiveWay), np.errstate(all="ignore"):
            try:
                self._checkpoint()
                job.lab.draw_ahead(job.key)
            finally:
                sys.setswitchinterval(switch)
        with self._changed:
            plan = self._plans.get(job.lab)
            if plan and plan.frames and not job.dropped:
                plan.frames.pop()
                plan.seconds -= time.monotonic() - began
            self._job = None
            self._changed.notify_all()

    def _checkpoint(self) -> None:
        job = self._job
        assert job is not None
        if (place := _place_of_the_main_thread()) != job.main_place:
            job.main_place = place
            self.pause(_FOR_A_MESSAGE)
        while not job.awaited:
            now = time.monotonic()
            if job.dropped or now > job.deadline:
                raise _GiveWay
            if now >= self._quiet_until:
                return
            with self._changed:
                if not (job.awaited or job.dropped):
                    self._changed.wait(self._quiet_until - now)


def _differences(a: Key, b: Key) -> int:
    return sum(x != y for x, y in zip(a, b, strict=True))


easel = Easel()
