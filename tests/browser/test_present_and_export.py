import re

import pytest
from browser import harness
from browser.harness import LAB

from ipbarrier._classroom.course import has_tag, lessons, read

FORMULA = re.compile(r"\$\$(.*?)\$\$|\$(.*?)\$", re.S)


def formulas(path):
    """(TeX, whether it is displayed) for each formula of a lesson."""
    texts = (cell.source for cell in read(path).cells if cell.cell_type == "markdown")
    prose = (re.sub(r"```.*?```|`.*?`", "", text, flags=re.S) for text in texts)
    return [(shown or inline, bool(shown)) for t in prose for shown, inline in FORMULA.findall(t)]


def test_present_shows_the_labs_alone_and_large(page, tmp_path):
    with harness.serve(["present", "3"], tmp_path, ahead=False) as server:
        page.goto(server.url())
        count = sum(has_tag(cell, "lab") for cell in read(lessons()[3]).cells)
        harness.wait_for_labs(page, count)
        assert harness.errors(page) == [] and harness.untypeset(page) == []
        text = page.locator("body").inner_text()
        assert text.count("Predict.") == count and "labs." not in text and "import" not in text
        for lab in page.locator(LAB).all():
            box = lab.bounding_box()
            assert box["width"] > 1000 and box["height"] < 600
            assert harness.responds_to_a_drag(lab)
        lab.get_by_role("button", name="SVG").click()
        saved = lab.get_by_text(re.compile(r"^Saved \w+\.svg$")).inner_text()
        assert (tmp_path / saved.removeprefix("Saved ")).exists()


@pytest.fixture(scope="module")
def typesetter(browser, katex):
    with harness.offline_page(browser) as page:
        page.set_content("<!DOCTYPE html><title>formulas</title>")
        page.add_script_tag(path=katex)
        yield page


@pytest.mark.parametrize("path", lessons(), ids=lambda path: path.stem)
def test_katex_takes_every_formula(typesetter, path):
    refused = """formulas => formulas.flatMap(([tex, displayMode]) => {
        try { katex.renderToString(tex, {displayMode, strict: true}); return [] }
        catch (error) { return [error.message] }
    })"""
    assert len(typesetter.evaluate(refused, [(r"\nonsense", False)])) == 1
    assert len(formulas(path)) > 20 and typesetter.evaluate(refused, formulas(path)) == []
