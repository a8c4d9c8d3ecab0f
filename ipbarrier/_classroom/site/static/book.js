// What scripts add to a page that already reads without them.
(() => {
  "use strict";
  const all = (selector) => [...document.querySelectorAll(selector)];

  // KaTeX writes each formula twice: as text for the eye, and as MathML for a screen reader.
  function typeset() {
    for (const formula of all(".math")) {
      const options = { displayMode: formula.matches(".shown"), throwOnError: false };
      katex.render(formula.dataset.tex, formula, options);
      keepBracketsWhole(formula.querySelector(".katex-html"));
    }
  }

  // KaTeX lets a line end after any + or =, even in ln(1 + t). So the pieces that share a pair of
  // brackets or bars go in one box, which breaks only if it is wider than the page.
  function keepBracketsWhole(pieces) {
    let box = null;
    let depth = 0;
    let bars = 0;
    for (const piece of [...(pieces?.children ?? [])]) {
      const count = (symbols) => piece.textContent.match(symbols)?.length ?? 0;
      depth += count(/[([{⌈⌊]/g) - count(/[)\]}⌉⌋]/g);
      bars += count(/[∥∣]/g);
      const open = depth > 0 || bars % 2 === 1;
      if (open && !box) {
        box = Object.assign(document.createElement("span"), { className: "bracketed" });
        piece.before(box);
      }
      box?.append(piece);
      if (!open) box = null;
    }
  }

  function addCopyButtons() {
    for (const block of all(".code")) {
      const button = Object.assign(document.createElement("button"), { className: "copy" });
      button.textContent = "Copy";
      button.setAttribute("aria-live", "polite");
      button.addEventListener("click", async () => {
        const code = block.querySelector("code");
        try {
          await navigator.clipboard.writeText(code.textContent);
          button.textContent = "Copied";
        } catch {
          // A page served over plain HTTP has no clipboard.
          getSelection().selectAllChildren(code);
          button.textContent = "Selected: now copy it";
        }
        setTimeout(() => (button.textContent = "Copy"), 2000);
      });
      block.append(button);
    }
  }

  // Whatever is wider than the page scrolls by itself, and a keyboard must be able to reach it.
  function fitWideThings() {
    const inline = all("article .math:not(.shown)").filter((formula) => !formula.closest(".table"));
    for (const formula of all(".too-wide")) formula.classList.remove("too-wide");
    const edge = document.querySelector("article").getBoundingClientRect().right;
    const tooWide = inline.filter((formula) => formula.getBoundingClientRect().right > edge + 8);
    for (const formula of tooWide) formula.classList.add("too-wide");
    const boxes = all("pre, .table, .math.shown, .too-wide");
    const scrolling = boxes.filter((box) => box.scrollWidth > box.clientWidth);
    for (const box of boxes) if (!scrolling.includes(box)) box.removeAttribute("tabindex");
    for (const box of scrolling) box.tabIndex = 0;
  }

  function followSections() {
    const contents = document.getElementById("contents");
    const links = all("#contents .sections a");
    const headings = links.map((link) => document.getElementById(link.getAttribute("href").slice(1)));
    const mark = () => {
      const here = headings.findLastIndex((h) => h.getBoundingClientRect().top < innerHeight / 3);
      links.forEach((link, k) => {
        if (k === here) link.setAttribute("aria-current", "location");
        else link.removeAttribute("aria-current");
      });
    };
    addEventListener("scroll", mark, { passive: true });
    contents.addEventListener("click", (event) => {
      if (event.target.closest("a") && contents.matches(":popover-open")) contents.hidePopover();
    });
    const current = contents.querySelector("[aria-current=page]");
    const reveal = () => (contents.scrollTop = (current?.offsetTop ?? 0) - innerHeight / 3);
    contents.addEventListener("toggle", reveal);
    reveal();
  }

  typeset();
  addCopyButtons();
  followSections();
  document.fonts.ready.then(() => {
    fitWideThings();
    let width = innerWidth;
    addEventListener("resize", () => {
      if (width !== innerWidth) fitWideThings();
      width = innerWidth;
    });
    document.querySelector("article").addEventListener("toggle", fitWideThings, true);
    document.documentElement.classList.add("ready");
  });
})();
