"""Frames are drawn ahead round the present position, and give way to cells and moves."""

import threading
import time

import numpy as np
import pytest

import ipbarrier as ipb
from ipbarrier import labs, plots
from ipbarrier._linalg.checkpoint import checkpoint
from ipbarrier.labs import _ahead, _lab

PATIENCE = 60  # seconds; a bound on a hang


@pytest.fixture
def easel(monkeypatch):
    easel = _ahead.Easel()
    monkeypatch.delenv("IPBARRIER_DRAW_AHEAD", raising=False)
    monkeypatch.setattr(_lab, "easel", easel)
    monkeypatch.setattr(_lab.keeper, "holds", lambda lab: True)
    monkeypatch.setattr(_ahead, "_AFTER_A_CELL", 0)
    monkeypatch.setattr(_ahead, "_FOR_A_FRAME", 2 * PATIENCE)
    monkeypatch.setattr(_ahead, "_FOR_A_POSITION", PATIENCE)
    easel.cell_starts()
    yield easel
    easel.cell_starts()


def toy(extra=lambda a, b: None):
    controls = {"a": labs.choice("a", [1, 2, 3]), "b": labs.choice("b", [4, 5])}
    lab, asked = labs.Lab("toy", "", controls, 1, 1), []
    (ax,) = lab.axes

    def draw(a, b):
        asked.append((a, b))
        plots.point(ax, "current", (a, b))
        extra(a, b)
        return f"{a}, {b}"

    lab.run(draw)
    asked.clear()
    return lab, asked


def idle(easel):
    easel.cell_ends()
    assert easel.wait_until_done(PATIENCE)


def test_nothing_is_drawn_while_a_cell_runs_then_the_nearest_first_and_once(easel):
    lab, asked = toy()
    assert not easel.wait_until_done(0.1) and asked == []
    idle(easel)
    assert sorted(asked[:2]) == [(1, 5), (2, 4)] and asked[2:] == [(3, 4)]
    asked.clear()
    lab.controls["b"].widget.value = 5
    idle(easel)
    assert asked == [(2, 5), (3, 5)]
    easel.cell_starts()
    lab.controls["a"].widget.value = 3
    assert lab.text == "3, 5" and len(asked) == 2


@pytest.mark.parametrize("label", ["start", "objective", "wall 2", "corner of walls 2 and 3"])
def test_a_drag_s_next_step_is_drawn_first(easel, label):
    lab = labs.explore()
    (start,) = (handle.at.mean(axis=0) for handle in lab.frame().handles if handle.label == label)
    step = np.array([-6, 5]) / lab.size
    lab._follow(label, start, start + step, True)
    far, key = lab.frames_in_reach()[0]
    with easel.drawing():
        lab.draw_ahead(key)
    before, kept = lab.marks.value, len(lab._frames)
    lab._follow(label, start, start + 2 * step, False)
    assert far == 0 and lab.marks.value != before and len(lab._frames) == kept
    assert lab.text == labs.explore(**lab.values).text

    lab.controls["omega"].move(0.5)  # the hand has let go
    assert all(far > 0 for far, _ in lab.frames_in_reach())


def test_the_figure_still_holds_the_frame_on_show(easel):
    lab, _ = toy()
    idle(easel)
    assert lab.axes[0].lines[0].get_xydata().tolist() == [[1, 4]]


def test_an_error_ahead_shows_only_if_the_reader_goes_there(easel):
    lab, _ = toy(lambda a, b: 1 / (a - 2))
    idle(easel)
    assert lab.error is None and isinstance(lab.set(a=2).error, ZeroDivisionError)


@pytest.mark.parametrize("work", ["a cell", "a new frame", "a kept frame"])
def test_an_endless_solve_ahead_delays_nothing(easel, work):
    solving, problem = threading.Event(), ipb.examples.first_qp()

    def endless(a, b):
        while (a, b) == (3, 4):
            solving.set()
            ipb.central_path(problem, 1)

    lab, _ = toy(endless)
    easel.cell_ends()
    assert solving.wait(PATIENCE)
    action = {
        "a cell": easel.cell_starts,
        "a new frame": lambda: lab.frame(a=2, b=5),
        "a kept frame": lambda: lab.controls["a"].move(2),
    }[work]
    reader = threading.Thread(target=action, daemon=True)
    reader.start()
    reader.join(PATIENCE)
    assert not reader.is_alive() and lab.error is None


def test_it_waits_as_soon_as_the_kernel_stirs(easel, monkeypatch):
    drawing = threading.Event()

    def endless(a, b):
        while (a, b) != (1, 4):
            drawing.set()
            checkpoint()

    lab, _ = toy(endless)
    easel.cell_ends()
    assert drawing.wait(PATIENCE)
    monkeypatch.setattr(_ahead, "_FOR_A_MESSAGE", 2 * PATIENCE)
    deadline = time.monotonic() + PATIENCE
    while easel._quiet_until < deadline:  # this thread stands for the kernel, with no move made
        assert time.monotonic() < deadline
    assert lab.frame(a=1).text == "1, 4"


def test_a_slow_frame_is_left_until_it_is_asked_for(easel, monkeypatch):
    monkeypatch.setattr(_ahead, "_FOR_A_FRAME", -1)
    lab, asked = toy()
    idle(easel)
    assert asked == [] and lab.frame(a=3).text == "3, 4"


def test_it_can_be_switched_off(easel, monkeypatch):
    monkeypatch.setenv("IPBARRIER_DRAW_AHEAD", "0")
    _, asked = toy()
    idle(easel)
    assert asked == []
