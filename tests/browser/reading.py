"""Use an exported site as a reader would, from disk."""

import base64
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from axe_playwright_python.sync_playwright import Axe

WIDE, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}

# The share of inked pixels in either picture that have no like pixel close by in the other.
_UNLIKE = """async ([lab, selector, address]) => {
    const shown = lab.querySelector(selector), own = Object.assign(new Image(), {src: address});
    await Promise.all([shown.decode(), own.decode()]);
    const width = 900, height = Math.round(width * own.naturalHeight / own.naturalWidth);
    const [a, b] = [shown, own].map(image => {
        const context = new OffscreenCanvas(width, height).getContext('2d');
        context.fillStyle = 'white';
        context.fillRect(0, 0, width, height);
        context.filter = 'blur(1px)';
        context.drawImage(image, 0, 0, width, height);
        return context.getImageData(0, 0, width, height).data;
    });
    const alike = (a, b, i, j) => [0, 1, 2].every(c => Math.abs(a[i + c] - b[j + c]) < 40);
    const near = [0, 1, -1, 2, -2].flatMap(y => [0, 1, -1, 2, -2].map(x => 4 * (y * width + x)));
    let inked = 1, unlike = 0;
    for (let i = 0; i < a.length; i += 4) {
        if (Math.min(a[i], a[i + 1], a[i + 2], b[i], b[i + 1], b[i + 2]) > 230) continue;
        inked++;
        if (!near.some(d => alike(a, b, i, i + d)) || !near.some(d => alike(b, a, i, i + d)))
            unlike++;
    }
    return unlike / inked;
}"""


def visit(page, folder, address):
    """Open a page, and wait until its formulas are set."""
    page.goto(f"{folder.as_uri()}/{address}")
    page.locator("html.ready").wait_for(state="attached")


def wake(lab):
    """Scroll to a lab, and wait until it is live."""
    lab.evaluate("lab => lab.scrollIntoView()")
    lab.locator(".stage").wait_for()
    return lab


def places(lab):
    """Where each of a lab's inputs stands."""
    return lab.evaluate("""lab => Object.fromEntries([...lab.querySelectorAll('input, select')]
        .map(input => [input.name, +(input.type === 'checkbox' ? input.checked : input.value)]))""")


def unlike(lab, frame):
    """How far the marks, and the background, are from those of one of the lab's own frames."""
    pictures = {".marks": ("svg+xml", frame.marks), ".background": ("png", frame.background)}
    return [
        lab.page.evaluate(
            _UNLIKE,
            [
                lab.element_handle(),
                selector,
                f"data:image/{kind};base64,{base64.b64encode(content).decode()}",
            ],
        )
        for selector, (kind, content) in pictures.items()
    ]


def thin_out(page):
    """Formulas and coloured code are most of a page, and make all else slow.

    The first of each kind stays, in each kind of place. The rest become plain text.
    """
    page.evaluate("""() => {
        const kind = e => e ? `${kind(e.parentElement)} ${e.tagName}.${e.className}` : '';
        for (const formula of [...document.querySelectorAll('.katex')].slice(20))
            formula.replaceChildren(formula.lastChild.textContent);
        const seen = new Set();
        for (const e of document.querySelectorAll('.tied, .math:not(.shown), code span')) {
            if (!e.isConnected || e.matches('[tabindex], :has(a, [tabindex], math)')) continue;
            if (seen.has(kind(e))) e.replaceWith(e.textContent);
            else seen.add(kind(e));
        }
        document.body.normalize();
    }""")


def barriers(page):
    """What axe finds."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    options = {"resultTypes": ["violations"], "preload": False}  # a page on disk cannot fetch
    found = page.evaluate("async options => (await axe.run(options)).violations", options)
    return [(rule["id"], [node["html"][:150] for node in rule["nodes"][:3]]) for rule in found]


def resize(page, screen):
    """Returns once the page has answered the new width."""
    page.set_viewport_size(screen)
    page.wait_for_function("width => innerWidth === width", arg=screen["width"])
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def overflow(page):
    return page.evaluate("document.documentElement.scrollWidth - innerWidth")


def weight(page, folder, address):
    """Open a page and all of its folds, and count the bytes that it loads, frames aside."""
    loaded = set()
    page.on("request", lambda request: loaded.add(request.url))
    visit(page, folder, address)
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    page.evaluate("document.body.offsetHeight, document.fonts.ready")
    paths = [Path(url2pathname(urlsplit(url).path)) for url in loaded if url.startswith("file:")]
    return sum(path.stat().st_size for path in paths if path.parent.name != "labs")
