"""Every lesson in JupyterLab, as `ipbarrier lab` opens it."""

import base64
import io
import urllib.error
import urllib.request

import numpy as np
import pytest
from browser import harness
from browser.harness import LAB
from PIL import Image, ImageChops

from ipbarrier._classroom.course import lessons

FIRST, THIRD = "00_start_here.ipynb", "03_majorant_steps.ipynb"
STILL = '.jp-OutputArea img[src^="data:image/png"]'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("home") / "cours d'été"


@pytest.fixture(scope="module")
def server(browser, folder):
    with harness.serve(["lab", folder], folder.parent, ahead=False) as running:
        yield running


@pytest.fixture(scope="module")
def jupyterlab(browser, server):
    """One page for all the lessons, as loading JupyterLab costs more than running their labs."""
    with harness.offline_page(browser) as page:
        page.goto(server.url())
        page.get_by_role("heading", level=1).first.wait_for()
        harness.settle(page, FIRST)
        page.opening = page.locator("body").inner_text()
        yield page


def difference(lab, still):
    """The share of the live picture that is plainly unlike the same frame drawn by Matplotlib."""
    # A picture that straddles two rows of pixels would be shot a row too tall, and out of line.
    lab.scroll_into_view_if_needed()
    lab.locator(".ipb-lab-stage").evaluate(
        """stage => {
            for (const image of stage.querySelectorAll('img')) {
                const {width, height} = image.getBoundingClientRect();
                const whole = side => `${Math.floor(side)}px`;
                Object.assign(image.style, {width: whole(width), height: whole(height)});
            }
            const top = stage.getBoundingClientRect().top;
            Object.assign(stage.style, {position: 'relative', top: `${Math.floor(top) - top}px`});
        }"""
    )
    shots = lab.locator(harness.PICTURE).screenshot(), base64.b64decode(still)
    live, drawn = (Image.open(io.BytesIO(shot)).convert("RGB").resize((300, 118)) for shot in shots)
    return (np.asarray(ImageChops.difference(live, drawn)).max(axis=2) > 60).mean()


def test_it_opens_on_the_first_lesson_and_wants_its_token(server, jupyterlab):
    assert "00 · Start here" in jupyterlab.opening and "Jupyter news" not in jupyterlab.opening
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(urllib.error.HTTPError, match="403"):
        direct.open(f"{server.origin}/api/contents")


@pytest.mark.parametrize("name", [path.name for path in lessons()])
def test_run_and_drag_every_lab(jupyterlab, name):
    page, has_labs = jupyterlab, name[0].isdigit()  # appendices have only formulas to set
    with harness.labs_alone(page):
        harness.switch_to_lesson(page, name, kernel=has_labs)
        count = len(harness.lab_pictures(page))
        assert (count > 0) == has_labs
        if has_labs:
            page.locator(STILL).nth(count - 1).wait_for(state="attached")
            assert harness.errors(page) == []
            harness.run_labs(page)
        assert harness.errors(page) == [] and harness.untypeset(page) == []
        assert page.locator("mjx-container").count() > 20
        labs = page.locator(LAB).all()
        assert len(labs) == count
        for lab, still in zip(labs, harness.lab_pictures(page), strict=True):
            assert difference(lab, still) < 0.002
            assert harness.responds_to_a_drag(lab)
            assert lab.bounding_box()["height"] < harness.SCREEN["height"] - 150
        assert harness.errors(page) == [] and page.outside == []


def test_run_all_keys_play_reset_saving_a_figure_and_reopening(jupyterlab, folder):
    page = jupyterlab
    harness.switch_to_lesson(page, THIRD)
    harness.draw_ahead(page)
    harness.run_all(page)
    assert harness.errors(page) == [] and harness.untypeset(page) == []
    lab = page.locator(".jp-Cell", has_text="labs.theta_and_majorant(").locator(LAB).first
    for slider in harness.sliders(lab):
        handle = slider.locator(".noUi-handle")
        assert harness.changes_picture(lab, lambda handle=handle: handle.press("ArrowRight"))
    assert harness.changes_picture(lab, lab.locator(".widget-play button").first.click)
    lab.locator(".widget-play .fa-play").wait_for()  # it has played to the end
    assert int(lab.locator(".widget-readout").last.inner_text()) > 2
    assert harness.changes_picture(lab, lab.get_by_role("button", name="Reset").click)
    for extension, opening in [("svg", b"<?xml"), ("pdf", b"%PDF")]:
        lab.get_by_role("button", name=extension.upper()).click()
        lab.get_by_text(f"Saved theta_and_majorant.{extension}").wait_for()
        assert (folder / f"theta_and_majorant.{extension}").read_bytes().startswith(opening)

    harness.command(page, "docmanager:save")
    saved = (folder / THIRD).read_text(encoding="utf-8")
    assert saved != lessons()[3].read_text(encoding="utf-8") and "vnd.jupyter.widget" not in saved
    with harness.labs_alone(page):
        harness.switch_to_lesson(page, THIRD)
        page.locator(STILL).nth(3).wait_for(state="attached")
        assert harness.errors(page) == []
    harness.shut_down_kernel(page)
