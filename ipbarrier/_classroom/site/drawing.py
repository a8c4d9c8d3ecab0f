"""Draw the labs that need it, on every core, and write each one's file as soon as it is ready."""

import multiprocessing
import os
import re
import signal
import threading
from collections.abc import Mapping
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from .. import CommandError
from ..files import deliver
from . import naming
from .frames import pack
from .recipes import Recipe
from .stamps import stamp

_MOST_WORKERS = 8  # each holds a few hundred megabytes


def draw(labs: Mapping[str, Recipe], folder: Path, positions: int, workers: int | None) -> None:
    """``labs`` holds the recipe for each file. A file's first line says what it was drawn from."""
    heads = {name: f"// {stamp(lab, _figures(lab), positions)}\n" for name, lab in labs.items()}
    stale = [name for name in labs if not _begins(folder / name, heads[name])]
    print(f"Labs: {len(stale)} to draw, {len(labs) - len(stale)} already up to date.", flush=True)
    if not stale:
        return
    print("The pages can be read now. If you stop this, it will carry on next time.", flush=True)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the cores are taken
    workers = min(workers or min(os.cpu_count() or 1, _MOST_WORKERS), len(stale))
    failed, others = [], set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _end_with_parent)
    try:
        tasks = {pool.submit(pack, labs[name], positions): name for name in stale}
        for done, task in enumerate(as_completed(tasks), 1):
            name = tasks[task]
            if error := task.exception():
                failed.append(name)
                report = f"failed. {type(error).__name__}: {error}"
            else:
                text, count, failures = task.result()
                script = (heads[name] + handing_over(name, text)).encode()
                report = f"{count} positions, {len(script) / 1000:.0f} kB"
                if deliver({name: script}, folder).kept:
                    report = "kept yours"
                if failures:
                    report += f"; {len(failures)} could not be drawn, such as {failures[0]}"
            print(f"  {done:2}/{len(stale)} {name}: {report}", flush=True)
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
    if failed:
        raise CommandError(f"These labs failed, and stay as they were: {', '.join(failed)}.")


def handing_over(name: str, frames: str) -> str:
    """A page on disk cannot fetch a file, but it can load a script that holds one."""
    return f'ipbarrier.receive("{name}", "{frames}");\n'


def _figures(recipe: Recipe) -> list[str]:
    """The sentences that could name a value. A change to the others redraws nothing."""
    return [text for text in naming.sentences(recipe.prose) if re.search("[0-9]", text)]


def _begins(path: Path, head: str) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(head)) == head.encode()


def _end_with_parent() -> None:
    """Ctrl-C is for the parent to handle. However the parent ends, a worker must not outlive it."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
