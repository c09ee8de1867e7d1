"""The walls that a container really has, to draw and to name. Its `body` says which hold cargo."""

from typing import NamedTuple

from loadplan.model.container import Body, Container
from loadplan.model.presets import PRESETS

_BODY_WORDS = {
    Body.CURTAIN: "curtain sides, which hold no cargo",
    Body.OPEN_TOP: "open top",
    Body.FLAT: "flat, and only the front wall holds cargo",
}


class Walls(NamedTuple):
    """By default those of a closed box."""

    words: str = ""
    """Empty for a closed box."""
    has_front_wall: bool = True
    has_side_walls: bool = True
    has_rear_wall: bool = True
    has_door: bool = True
    is_open_above: bool = False


AIR_PALLET = Walls(
    "air pallet without walls, to be netted",
    has_front_wall=False,
    has_side_walls=False,
    has_rear_wall=False,
    has_door=False,
    is_open_above=True,
)
_FLAT_RACK = Walls(
    "flat rack, with two end walls and open sides",
    has_side_walls=False,
    has_door=False,
    is_open_above=True,
)


def walls_of(offer: Container | None) -> Walls:
    """Only its preset tells a flat rack from a flatbed, or an air pallet from an air container."""
    if offer is None:
        return Walls()
    body, preset = offer.body, PRESETS.get(offer.preset or "")
    if preset and preset.is_netted and not offer.door:
        return AIR_PALLET
    if preset and body == preset.body == Body.FLAT and not preset.vehicle:
        return _FLAT_RACK
    return Walls(
        _BODY_WORDS.get(body, ""),
        has_side_walls=body.has_side_walls,
        has_rear_wall=body.has_rear_wall,
        has_door=body.has_rear_wall,
        is_open_above=body.is_open_above,
    )
