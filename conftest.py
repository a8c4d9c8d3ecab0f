"""Make a plain `pytest --nbval` test this folder's code, with this Python, on every core."""

import gc
import os
from pathlib import Path

import pytest

MOST_WORKERS = 4  # each may run a browser, a server and a kernel

# Kernels and servers inherit these.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are small, and the cores busy
os.environ["IPBARRIER_DRAW_AHEAD"] = "0"  # no core is idle; the tests of it switch it on
_paths = [str(Path(__file__).parent), os.environ.get("PYTHONPATH")]
os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, _paths))


@pytest.hookimpl(wrapper=True)
def pytest_cmdline_main(config):
    """Share out a run of everything. A few chosen tests are quicker in one process."""
    option = config.option
    whole = not (option.file_or_dir or option.keyword or option.usepdb or option.collectonly)
    undecided = getattr(option, "numprocesses", 0) is None  # xdist is here, and -n was not given
    if whole and undecided and not hasattr(config, "workerinput"):
        option.numprocesses, option.maxprocesses = "auto", option.maxprocesses or MOST_WORKERS
    return (yield)


def pytest_configure(config):
    # The kernel that a notebook names, python3, may be registered to some other environment.
    if hasattr(config.option, "nbval_current_env") and not config.option.nbval_kernel_name:
        config.option.nbval_current_env = True


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadScopeScheduling

    class Scheduling(LoadScopeScheduling):
        def _split_scope(self, nodeid):
            """A file's tests share a kernel, a server, or a run of their lesson."""
            return nodeid.partition("::")[0]

        def _assign_work_unit(self, node):
            """The slowest files go first, so that no worker is left with one at the end."""
            if slow := [file for file in self.workqueue if "/browser/" in file]:
                self.workqueue.move_to_end(slow[0], last=False)
            super()._assign_work_unit(node)

    return Scheduling(config, log)


def pytest_collection_finish():
    gc.collect()
    gc.freeze()  # labs ask for collections, which need not look through every library again


def pytest_collectstart(collector):
    # nbval compares a table's text form. Its HTML also holds times, which differ at every run.
    if hasattr(collector, "skip_compare"):
        collector.skip_compare += ("text/html",)
