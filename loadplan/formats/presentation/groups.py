"""Where each group of items travels."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from loadplan.formats.presentation.figures import Measures, figure
from loadplan.formats.presentation.leftovers import LeftLine
from loadplan.formats.presentation.loads import ContainerLoad, Load, PalletLoad
from loadplan.model.item import Item
from loadplan.model.plan import GroupFreight


@dataclass
class GroupPlace:
    containers: list[int] = field(default_factory=list)
    """The rising numbers of those that carry any of it."""
    pallets: list[str] = field(default_factory=list)
    """The ids of the built pallets that hold any of it."""
    loaded: int = 0
    left: int = 0
    """Filler is not counted."""


def freight_words(freight: Iterable[GroupFreight], say: Measures) -> dict[str, dict[str, str]]:
    """What a haulier charges each group by. By name, and then header."""
    return {
        each.group: {
            "Pieces": f"{each.pieces:,}",
            "Volume": say.volume(each.volume),
            "Weight": say.weight(each.weight),
            "Floor metres": figure(each.floor_metres),
        }
        for each in freight
        if each.group
    }


def groups_in(
    load: Load, items: Mapping[str, Item], pallets: Mapping[str, PalletLoad]
) -> Counter[str]:
    """How many boxes of each group it has, loose and on its pallets."""
    boxes = Counter[str]()
    for name, count in load.picks.items():
        for item, each in (pallets[name].picks if name in pallets else {name: 1}).items():
            if group := items[item].group:
                boxes[group] += count * each
    return boxes


def group_places(
    items: Mapping[str, Item],
    pallets: Mapping[str, PalletLoad],
    loads: Iterable[ContainerLoad],
    missing: Iterable[LeftLine],
) -> dict[str, GroupPlace]:
    """By name, in the order of the request's items."""
    places = {item.group: GroupPlace() for item in items.values() if item.group}
    if not places:
        return places
    for name, pallet in pallets.items():
        for group, boxes in groups_in(pallet, items, pallets).items():
            places[group].pallets.append(name)
            places[group].loaded += 0 if pallet.numbers else boxes * pallet.built.quantity
    for load in loads:
        for group, boxes in groups_in(load, items, pallets).items():
            places[group].containers += load.numbers
            places[group].loaded += boxes * len(load.numbers)
    for place in places.values():
        place.containers.sort()
    for line in missing:
        if left := items[line.item].group:
            places[left].left += line.quantity
    return places
