"""Draw frames quickly: keep the pixels of all that stands still, and draw the rest over them."""

import io
import zlib
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_svg import RendererSVG
from PIL import Image

from .._linalg.checkpoint import checkpoint
from ..plots._defaults import with_default_looks
from ..plots._picture import Picture

_LAYERS_KEPT = 16  # about 2 MB each
_BACKGROUNDS_KEPT = 48  # about 80 kB each
_WHITE = 255
_POINTS = 72  # to the inch, which the SVG renderer takes for granted
_NO_METADATA = dict.fromkeys(["Creator", "Date", "Format", "Type"])


class Stage:
    """Whatever a frame adds to the Axes moves; whatever was there before the first is still.

    Each panel and the legend is a layer of the background, so new limits redraw one panel only.
    """

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        self.moving: list[Artist] = []
        self.background_png = b""
        self.layers_drawn = 0
        self._layers: dict[Hashable, tuple[Any, np.ndarray]] = {}
        self._keys: list[Hashable] = []
        self._pngs: dict[Hashable, bytes] = {}
        self._composed: tuple[list[Hashable], np.ndarray] = [], np.empty(0)

    @property
    def background(self) -> np.ndarray:
        """The pixels of what stands still in the last frame rendered."""
        if self._composed[0] != self._keys:
            self._compose(self._keys)
        return self._composed[1]

    @with_default_looks
    def replace(self, draw: Callable[[], str]) -> str:
        """Replace the last frame by what ``draw`` adds, and pass on what it returns."""
        axes = self.picture.figure.axes
        for artist in self.moving:
            artist.remove()
        still = {artist for ax in axes for artist in ax.get_children()}
        for ax in axes:
            ax.set_prop_cycle(None)
            ax.containers[:] = [bars for bars in ax.containers if still.issuperset(bars)]
        try:
            return draw()
        finally:
            self.moving = [a for ax in axes for a in ax.get_children() if a not in still]

    @with_default_looks
    def render(self, draw: Callable[[], str]) -> str:
        """Replace the frame, and renew the background if the frame has changed it."""
        text = self.replace(draw)
        if not self._keys:
            self._lay_out()
        keys = self.layer_keys()
        if keys != self._keys:
            self.background_png, self._keys = self._png(keys), keys
        return text

    def layer_keys(self) -> list[Hashable]:
        """For each panel, and then the legend, a key that changes whenever its still part does."""
        return [*map(_scenery, self.picture.figure.axes), tuple(self.picture.legend_entries())]

    @with_default_looks
    def marks(self) -> bytes:
        """What moves, as SVG. A browser shows this in half the time that a bitmap takes."""
        figure, file = self.picture.figure, io.StringIO()
        dpi, sides = figure.dpi, self.picture.canvas.get_width_height()
        figure.dpi = _POINTS
        try:
            width, height = (side * _POINTS / dpi for side in sides)
            renderer = RendererSVG(width, height, file, metadata=_NO_METADATA)
            self._draw_moving(renderer)
            renderer.finalize()
        finally:
            figure.dpi = dpi
        return file.getvalue().encode()

    @with_default_looks
    def paint(self) -> None:
        """Put the whole frame on the picture's canvas."""
        self._canvas()[:] = self.background
        self._draw_moving(self.picture.canvas.get_renderer())

    def _draw_moving(self, renderer: RendererBase) -> None:
        for artist in sorted(self.moving, key=lambda artist: artist.get_zorder()):
            checkpoint()
            artist.draw(renderer)

    def _canvas(self) -> np.ndarray:
        return np.asarray(self.picture.canvas.get_renderer().buffer_rgba())

    def _lay_out(self) -> None:
        """Fit the panels and their limits to the first frame, once."""
        figure = self.picture.figure
        for artist in self.moving:
            artist.set_in_layout(False)
        self.picture.place_legend()
        figure.draw_without_rendering()
        figure.set_layout_engine("none")
        for ax in figure.axes:
            ax.set_autoscale_on(False)

    def _png(self, keys: list[Hashable]) -> bytes:
        """Frames share their backgrounds, as one takes ten times as long as the marks."""
        png = self._pngs.pop(tuple(keys), None)
        if png is None:
            self._compose(keys)
            checkpoint()
            file, pixels = io.BytesIO(), self._composed[1]
            image = Image.frombytes("RGB", pixels.shape[1::-1], pixels.data, "raw", "RGBX")
            image.save(file, "png", compress_level=1, compress_type=zlib.Z_RLE)
            png = file.getvalue()
        self._pngs[tuple(keys)] = png  # now the most recently used
        if len(self._pngs) > _BACKGROUNDS_KEPT:
            del self._pngs[next(iter(self._pngs))]
        return png

    def _compose(self, keys: list[Hashable]) -> None:
        """Lay the layers over one another, keeping the darker ink."""
        background = np.full_like(self._canvas(), _WHITE)
        for key, ax in zip(keys, [*self.picture.figure.axes, None], strict=True):
            checkpoint()
            layer = self._layers.pop(key, None) or self._draw(ax)
            self._layers[key] = place, ink = layer  # now the most recently used
            np.minimum(background[place], ink, out=background[place])
        while len(self._layers) > _LAYERS_KEPT:
            del self._layers[next(iter(self._layers))]
        self._composed = keys, background

    def _draw(self, ax: Axes | None) -> tuple[Any, np.ndarray]:
        """One panel, or else the legend, alone on white: where its ink lies, and those pixels."""
        still = ax or self.picture.place_legend()
        canvas = self._canvas()
        canvas[:] = _WHITE
        shown = [artist for artist in self.moving if artist.get_visible()]
        for artist in shown:
            artist.set_visible(False)
        if still:
            still.draw(self.picture.canvas.get_renderer())
        for artist in shown:
            artist.set_visible(True)
        self.layers_drawn += 1
        inked = canvas.view(np.int32)[..., 0] != -1
        place = _span(inked.any(axis=1)), _span(inked.any(axis=0))
        return place, canvas[place].copy()


def _span(flags: np.ndarray) -> slice:
    return slice(flags.argmax(), len(flags) - flags[::-1].argmax())


def _scenery(ax: Axes) -> Hashable:
    """All that a frame may change about an Axes besides adding to it."""
    ticks = [tuple(getattr(axis.get_major_locator(), "locs", ())) for axis in (ax.xaxis, ax.yaxis)]
    words = ax.get_title(), ax.get_xlabel(), ax.get_ylabel(), ax.get_xscale(), ax.get_yscale()
    return (ax, *ax.get_xlim(), *ax.get_ylim(), *words, *ticks)
