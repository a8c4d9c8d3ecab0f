"""Start our own servers on localhost, and use them through Chromium as a reader would."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

import nbformat

SCREEN = {"width": 1280, "height": 720}
PATIENCE = 120  # seconds; a bound on a hang, not a measure of speed
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
_OUTSIDE = re.compile(r"^https?://(?!127\.0\.0\.1(:\d+)?/)")
LAB, PICTURE = ".ipb-lab", ".ipb-lab-marks"


def find_chromium(light=False):
    """The light one, if it is here, is the same engine with no windows or menus to start."""
    names = ["chromium-headless-shell"] * light + ["chromium", "chromium-browser", "google-chrome"]
    names.insert(0, os.environ.get("IPBARRIER_CHROMIUM"))
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def chromium(light=False):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(light), args=FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def offline_page(browser):
    """A projector-sized page. Requests to other machines are refused, and listed in .outside."""

    def refuse(route):
        page.outside.append(route.request.url)
        route.abort()

    context = browser.new_context(viewport=SCREEN)
    context.set_default_timeout(PATIENCE * 1000)
    page = context.new_page()
    page.outside = []
    context.route(_OUTSIDE, refuse)
    try:
        yield page
    finally:
        context.close()


class Server:
    def __init__(self, port, token):
        self.origin, self.token = f"http://127.0.0.1:{port}", token

    def url(self, path="/"):
        return f"{self.origin}{quote(path)}?token={self.token}"


@contextmanager
def serve(arguments, home, ahead=True):
    """Run ``ipbarrier ARGUMENTS``, with Jupyter's settings and the log under ``home``.

    Its kernels draw frames ahead, as a reader's do, unless ``ahead`` is false.
    """
    home = Path(home)
    settings = home / "config/lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True, exist_ok=True)
    # JupyterLab would otherwise leave the cells that are off screen out of the page.
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    (home / "config/jupyter_lab_config.json").write_text(
        '{"LabApp": {"expose_app_in_browser": true}}'
    )
    folders = {"JUPYTER_CONFIG_DIR": "config", "JUPYTER_DATA_DIR": "data", "IPYTHONDIR": "ipython"}
    environment = os.environ | {name: str(home / folder) for name, folder in folders.items()}
    environment["IPBARRIER_DRAW_AHEAD"] = f"{ahead:d}"
    log, program = home / "server.log", [sys.executable, "-m", "ipbarrier"]
    with log.open("wb") as output:
        process = subprocess.Popen(
            [*program, *map(str, arguments), "--no-browser", f"--port={_free_port()}"],
            cwd=home,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        yield _wait_for_address(process, log)
    finally:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _wait_for_address(process, log):
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        text = log.read_text(errors="replace")
        if found := re.search(r"http://127\.0\.0\.1:(\d+)\S*token=(\w+)\s", text):
            return Server(*found.groups())
        time.sleep(0.1)
    raise RuntimeError(f"The server gave no address:\n{log.read_text(errors='replace')}")


_PANEL = "window.jupyterapp?.shell.currentWidget"


def open_lesson(page, server, name):
    page.goto(server.url(f"/lab/tree/{name}") + "&reset")
    settle(page, name)


def settle(page, name):
    """Wait for the notebook that JupyterLab is opening, and give it the whole window."""
    _wait_for_kernel(page, name)
    page.evaluate("window.jupyterapp.shell.collapseLeft()")


def _wait_for_kernel(page, name):
    page.wait_for_function(
        f"""name => {_PANEL}?.context?.path === name
            && {_PANEL}.sessionContext.session?.kernel?.status === 'idle'
            && {_PANEL}.sessionContext.session.kernel.connectionStatus === 'connected'""",
        arg=name,
    )
    _wait_for_cells(page)


def _wait_for_cells(page):
    """JupyterLab adds the cells, and then sets their Markdown, a few at a time."""
    page.wait_for_function(
        f"""{_PANEL}.context.isReady && {_PANEL}.content.widgets.every(cell => !cell.isPlaceholder()
            && (cell.model.type !== 'markdown' || cell.renderer.node.hasChildNodes()))"""
    )


def draw_ahead(page):
    """In a kernel of a server that was told not to."""
    code = "import os; os.environ['IPBARRIER_DRAW_AHEAD'] = '1'"
    page.evaluate(
        f"""async code => {{
            await {_PANEL}.sessionContext.session.kernel.requestExecute({{code, silent: true}}).done
        }}""",
        code,
    )


@contextmanager
def labs_alone(page):
    """Other cells are still run and typeset, but each move need not lay them out again."""
    style = page.add_style_tag(content=".jp-Cell:not(:has(.ipb-lab)) { display: none !important }")
    try:
        yield
    finally:
        style.evaluate("style => style.remove()")


def command(page, name):
    """Carry out a JupyterLab command, as its menu item would, and wait for its end."""
    page.evaluate("async name => { await window.jupyterapp.commands.execute(name) }", name)


def rerun(page, index, source=None):
    """Run one cell, after changing its source if another is given."""
    page.evaluate(
        f"""([index, source]) => {{
            const notebook = {_PANEL}.content;
            notebook.deselectAll();
            notebook.activeCellIndex = index;
            if (source !== null) notebook.activeCell.model.sharedModel.setSource(source);
        }}""",
        [index, source],
    )
    command(page, "notebook:run-cell")


def run_all(page):
    """Run All, and wait until each lab is live, unless a cell failed."""
    command(page, "notebook:run-all-cells")
    if not errors(page):
        wait_for_labs(page, len(lab_pictures(page)))


def run_labs(page):
    """Run only the cells that `present` would, and wait until each lab is live."""
    page.evaluate(
        f"""() => {{
            const notebook = {_PANEL}.content;
            const tagged = (cell, tag) => cell.model.getMetadata('tags')?.includes(tag);
            notebook.activeCellIndex = 0;
            notebook.deselectAll();
            for (const cell of notebook.widgets)
                if (tagged(cell, 'setup') || tagged(cell, 'lab')) notebook.select(cell);
        }}"""
    )
    command(page, "notebook:run-cell")
    if not errors(page):
        wait_for_labs(page, len(lab_pictures(page)))


def switch_to_lesson(page, name, kernel=True):
    """Close the open notebook unsaved, and open another, without loading JupyterLab again."""
    page.evaluate(
        """async ([path, shouldStart]) => {
            for (const panel of [...window.jupyterapp.shell.widgets('main')]) {
                await panel.sessionContext?.shutdown();
                panel.dispose();
            }
            const kernelPreference = shouldStart ? undefined : {shouldStart, canStart: false};
            await window.jupyterapp.commands.execute('docmanager:open', {path, kernelPreference});
        }""",
        [name, kernel],
    )
    if kernel:
        _wait_for_kernel(page, name)
    else:
        page.wait_for_function(f"name => {_PANEL}?.context?.path === name", arg=name)
        _wait_for_cells(page)


def lab_pictures(page):
    """The PNG that each lab's output carries."""
    cells = page.evaluate(f"{_PANEL}.content.widgets.map(cell => cell.model.toJSON())")
    labs = (cell for cell in cells if "lab" in cell["metadata"].get("tags", ()))
    return [cell["outputs"][0]["data"]["image/png"] for cell in labs]


def wait_for_labs(page, count):
    page.wait_for_function(
        """([picture, count]) => [...document.querySelectorAll(picture)]
            .filter(image => image.naturalWidth > 0).length >= count""",
        arg=[PICTURE, count],
    )


def shut_down_kernel(page):
    page.evaluate(f"async () => {{ await {_PANEL}.sessionContext.shutdown() }}")


def errors(page):
    """Tracebacks, warnings, and what a broken lab or widget shows."""
    found = page.locator(
        '[data-mime-type="application/vnd.jupyter.stderr"], '
        '[data-mime-type="application/vnd.jupyter.error"], .ipb-lab-error'
    ).all_text_contents()
    broken = re.compile("Error displaying widget|Loading widget[.]{3}|Click to show javascript")
    return found + page.get_by_text(broken).all_text_contents()


_UNTYPESET = r"""root => {
    const failed = 'mjx-merror, .katex-error, mjx-mtext[style*="red"]';
    const found = [...document.querySelectorAll(failed)]
        .map(e => e.title || e.dataset.mjxError || e.closest('mjx-container').textContent);
    for (const block of document.querySelectorAll(root)) {
        const texts = document.createTreeWalker(block, NodeFilter.SHOW_TEXT);
        while (texts.nextNode()) {
            const node = texts.currentNode;
            const typeset = node.parentElement.closest('code, pre, style, mjx-container, .katex');
            if (!typeset && /\$.*\$|\$\$|\\[a-zA-Z]{2}/s.test(node.data)) found.push(node.data);
        }
    }
    return found;
}"""


def untypeset(page, root=".jp-RenderedHTMLCommon", seconds=20):
    """Formulas that failed or are still TeX, once the typesetter has had time to finish."""
    deadline = time.monotonic() + seconds
    while (found := page.evaluate(_UNTYPESET, root)) and time.monotonic() < deadline:
        page.wait_for_timeout(250)
    return found


_PIXELS = """async image => {
    await image.decode().catch(() => {});
    const canvas = new OffscreenCanvas(image.naturalWidth || 1, image.naturalHeight || 1);
    const context = canvas.getContext('2d');
    context.drawImage(image, 0, 0);
    const pixels = context.getImageData(0, 0, canvas.width, canvas.height).data;
    return new Int32Array(pixels.buffer).reduce((hash, pixel) => (hash * 31 + pixel) | 0, 0);
}"""


def changes_picture(lab, action, seconds=30):
    """Whether the pixels of a lab's picture differ after ``action()``."""
    picture = lab.locator(PICTURE)
    before = picture.evaluate(_PIXELS)
    action()
    deadline = time.monotonic() + seconds
    while picture.evaluate(_PIXELS) == before:
        if time.monotonic() > deadline:
            return False
        lab.page.wait_for_timeout(100)
    return True


def sliders(lab):
    """Those that the reader can move: neither greyed nor folded away."""
    return lab.locator(".widget-slider:not(.ipb-lab-grey):visible").all()


def drag(slider):
    """With the mouse, pull the handle most of the way to the farther end of its track."""
    handle = slider.locator(".noUi-handle")
    handle.hover()
    grip, track = handle.bounding_box(), slider.locator(".noUi-base").bounding_box()
    x, y = grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2
    share = 0.85 if x < track["x"] + track["width"] / 2 else 0.15
    mouse = slider.page.mouse
    mouse.down()
    mouse.move(track["x"] + share * track["width"], y, steps=3)
    mouse.up()


def responds_to_a_drag(lab):
    return any(changes_picture(lab, lambda s=slider: drag(s)) for slider in sliders(lab))


def write_notebook(path, *sources):
    """A notebook of these code cells, all of which `present` would run."""
    new = nbformat.v4
    cells = [new.new_code_cell(source, metadata={"tags": ["lab"]}) for source in sources]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new.new_notebook(cells=cells, metadata=kernel), path)
    return path


def handle(lab, label):
    return lab.locator(f'.ipb-lab-handle[data-label="{label}"]').first


def pull(grip, dx, dy, finger=False):
    """Drag a handle from its middle by so many pixels, with the mouse or with a finger."""
    grip.scroll_into_view_if_needed()
    grip.hover()  # which waits until it has stopped moving
    box, page = grip.bounding_box(), grip.page
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    if not finger:
        page.mouse.down()
        page.mouse.move(x + dx, y + dy, steps=6)
        page.mouse.up()
        return
    screen = page.context.new_cdp_session(page)
    for step, kind in enumerate(["touchStart", *["touchMove"] * 6, "touchEnd"]):
        touches = [{"x": x + dx * step / 6, "y": y + dy * step / 6}] * (kind != "touchEnd")
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
    screen.detach()
