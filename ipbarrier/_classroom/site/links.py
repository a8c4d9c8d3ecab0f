"""Point links to notebooks at their pages, and link each mention of a numbered result."""

import re
from collections.abc import Mapping
from html import escape

from bs4 import BeautifulSoup

from .outline import HEADINGS, parse

_NUMBER = r"(?:[0-9]+|[A-Z])\.[0-9]+(?!\.?[0-9])"
_NUMBERED = re.compile(rf"([A-Z][a-z]+)-({_NUMBER})")
_AND = r"(?:,|\sand|\sor|\sto)\s"
_ONE = rf"\b([A-Z][a-z]+)\s({_NUMBER})|\(({_NUMBER})\)"
_SEVERAL = rf"\b([A-Z][a-z]+)s\s{_NUMBER}(?:{_AND}{_NUMBER})+"
_MENTION = re.compile(f"{_SEVERAL}|{_ONE}")
# "The paper's Theorem 3.1" and "their equations (4.8) and (4.9)" are not ours.
_OWNER = r"(?i:\w['’]s|s['’]|\b(?:their|its|his|her))\s(?:own\s)?(?:equations?\s)?"
_OWNED = re.compile(rf"{_OWNER}(?:(?:{_ONE}){_AND})*$")
_TO_NOTEBOOK = re.compile(r"^(\w+)\.ipynb(?=#|$)")


def numbered(bodies: Mapping[str, BeautifulSoup]) -> dict[tuple[str, str], str]:
    """The address of each numbered thing, under a key such as ("Theorem", "2.3")."""
    found = {}
    for page, body in bodies.items():
        for target in body.find_all(id=_NUMBERED):
            if label := _NUMBERED.match(str(target["id"])):
                found[label[1], label[2]] = f"{page}#{target['id']}"
    return found


def link(page: str, body: BeautifulSoup, addresses: Mapping[tuple[str, str], str]) -> None:
    for anchor in body.find_all("a", href=_TO_NOTEBOOK):
        anchor["href"] = _TO_NOTEBOOK.sub(r"\1.html", str(anchor["href"]))

    def to(kind: str, number: str, words: str) -> str:
        address = addresses.get((kind, number))
        return f'<a href="{escape(address.removeprefix(page))}">{words}</a>' if address else words

    def linked(mention: re.Match[str]) -> str:
        words, (plural, kind, number, equation) = mention.group(), mention.groups()
        if _OWNED.search(mention.string[: mention.start()]):
            return words
        if plural:
            return re.sub(_NUMBER, lambda each: to(plural, each.group(), each.group()), words)
        return to(kind or "Equation", number or equation, words)

    for text in body.find_all(string=_MENTION):
        if not text.find_parent(["a", "code", "pre", "span", "summary", *HEADINGS]):
            text.replace_with(parse(_MENTION.sub(linked, escape(text, quote=False))))
