"""A layer of a pallet from above, as the rectangles of a drawing in a workbook."""

import numpy as np

from loadplan.formats.presentation.pallet_layers import Pattern
from loadplan.formats.writers.worksheet import Rectangle
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.plan import BuiltPallet, Deck

_WIDTH, _HEIGHT = 360, 280  # pixels
_DECK_RIM = 4  # so that the deck shows around a layer that covers it exactly
_MOST_BOXES = 200  # More are too small to see, and make a spreadsheet slow.
_WOOD, _PALE, _WHITE = "#C9A26B", "#D9D9D9", "#FFFFFF"


class LayerDrawing:
    def __init__(self, built: BuiltPallet, deck: Deck) -> None:
        self._low = built.placements.corners / TICKS_PER_UNIT
        self._high = self._low + built.placements.extents / TICKS_PER_UNIT
        self._boxes = built.placements
        self._scale = min(_WIDTH / built.length, _HEIGHT / built.width)
        self._left, front, _ = self._low.min(axis=0, initial=0).tolist()
        self._back = front + built.width
        left, top, width, height = self._pixels(0, 0, deck.length, deck.width)
        rim = _DECK_RIM
        self._deck = Rectangle(left - rim, top - rim, width + 2 * rim, height + 2 * rim, _WOOD)

    def of(self, pattern: Pattern) -> list[Rectangle]:
        """From the bottom up: the deck, what is already there, and the numbered boxes."""
        if len(pattern.boxes) > _MOST_BOXES:
            return []
        earlier = [self._box(box, _PALE) for box in self._earlier(pattern)[-_MOST_BOXES:]]
        now = [self._box(box, _WHITE, str(box + 1)) for box in pattern.boxes]
        return [self._deck, *earlier, *now]

    def _earlier(self, pattern: Pattern) -> list[int]:
        """The boxes that start below the layer, lowest first."""
        bases = self._low[:, 2]
        below: list[int] = np.flatnonzero(bases < bases[pattern.boxes].min()).tolist()
        return sorted(below, key=bases.__getitem__)

    def _box(self, box: int, colour: str, label: str = "") -> Rectangle:
        corners = *self._low[box, :2].tolist(), *self._high[box, :2].tolist()
        return Rectangle(*self._pixels(*corners), colour, label, self._boxes[box].axis == "z")

    def _pixels(self, x: float, y: float, end_x: float, end_y: float) -> tuple[int, int, int, int]:
        # y runs up the drawing, or the layer would be mirrored.
        edges = x - self._left, self._back - end_y, end_x - self._left, self._back - y
        left, top, right, bottom = (round(edge * self._scale) + _DECK_RIM for edge in edges)
        return left, top, max(1, right - left), max(1, bottom - top)
