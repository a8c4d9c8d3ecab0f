"""The whole course, exported with few positions for each lab, and read from disk."""

import html
import re
from functools import cache
from types import SimpleNamespace
from urllib.parse import unquote

import pytest
from browser import reading
from browser.conftest import need
from browser.firefox import find_firefox, firefox
from browser.reading import PHONE, WIDE, places, visit, wake
from bs4 import BeautifulSoup, SoupStrainer
from playwright.sync_api import expect

from ipbarrier._classroom.course import lessons, read
from ipbarrier._classroom.site import exporting
from ipbarrier._classroom.site.drawing import handing_over
from ipbarrier._classroom.site.frames import pack
from ipbarrier._classroom.site.recipes import recipes

PAGES = ["index", *(path.stem for path in lessons())]
LESSON = "02_central_path.html"
every_page = pytest.mark.parametrize("name", PAGES)


@pytest.fixture(scope="module")
def exported(browser, tmp_path_factory):
    """The folder, with no frames yet, and the recipe for each file of them."""
    folder, files = tmp_path_factory.mktemp("site") / "pages à lire", {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(exporting, "draw", lambda labs, *_: files.update(labs))
        exporting.export(folder)
    (folder / "labs").mkdir()
    return folder, files


@pytest.fixture(scope="module")
def labs_of(exported):
    """Draws a page's frames, and gives its labs by name. Each has kept its solves."""
    folder, files = exported

    @cache
    def drawn(file):
        lab = files[file].make()
        made = SimpleNamespace(make=lambda: lab, prose=files[file].prose)
        packed = pack(made, positions=1)
        assert packed.failures == []
        (folder / file).write_text(handing_over(file, packed.text))
        return lab

    def labs_of(address):
        text = (folder / address).read_text(encoding="utf-8")
        figures = BeautifulSoup(text, "html.parser", parse_only=SoupStrainer("figure"))
        return {lab["id"]: drawn(lab["data-frames"]) for lab in figures(class_="lab")}

    return cache(labs_of)


@pytest.fixture(scope="module")
def site(exported, labs_of):
    for address in ("index.html", LESSON):
        labs_of(address)
    return exported[0]


@pytest.fixture
def page(page):
    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("requestfailed", lambda r: "ABORTED" in r.failure or errors.append(r.url))
    yield page
    assert errors == []


def agrees(lab, own):
    """Assert that the site shows the lab's own frame for the place where its inputs stand."""
    values = {
        name: place if own.controls[name].kind == "iteration" else own.controls[name].values[place]
        for name, place in places(lab).items()
    }
    frame = own.frame(**values)
    assert lab.locator(".live").text_content() == frame.text, values
    marks, background = reading.unlike(lab, frame)
    assert marks < 0.002 and background < 0.03, (own.name, values)
    greyed = lab.locator("input:disabled, select:disabled").evaluate_all(
        "is => is.map(i => i.name)"
    )
    assert set(greyed) == frame.greyed.keys() & values.keys()
    return values


def moves(lab):
    """Move each control that can be moved, by key, and leave it there."""
    for control in lab.locator("input, select").all():
        before = places(lab)
        kind = control.evaluate("input => input.matches(':disabled') ? '' : input.type")
        for key in {"": [], "checkbox": ["Space"]}.get(kind, ["End", "Home"]):
            control.press(key)
            if places(lab) != before:
                yield
                break


@every_page
def test_a_page_is_light_and_accessible_and_its_labs_show_their_own_frames(
    page, exported, labs_of, name
):
    site, labs = exported[0], labs_of(f"{name}.html")
    path = site / "downloads" / f"{name}.ipynb"
    found = ["explore"] if name == "index" else [r.name for r in recipes(read(path)).values()]
    assert list(labs) == [f"lab-{each}" for each in found]

    assert reading.weight(page, site, f"{name}.html") < 1_500_000
    assert page.locator(".katex-error, .math:not(:has(.katex math))").count() == 0
    assert not re.search(r"\$|\\[a-z]{2}", prose(site / f"{name}.html"))
    assert reading.overflow(page) <= 0
    reading.resize(page, PHONE)
    assert reading.overflow(page) <= 0

    reading.thin_out(page)
    for anchor in labs:
        lab = wake(page.locator(f"#{anchor}"))
        lab.locator("details").evaluate_all("folds => folds.forEach(fold => fold.open = true)")
    assert reading.barriers(page) == [] and reading.overflow(page) <= 0
    reading.resize(page, WIDE)
    for anchor, own in labs.items():
        lab = wake(page.locator(f"#{anchor}"))
        opening = agrees(lab, own)
        assert opening.items() <= own.values.items()
        seen = [agrees(lab, own) for _, _ in zip(range(3), moves(lab), strict=False)]
        assert any(values != opening for values in seen), anchor
        lab.get_by_role("button", name="Reset").click()
        assert lab.locator(".live").text_content() == own.text
    assert reading.barriers(page) == [] and reading.overflow(page) <= 0


def prose(path):
    article = BeautifulSoup(path.read_bytes(), "html.parser").article
    return " ".join(t for t in article.find_all(string=True) if not t.find_parent(["code", "pre"]))


def test_the_comparison_of_frames_can_fail(page, site, labs_of):
    visit(page, site, LESSON)
    lab = wake(page.locator("#lab-barrier_contours"))
    own = labs_of(LESSON)["lab-barrier_contours"]
    values = own.controls["r"].values
    neighbour = own.frame(r=values[values.index(own.values["r"]) - 1])
    assert reading.unlike(lab, neighbour)[0] > 0.02


def test_axe_sees_a_fault_in_a_page_that_was_thinned_out(page, site):
    visit(page, site, "A_cherif_merikhi.html")
    page.add_style_tag(content=".code .mi { color: #ccc !important }")
    reading.thin_out(page)
    assert [rule for rule, _ in reading.barriers(page)] == ["color-contrast"]


def test_every_link_leads_somewhere(site):
    texts = {name: (site / f"{name}.html").read_text(encoding="utf-8") for name in PAGES}
    texts["search"] = (site / "assets/passages.js").read_text(encoding="utf-8")
    broken = []
    for name, text in texts.items():
        for link in re.findall(r'(?:href=|src=|"address": )"((?!https?:)[^"]*)"', text):
            file, _, anchor = html.unescape(link).partition("#")
            target = texts.get(file.removesuffix(".html") or name, "")
            if not (site / file).exists() or (anchor and f'id="{unquote(anchor)}"' not in target):
                broken.append((name, link))
    assert broken == []


def test_search_finds_a_numbered_result_by_keyboard(page, site):
    visit(page, site, "index.html")
    page.keyboard.press("/")
    page.keyboard.type("<img src=x> zzzz")
    expect(page.locator("#search [role=status]")).to_have_text("No passages found.", timeout=60_000)
    page.get_by_role("searchbox").fill("minimizer theta")
    page.locator("#search mark").get_by_text("θ").first.wait_for()
    assert reading.barriers(page) == []
    page.get_by_role("searchbox").fill("theorem 2.3")
    page.keyboard.press("Enter")
    page.wait_for_url(f"**/{LESSON}#Theorem-2.3")
    page.locator("html.ready").wait_for(state="attached")
    expect(page.locator(":target")).to_be_in_viewport()


def test_a_phone_has_the_contents_the_code_and_the_notebook(page, site):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.set_viewport_size(PHONE)
    visit(page, site, LESSON)
    page.locator(".copy").first.click()
    page.get_by_text("Copied").wait_for()
    assert page.evaluate("navigator.clipboard.readText()").startswith("import numpy as np\n")
    page.get_by_role("button", name="Contents").click()
    page.locator("#contents").get_by_role("link", name="Summary").click()
    expect(page.locator("#contents")).to_be_hidden()
    expect(page.locator("#Summary")).to_be_in_viewport()
    address = page.get_by_role("link", name="Download the notebook").get_attribute("href")
    assert (site / address).read_bytes() == lessons()[2].read_bytes()


def test_a_phone_breaks_a_formula_outside_its_brackets(page, site):
    page.set_viewport_size(PHONE)
    visit(page, site, "03_majorant_steps.html")
    lines = page.locator("#Equation-3\\.16 .katex-html").evaluate("""formula => {
        const pieces = [...formula.querySelectorAll('.katex-base')];
        return pieces.map((piece, k) => {
            const left = piece.getBoundingClientRect().left;
            const broken = k && left < pieces[k - 1].getBoundingClientRect().right - 1;
            return (broken ? '\\n' : '') + piece.textContent;
        }).join('').split('\\n');
    }""")
    assert len(lines) > 1 and all(line.count("(") == line.count(")") for line in lines)


def test_without_scripts_and_in_print_a_lab_is_its_still_picture(browser, page, site):
    visit(page, site, LESSON)
    lab = wake(page.locator(".lab").first)
    assert not lab.locator(".still").is_visible()
    page.emulate_media(media="print")
    assert lab.locator(".still img").is_visible() and not lab.locator(".stage").is_visible()
    with browser.new_context(java_script_enabled=False, viewport=WIDE) as context:
        plain = context.new_page()
        plain.goto((site / LESSON).as_uri())
        assert plain.locator(".lab img").first.is_visible() and not plain.locator(".stage").count()
        assert plain.locator(".math > math").count() == plain.locator(".math").count() > 100


def test_firefox_sets_the_formulas_and_moves_the_labs(site, tmp_path):
    need(find_firefox(), "Firefox on the PATH")
    with firefox(tmp_path) as tab:
        tab.goto((site / LESSON).as_uri())
        tab.wait_for("document.querySelector('html.ready .katex')")
        assert tab.evaluate("[...document.fonts].filter(font => font.status == 'error')") == []
        for k in range(tab.evaluate("document.querySelectorAll('.lab').length")):
            lab = f"document.querySelectorAll('.lab')[{k}]"
            tab.evaluate(f"{lab}.scrollIntoView()")
            tab.wait_for(f"{lab}.querySelector('.marks')?.naturalWidth")
            before = tab.evaluate(f"{lab}.querySelector('.live').textContent")
            tab.evaluate(f"{lab}.querySelector('[type=range]').scrollIntoView({{block: 'center'}})")
            box = tab.evaluate(f"{lab}.querySelector('[type=range]').getBoundingClientRect()")
            middle = box["top"] + box["height"] / 2
            tab.drag((box["right"] - 5, middle), (box["left"] + 2, middle))
            assert tab.evaluate(f"{lab}.querySelector('.live').textContent") != before
            tab.evaluate(f"Promise.all([...{lab}.querySelectorAll('img')].map(i => i.decode()))")
        tab.wait_for("location.search")
