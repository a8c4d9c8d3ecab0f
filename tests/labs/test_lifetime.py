"""Memory levels off as cells are run again, and the labs on screen stay alive."""

import gc

import pytest
from IPython.core.interactiveshell import InteractiveShell
from ipywidgets.widgets.widget import _instances as open_widgets
from traitlets.config import Config

from ipbarrier import labs
from ipbarrier.labs import _lab, _lifetime

VIEW = "application/vnd.jupyter.widget-view+json"


def toy():
    lab = labs.Lab("toy", "", {"a": labs.slider("a", 0, 1, 0, 1), "k": labs.iteration()}, 1, 0.8)
    lab.axes[0].set_axis_off()
    return lab.run(lambda a, k: lab.handle(lab.axes[0], "a", "a", "k") or f"a = {a}")


class Notebook:
    """Runs cells as a kernel does, and knows its labs only by their widgets, as a browser does."""

    def __init__(self, shell, ids, counts):
        self.shell, self.ids, self.counts, self.outputs, self.shown = shell, ids, counts, {}, []
        shell.displayhook.write_format_data = lambda data, _=None: self.shown.append(data)
        shell.display_pub.publish = lambda data, **_: self.shown.append(data)
        shell.push({"toy": toy})

    def run(self, cell, source):
        self.count(cell, -1)
        self.shown.clear()
        cell_id = cell if self.ids else None
        self.shell.run_cell(source, store_history=True, cell_id=cell_id).raise_error()
        self.outputs[cell] = [data[VIEW]["model_id"] for data in self.shown if VIEW in data]
        self.count(cell, +1)

    def count(self, cell, change):
        for output in self.outputs.get(cell, ()) if self.counts else ():
            for root in within(open_widgets[output], "ipb-lab"):
                root._view_count += change

    def responding(self, cell):
        gc.collect()
        count = 0
        for output in self.outputs[cell]:
            for root in within(open_widgets[output], "ipb-lab"):
                slider = within(root, "ipb-lab-control")[0]
                slider.value = 1 - slider.value
                count += within(root, "ipb-lab-live")[0].value == f"a = {slider.value}"
        return count


def within(widget, name):
    inner = [found for child in getattr(widget, "children", ()) for found in within(child, name)]
    return [widget] * (name in widget._dom_classes) + inner


@pytest.fixture
def shell(monkeypatch, tmp_path):
    monkeypatch.setattr(_lab, "keeper", _lifetime.Keeper())
    monkeypatch.setattr(_lifetime, "_DOUBTFUL_KEPT", 2)
    gc.collect()
    gc.freeze()  # so that each collection need look only at what this test makes
    config = Config(HistoryManager={"enabled": False})
    shell = InteractiveShell.instance(config=config, ipython_dir=str(tmp_path))
    yield shell
    shell.cleanup()
    InteractiveShell.clear_instance()


def census():
    gc.collect()
    return len(open_widgets), len(_lab.keeper._alive)


@pytest.mark.parametrize(("ids", "counts"), [(True, True), (True, False), (False, True)])
def test_memory_levels_off_and_what_is_on_screen_lives(shell, ids, counts):
    notebook = Notebook(shell, ids, counts)
    notebook.run("twin", "toy()")
    notebook.run("pair", "display(toy(), toy())")
    notebook.run("boxed", "import ipywidgets; ipywidgets.VBox([toy().widget])")
    sizes = []
    for _ in range(6):
        notebook.run("again", "toy()")
        sizes.append(census())
    assert sizes[-1] == sizes[-2] and sizes[-1][1] <= 4 + 3  # IPython keeps _, __ and ___
    assert [notebook.responding(cell) for cell in notebook.outputs] == [1, 2, 1, 1]


def test_with_no_witness_the_latest_runs_of_a_cell_are_kept(shell):
    notebook = Notebook(shell, ids=False, counts=False)
    notebook.run("other", "toy() ")
    for cell in "abcdef":
        notebook.run(cell, "toy()")
    assert census()[1] == 1 + 3
    assert [notebook.responding(cell) for cell in ("other", "e", "f")] == [1, 1, 1]


def test_a_lab_that_the_reader_has_named_outlives_its_output(shell):
    notebook = Notebook(shell, ids=True, counts=True)
    notebook.run("one", "lab = toy(); lab")
    notebook.run("one", "pass")
    census()
    notebook.run("two", "lab")
    notebook.run("one", "del lab")
    assert notebook.responding("two") == 1


def test_cleared_outputs_are_let_go(shell):
    notebook = Notebook(shell, ids=True, counts=True)
    for cell in "abcde":
        notebook.run(cell, "display(toy())")
        notebook.count(cell, -1)
    notebook.run("last", "pass")
    assert census()[1] == 2


def test_labs_that_are_never_shown_do_not_pile_up(shell):
    before = census()
    gc.disable()
    try:
        for _ in range(8):
            toy()
            assert len(_lab.keeper._alive) <= 4
    finally:
        gc.enable()
    assert census() == before
