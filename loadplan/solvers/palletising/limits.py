"""How large and how heavy a pallet may be built, for the container that is to take it."""

import math
from decimal import Decimal
from typing import NamedTuple, Self

from loadplan.arrays import Flags
from loadplan.geometry.patterns import Size
from loadplan.model.numbers import ticks
from loadplan.model.request import Container
from loadplan.solvers.constraints import clearance, payload
from loadplan.solvers.instance.pallet_type import PalletType


class Stacking(NamedTuple):
    """How many pallets are to stand on one another, within a height in the request's unit."""

    tiers: int
    height: Decimal
    includes_mixed: bool  # few mixed pallets are level enough to bear another


class Limits(NamedTuple):
    """The most height, weight and overhang of a pallet's load, in the solvers' units."""

    pallet_type: PalletType
    height: int  # of the load above the deck
    payload: float
    overhang: Size  # at each end, and on each side
    stacking: Stacking | None = None

    @classmethod
    def within(cls, pallet_type: PalletType, offer: Container | None) -> Self | None:
        """Returns what both the kind and the container allow, or None if no deck goes in."""
        room, kind, most = pallet_type.room, pallet_type.kind, pallet_type.overhang
        if offer is None:
            return cls(pallet_type, room.sides[2], room.rated_payload, (most, most))
        height = min(room.sides[2], _above_decks(pallet_type, passing_height(offer), 1))
        borne = payload.for_cargo(offer, payload.most_gross(offer)) - float(kind.tare)
        if kind.cage and height < room.sides[2]:  # It is no lower for being less full.
            return None
        for overhang in ((most, most), (most, 0), (0, most), (0, 0)):
            if height > 0 and borne >= 0 and _goes_in(pallet_type, overhang, offer):
                return cls(pallet_type, height, min(room.rated_payload, borne), overhang)
        return None

    @property
    def volume(self) -> int:
        """The volume of the room above the deck, without overhang."""
        return math.prod(self.pallet_type.deck) * self.height

    def takes(self) -> Flags:
        """Tells which box types fit above the deck without overhang."""
        sides = *self.pallet_type.deck, self.for_mixed_pallets().height
        return self.pallet_type.smaller_room(sides, self.payload).admits

    def height_under(self, headroom: Decimal) -> int:
        return max(1, min(self.height, _above_decks(self.pallet_type, headroom, 1)))

    def for_mixed_pallets(self) -> Self:
        height = self.height
        if self.stacking and self.stacking.includes_mixed:
            height = max(1, min(height, self.stacked_height // self.stacking.tiers))
        return self._replace(height=height, stacking=None)

    @property
    def stacked_height(self) -> int:
        """The height that the loads of all pallets in one stack have between them."""
        if self.stacking is None:
            return self.height
        return _above_decks(self.pallet_type, self.stacking.height, self.stacking.tiers)


def passing_height(offer: Container) -> Decimal:
    """Returns the height of the tallest pallet that goes into the container."""
    height = clearance.headroom(offer)
    return min(height, offer.limiting_door.height) if offer.limiting_door else height


def _above_decks(pallet_type: PalletType, height: Decimal, decks: int) -> int:
    return ticks(height - decks * pallet_type.kind.deck_height) // pallet_type.problem.scale


def _goes_in(pallet_type: PalletType, overhang: Size, offer: Container) -> bool:
    scale, (length, width, _) = pallet_type.problem.scale, clearance.room_within(offer)
    short, long = sorted(
        (side + 2 * each) * scale for side, each in zip(pallet_type.deck, overhang, strict=True)
    )
    passes = offer.limiting_door is None or short <= ticks(offer.limiting_door.width)
    return passes and short <= min(length, width) and long <= max(length, width)
