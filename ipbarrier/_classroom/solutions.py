"""A notebook without its worked solutions, for a lecturer who sets the exercises."""

import re
from pathlib import Path

import nbformat

from .course import lessons, read

_SOLUTION = re.compile(r"<details[^>]*>\s*<summary>\s*(<\w+>)*\s*(Worked )?Solution", re.IGNORECASE)
_FOLD = re.compile(r"<details\b|</details>", re.IGNORECASE)


def notebook_bytes(path: Path, solutions: bool) -> bytes:
    """The file to hand to a reader. Hints and the checks of answers always stay."""
    if solutions:
        return path.read_bytes()
    return (nbformat.writes(without_solutions(read(path))) + "\n").encode()


def is_without_solutions(folder: Path) -> bool:
    """Whether the lessons here were handed out for marks: they have hints, and no solution."""
    paths = [folder / lesson.name for lesson in lessons()]
    files = [path.read_bytes() for path in paths if path.is_file()]
    return any(b"<summary>Hint" in file for file in files) and not any(
        b"<summary>Solution" in file for file in files
    )


def without_solutions(notebook: nbformat.NotebookNode) -> nbformat.NotebookNode:
    kept = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown" and _SOLUTION.search(cell.source):
            cell = nbformat.from_dict(cell | {"source": _cut_solutions(cell.source)})
            if not cell.source:
                continue
        kept.append(cell)
    return nbformat.from_dict(notebook | {"cells": kept})


def _cut_solutions(text: str) -> str:
    while found := _SOLUTION.search(text):
        before, after = text[: found.start()], text[_end_of_fold(text, found.start()) :]
        text = f"{before.rstrip()}\n\n{after.lstrip()}"
    return text.strip()


def _end_of_fold(text: str, start: int) -> int:
    """A solution may hold folds of its own. One that is never closed ends with its cell."""
    depth = 0
    for tag in _FOLD.finditer(text, start):
        depth += -1 if tag.group().startswith("</") else 1
        if depth == 0:
            return tag.end()
    return len(text)
