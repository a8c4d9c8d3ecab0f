"""Give a chapter's HTML its shape: anchors on its headings, and boxes round its statements."""

import re
from collections.abc import Callable
from itertools import takewhile

from bs4 import BeautifulSoup, Tag

HEADINGS = ["h1", "h2", "h3", "h4", "h5", "h6"]
_RESULT = re.compile(r"([A-Z][a-z]+) (?:[0-9]+|[A-Z])\.[0-9]+")
_OVERVIEW = "You will be able to", "You need", "Source", "Time"
_WORDY = 60  # characters in a cell


def parse(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")


def box_statements(cell: BeautifulSoup) -> None:
    """A numbered result ends at an argument, after its output, at a heading or with its cell."""
    for block in cell.find_all(recursive=False):
        if block.parent is not cell:
            continue
        if block.name == "h4" and (result := _RESULT.fullmatch(block.get_text())):
            _box(block, f"result {result[1].lower()}", _in_statement)
        elif _opens(block, *_OVERVIEW):
            _box(block, "overview", lambda b: _opens(b, *_OVERVIEW) or b.name in ("ul", "ol"))
        elif _opens(block, "Predict."):
            _box(block, "predict", lambda b: not _opens(b, ""))
        elif _opens(block, "What to notice."):
            _box(block, "notice", lambda b: b.name in ("ul", "ol"))
    for table in cell.find_all("table"):
        table.wrap(cell.new_tag("div", attrs={"class": "table prose"}))
        _label_if_wordy(table)


def add_anchors(body: BeautifulSoup) -> None:
    """Headings get JupyterLab's ids, so that one link serves in the notebook and on the site."""
    taken = {"main", "contents", "search"}
    above: list[int] = []
    for heading in body.find_all(HEADINGS):
        level = int(heading.name[1])
        above = [*(other for other in above if other < level), level]
        heading.name = f"h{len(above)}"  # a screen reader expects no level to be skipped
        name = anchor = "-".join(heading.get_text().split())
        while anchor in taken:
            anchor += "-"
        taken.add(anchor)
        heading["id"] = anchor
        if level > 1:
            about = {"class": "anchor", "aria-label": f"Link to {name.replace('-', ' ')}"}
            heading.append(body.new_tag("a", href=f"#{anchor}", attrs=about))
    for number in body.select(".equation-number"):
        anchor = f"Equation-{number.get_text().strip('()')}"
        number["href"] = f"#{anchor}"
        if number.parent:
            number.parent["id"] = anchor


def sections(body: BeautifulSoup) -> list[tuple[str, str]]:
    """The anchor and the HTML of each main heading."""
    headings = body.find_all("h2", recursive=False)
    return [(str(h["id"]), h.decode_contents().rpartition("<a ")[0]) for h in headings]


def _label_if_wordy(table: Tag) -> None:
    """Three columns of sentences do not fit a phone, which sets each row as a labelled list."""
    headings = [heading.get_text() for heading in table.find_all("th")]
    if len(headings) < 3 or all(len(cell.get_text()) <= _WORDY for cell in table.find_all("td")):
        return
    table["class"] = "wordy"
    for row in table.select("tbody tr"):
        for cell, heading in zip(row.find_all("td"), headings, strict=False):
            cell["data-heading"] = heading


def _in_statement(block: Tag) -> bool:
    before = block.find_previous_sibling()
    return not _opens(block, "Proof", "Heuristic") and not (before and _opens(before, "Output"))


def _opens(block: Tag, *words: str) -> bool:
    """Whether this is a paragraph that begins, in bold or italics, with one of the words."""
    first = block.contents[0] if block.name == "p" and block.contents else None
    marked = isinstance(first, Tag) and first.name in ("strong", "em")
    return marked and block.get_text().startswith(words)


def _box(first: Tag, kind: str, belongs: Callable[[Tag], bool]) -> None:
    after = first.find_next_siblings()
    rest = list(takewhile(lambda b: b.name not in [*HEADINGS, "details"] and belongs(b), after))
    box = first.wrap(parse("").new_tag("div", attrs={"class": kind}))
    for block in rest:
        box.extend(["\n", block])
