"""A plan with pallets as one table: each different pallet once, then the containers' loads."""

from collections.abc import Callable, Iterator

from loadplan.formats.presentation.pallet_layers import layers
from loadplan.formats.presentation.pieces import deck_of
from loadplan.formats.writers.box_rows import BoxRows, Cell, Row
from loadplan.model.numbers import plain, plain_length
from loadplan.model.plan import BuiltPallet, Plan
from loadplan.model.request import Request


class PalletRows:
    """The columns of a plan without pallets, and more before the crew's, which came later."""

    def __init__(self, request: Request, plan: Plan, as_text: Callable[[str], str] = str) -> None:
        self._request, self._pallets, self._as_text = request, plan.pallets or (), as_text
        self._boxes = BoxRows(request, plan, as_text)
        self._tares = {kind.id: plain(kind.tare) for kind in request.pallets}
        added = ("row", "pallet", "pallet kind", "quantity", "layer")
        self._last = len(self._boxes.last_headers)
        plain_headers = self._boxes.headers_with_container[: -self._last]
        self.headers = (*plain_headers, *added, *self._boxes.last_headers)

    def __iter__(self) -> Iterator[Row]:
        for built in self._pallets:
            yield from ((None, None, *row) for row in self._to_build(built))
        item = self.headers.index("item")
        kinds = {self._as_text(built.id): self._as_text(built.pallet) for built in self._pallets}
        for row in self._boxes.with_container():
            if kind := kinds.get(str(row[item])):
                yield self._extended(row, "loaded pallet", row[item], kind, 1, None)
            else:
                yield self._extended(row, "loose box", None, None, 1, None)

    def _to_build(self, built: BuiltPallet) -> Iterator[Row]:
        """Every corner is measured from that of the deck's top."""
        deck = deck_of(self._request, built)
        whose = self._as_text(built.id), self._as_text(built.pallet), built.quantity
        x, y, _ = map(plain_length, built.placements.corners.min(axis=0, initial=0).tolist())
        outer = x, y, -deck.height, built.length, built.width, built.height
        last: Row = self._boxes.letters[built.id], None, *self._boxes.hazards[built.id]
        last += self._boxes.axis_cells(None)
        yield None, *self._boxes.cells(built.id, outer), "pallet", *whose, None, *last
        bare = 0, 0, -deck.height, deck.length, deck.width, deck.height
        no_rules = (None for _ in ("stop", *self._boxes.rule_headers))
        tare = self._tares[built.pallet]
        yield None, None, None, *bare, tare, *no_rules, "deck", *whose, None, *(None for _ in last)
        layer_of = layer_numbers(built)
        for box, row in enumerate(self._boxes.of(built)):
            yield self._extended(row, "box on pallet", *whose, layer_of[box])

    def _extended(self, row: Row, *cells: Cell) -> Row:
        return *row[: -self._last], *cells, *row[-self._last :]


def layer_numbers(built: BuiltPallet) -> dict[int, int]:
    """By the box's index."""
    numbered = enumerate(layers(built.placements), 1)
    return {box: number for number, layer in numbered for box in layer}
