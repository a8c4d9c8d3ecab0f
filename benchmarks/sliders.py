"""Time control to picture in JupyterLab and Chromium, on a seeded walk across each lab.

    python benchmarks/sliders.py [LAB ...] [--moves N] [--update-docs]

The exit status is 1 if a lab flickers or a target is missed. Against a slider that only sets a
label, the targets are 1.3 times for the median, 3 for the 95th percentile, and 2 for the median of
the explorer's drags.
"""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path
from random import Random

import numpy as np
from reporting import machine, publish, records
from tqdm import tqdm
from walking import SCRIPT, Walker

from ipbarrier.labs._catalogue import every_lab, lesson_labs

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser import harness  # noqa: E402

MEDIAN, SLOW, DRAG = 1.3, 3, 2
DRAGS, COLD = "explore: drags", "explore: the same drags, with nothing drawn ahead"
_LOOKING = 1000  # ms at a new lab before the hand sets out


def show(page, source, selector):
    """Run this in place of the notebook's one cell, and find its output."""
    harness.rerun(page, 0, f"import rivals\nfrom ipbarrier import labs\n{source}")
    page.locator(selector).wait_for()
    page.wait_for_timeout(_LOOKING)
    return page.locator(".ipb-lab, .rival")


def measure(page, name, count):
    """The moves of a lab, of its figure under `interact`, and of the label just afterwards."""
    ahead = f"import os; os.environ['IPBARRIER_DRAW_AHEAD'] = '{name != COLD:d}'"
    lab = show(page, f"{ahead}\nlabs.{name.partition(':')[0]}()", harness.PICTURE)
    if name in (DRAGS, COLD):
        ours = Walker(lab, harness.PICTURE, Random(DRAGS)).walk(8 * count, ".ipb-lab-handle", 8)
        count *= 4  # for the label, since these rows pool nothing
    else:
        ours = Walker(lab, harness.PICTURE, Random(name)).walk(count)
    assert not harness.errors(page), harness.errors(page)
    label = show(page, "rivals.label()", ".rival-label")
    bare = Walker(label, ".rival-label", Random(name)).walk(count // 3, most_steps=count // 2)
    theirs = []
    if name in lesson_labs():  # the explorer draws no Matplotlib figure to hand over
        rival = show(page, f"rivals.under_interact({name!r})", ".rival img")
        theirs = Walker(rival, "img", Random(name)).walk(2, ".noUi-handle", most_steps=3)
    return {"ours": ours, "label": bare, "interact": theirs}


def row(name, runs):
    ours, label, theirs = (
        [ms for run in runs for ms, _ in run[kind]] for kind in ("ours", "label", "interact")
    )
    median, slow = np.percentile(ours, [50, 95])
    return {
        "lab": name,
        "moves": len(ours),
        "median, ms": round(median),
        "label, ms": round(np.median(label)),
        "median ÷ label": round(median / np.median(label), 2),
        "95th percentile ÷ label": round(slow / np.median(label), 1),
        "times faster than interact": round(np.median(theirs) / median) if theirs else "",
        "flickers": sum(frames for run in runs for _, frames in run["ours"]),
    }


def summary(runs):
    """The headline rows, and whether they meet their targets."""
    rows, met = [], True
    if walks := [run for name, run in runs.items() if name not in (DRAGS, COLD)]:
        rows.append(walk := row("**every walk**", walks))
        met = walk["median ÷ label"] <= MEDIAN and walk["95th percentile ÷ label"] <= SLOW
    if DRAGS in runs:
        rows.append(drags := row("**the explorer's drags**", [runs[DRAGS]]))
        rows.append(row("the same, with nothing drawn ahead", [runs[COLD]]))
        met = met and drags["median ÷ label"] <= DRAG
    return rows, met and not any(each["flickers"] for each in rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", metavar="LAB", nargs="*", help="default: every lab")
    parser.add_argument("--moves", type=int, default=20, help="for each lab; at least 6")
    parser.add_argument("--update-docs", action="store_true", help="rewrite docs/benchmarks.md")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(every_lab()):
        parser.error(f"there is no lab {unknown.pop()!r}; choose from {', '.join(every_lab())}")
    if arguments.moves < 6:
        parser.error("--moves must be at least 6")
    if not harness.find_chromium():
        parser.error("put Chromium on the PATH, or its path in IPBARRIER_CHROMIUM")
    names = arguments.names or list(every_lab())
    names += [DRAGS, COLD] * ("explore" in names)
    with tempfile.TemporaryDirectory() as home:
        notebook = harness.write_notebook(Path(home, "labs/walk.ipynb"), "")
        shutil.copy(Path(__file__).with_name("rivals.py"), notebook.parent)
        with (
            harness.serve(["lab", notebook.parent], home) as server,
            harness.chromium() as browser,
            harness.offline_page(browser) as page,
        ):
            page.add_init_script(path=SCRIPT)
            harness.open_lesson(page, server, notebook.name)
            progress = tqdm(names, unit=" labs", leave=False, disable=None)
            runs = {name: measure(page, name, arguments.moves) for name in progress}
            version = browser.version.split(".")[0]
    rows, met = summary(runs)
    rows += [row(name, [run]) for name, run in runs.items() if name not in (DRAGS, COLD)]
    text = f"Measured on {machine()}, headless Chromium {version}.\n\n{records(rows)}"
    publish(text, "benchmarks.md", "sliders", arguments.update_docs)
    return not met


if __name__ == "__main__":
    sys.exit(main())
