"""A seeded walk across a lab's controls in the browser, at a person's pace."""

import math
from pathlib import Path

SCRIPT = Path(__file__).with_name("timed_move.js")
TO_REACH = 600  # ms for the hand to go to another control
BETWEEN_STEPS = 100  # ms from one picture to the next step of a slider or a point
PIXELS = 4, 10  # the shortest and the longest step of a drag
WANDER = 0.25  # the standard deviation of its turn at each step, in radians
CONTROLS = ".noUi-handle, select, input[type=checkbox], .ipb-lab-handle"


class Walker:
    """Its ``moves`` are pairs: milliseconds to the picture, and flickering screen frames."""

    def __init__(self, root, picture, random):
        self.root, self.page, self.picture, self.random = root, root.page, picture, random
        self.moves = []
        root.scroll_into_view_if_needed()

    def walk(self, count, controls=CONTROLS, most_steps=5):
        """Take up each control in a shuffled order, for a few steps, and then shuffle again."""
        for _ in range(count):
            order = self.root.locator(controls).element_handles()
            self.random.shuffle(order)
            for control in order:
                if len(self.moves) >= count:
                    return self.moves
                if control.evaluate(
                    "c => c.checkVisibility() && !c.closest('.ipb-lab-grey, [disabled]')"
                ):
                    self.page.wait_for_timeout(TO_REACH)
                    self._use(control, self.random.randint((most_steps + 1) // 2, most_steps))
        return self.moves

    def _use(self, control, steps):
        tag = control.evaluate("c => c.tagName")
        if tag == "SELECT":
            now, count = control.evaluate("c => [c.selectedIndex, c.length]")
            if others := [option for option in range(count) if option != now]:
                self._move(control, {"option": self.random.choice(others)})
        elif tag == "INPUT":
            self._move(control, {"click": True})
        elif control.get_attribute("role") == "slider":
            self._slide(control, steps)
        else:
            self._drag(control, steps)

    def _slide(self, control, steps):
        low, now, high = (
            float(control.get_attribute(f"aria-value{end}")) for end in ("min", "now", "max")
        )
        up = self.random.uniform(low, high) > now
        for _ in range(min(steps, round(high - now if up else now - low))):
            self._move(control, {"key": "ArrowRight" if up else "ArrowLeft"})

    def _drag(self, control, steps):
        box, layer = control.bounding_box(), self.root.locator(".ipb-lab-pointer").element_handle()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        angle = self.random.uniform(0, 2 * math.pi)
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        for _ in range(steps):
            angle, length = self.random.gauss(angle, WANDER), self.random.uniform(*PIXELS)
            x, y = x + length * math.cos(angle), y + length * math.sin(angle)
            self._move(layer, {"pointerId": 1, "clientX": x, "clientY": y})
        self.page.mouse.up()

    def _move(self, control, move):
        if timed := self.page.evaluate("a => timedMove(a)", [control, move, self.picture]):
            self.moves.append(timed)
        self.page.wait_for_timeout(BETWEEN_STEPS)
