"""A request in the solvers' terms: whole numbers and arrays. Scaling happens here alone."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from loadplan.arrays import Flags, Ints, Records
from loadplan.geometry.cuboids import ROTATION
from loadplan.model.item import Extents, Item
from loadplan.model.limits import MAX_SIZE
from loadplan.model.numbers import TICKS_PER_UNIT, Number, plain_length, plain_volume, ticks
from loadplan.model.request import Container, Request
from loadplan.reviewing.handling import most_lifted
from loadplan.solvers.constraints import (
    balance,
    clearance,
    cylinders,
    filler,
    obstacles,
    priority,
    stops,
)
from loadplan.solvers.constraints.box_by_box import PartialLoad, new_load
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.constraints.item_rules import needs_contacts
from loadplan.solvers.constraints.rotation import sorted_rotations
from loadplan.solvers.instance.box_types import cargo_of
from loadplan.solvers.instance.container_type import ContainerType

# Fine enough to move a load into balance.
_LEAST_SAFE_SUPPORT = 0.7
_STEPS_ALONG_A_SIDE = 1000
_SURE_FILL = 0.75


@dataclass(frozen=True, eq=False)
class Problem:
    """A request in whole numbers. `cargo` has a record for each box type, in its own order."""

    request: Request
    scale: int  # ticks in one of the solvers' units of length
    cargo: Records
    stock: Ints  # (box types,)
    container_types: tuple[ContainerType, ...]
    rotations: Ints  # (box types, 6, 3) extents, the flattest first
    is_distinct_rotation: Flags  # (box types, 6) allowed, and not a repeat
    is_filler: Flags  # (box types,)
    priority_ranks: Ints | None = None  # (box types,) higher goes first
    groups: GroupRules | None = None

    @classmethod
    def of(cls, request: Request) -> Self:
        offers = request.containers or [kind.room for kind in request.pallets]
        offers = offers or [_open_floor(request.items)]
        scale = _scale(request, offers)
        cargo = cargo_of(request.items, scale)
        stock = np.array([item.quantity for item in request.items])[cargo["line"]]
        boxes = int(stock.sum())
        container_types = [
            ContainerType(offer, scale, min(offer.quantity or boxes, boxes), cargo, request.units)
            for offer in offers
        ]
        items = [request.items[line] for line in cargo["line"].tolist()]
        if filler.is_all(items):
            begun = [
                each.id
                for each in (request.start.containers if request.start else ())
                if each.has_fixed_boxes
            ]
            choices = [each for each in container_types if each.offer.id in begun]
            container_types = [_one_to_fill(choices or container_types, stock)]
        return cls(
            request,
            scale,
            cargo,
            stock,
            tuple(container_types),
            *sorted_rotations(cargo),
            filler.read(items),
            priority.ranks(items),
            GroupRules.read(items, request.groups),
        )

    def part(self, counts: Ints, container: ContainerType, cargo: Records | None = None) -> Self:
        """The problem of loading just `counts` boxes of each type into one type of container.

        Its box types are those in `counts`, in their order. `cargo` may give them other rules.
        Priorities, filler and groups are left to the whole.
        """
        kept = counts.nonzero()[0]
        cargo = self.cargo[kept] if cargo is None else cargo
        return replace(
            self,
            cargo=cargo,
            stock=counts[kept],
            container_types=(replace(container, cargo=cargo),),
            rotations=self.rotations[kept],
            is_distinct_rotation=self.is_distinct_rotation[kept],
            is_filler=np.zeros(len(kept), bool),
            priority_ranks=None,
            groups=None,
        )

    def kept_upright(self, box_types: Flags | bool = True) -> Self:
        """Returns the problem in which these box types stand upright, if they may."""
        is_upright = self.rotations[:, :, 2] == self.cargo["sides"][:, 2:]
        is_upright &= self.is_distinct_rotation
        is_kept = is_upright.any(axis=1) & box_types
        allowed = np.where(is_kept[:, None], is_upright, self.is_distinct_rotation)
        return replace(self, is_distinct_rotation=allowed)

    @cached_property
    def items(self) -> list[Item]:
        """The request's item for each box type."""
        return [self.request.items[line] for line in self.cargo["line"].tolist()]

    @cached_property
    def is_loose(self) -> Flags:
        """Which box types travel without a pallet."""
        return np.array([item.loose for item in self.items])

    @cached_property
    def needs_forklift(self) -> Flags:
        """Which box types only a machine sets down."""
        return np.array([item.forklift for item in self.items])

    @cached_property
    def is_machine_handled(self) -> Flags:
        """Which box types need a forklift, or are too heavy to lift by hand."""
        is_heavy = self.cargo["weight"] > most_lifted(self.request.units.weight)
        return np.asarray(is_heavy | self.needs_forklift)

    @cached_property
    def is_marked_filler(self) -> Flags:
        """Which box types the request calls filler. Unlike `is_filler`, all may be."""
        return np.array([item.filler for item in self.items])

    @cached_property
    def min_support(self) -> float:
        return float(self.request.options.min_support)

    @cached_property
    def needs_contacts(self) -> bool:
        """Whether a rule depends on which box rests on which."""
        return needs_contacts(self.cargo)

    @cached_property
    def has_cylinders(self) -> bool:
        return bool(self.cargo["is_round"].any())

    @cached_property
    def has_weights(self) -> bool:
        return bool(self.cargo["weight"].any())

    @cached_property
    def has_stops(self) -> bool:
        return stops.are_several(self.cargo)

    @cached_property
    def has_one_container(self) -> bool:
        return sum(container.quantity for container in self.container_types) == 1

    @cached_property
    def is_admitted(self) -> Flags:
        """Which box types at least one type of container takes."""
        return np.asarray(np.any([each.admits for each in self.container_types], axis=0))

    @cached_property
    def due(self) -> Ints:
        """The stock that containers are booked for.

        Filler is not, unless other cargo is incomplete without it. Nor is a group that must be
        complete and has a box that no container takes.
        """
        is_due = ~self.is_filler
        if groups := self.groups:
            is_due |= (groups.complete & groups.present(is_due))[groups.of_type]
            is_due &= ~(groups.complete & groups.present(~self.is_admitted))[groups.of_type]
        return self.stock * is_due

    @cached_property
    def loadable(self) -> Ints:
        """The stock that is due, less the box types that no container takes."""
        return self.due * self.is_admitted

    @cached_property
    def is_tied(self) -> Flags:
        """Which box types a group keeps from changing their container one by one."""
        if not (groups := self.groups):
            return np.zeros(len(self.cargo), bool)
        return (groups.together | groups.shunned_by(groups.shuns))[groups.of_type]

    def is_only_filler(self, counts: Ints) -> bool:
        return not counts[~self.is_filler].any()

    def volumes_by_priority(self, counts: Ints) -> tuple[list[int], list[int]]:
        """Returns the volume of each priority, highest first: of cargo, then of filler."""
        if self.priority_ranks is None:
            return [self.volume_of(counts)], []
        volumes = np.zeros(self.priority_ranks.max() + 1, self._volumes.dtype)
        np.add.at(volumes, self.priority_ranks, self._volumes * counts)
        fillers = self.priority_ranks[self.is_filler].max(initial=-1) + 1
        return volumes[fillers:][::-1].tolist(), volumes[:fillers][::-1].tolist()

    def new_load(self) -> PartialLoad:
        """Makes an empty load to build box by box, large enough for any container on offer."""
        volume = max(container.volume for container in self.container_types)
        regions = max(len(container.keep_clear) for container in self.container_types)
        return new_load(self.cargo, self.stock, volume, self.min_support, regions)

    @property
    def safe_support(self) -> float:
        """The support that a crew gives a piece, even where the request lets it float."""
        return max(self.min_support, _LEAST_SAFE_SUPPORT)

    def rotations_within(self, room: Sequence[int], box_types: Flags | Ints) -> Flags:
        """Tells which distinct, allowed rotations fit a room: (selected box types, 6)."""
        fits = (self.rotations[box_types] <= room).all(axis=2)
        usable: Flags = self.is_distinct_rotation[box_types] & fits
        return usable

    def list_rotations(self, wanted: Flags | bool = True) -> Records:
        """Lists a ROTATION record for each distinct, allowed rotation of the wanted types."""
        usable = self.is_distinct_rotation & np.reshape(wanted, (-1, 1))
        listed = np.empty(usable.sum(), ROTATION)
        listed["box_type"] = usable.nonzero()[0]
        listed["dx"], listed["dy"], listed["dz"] = self.rotations[usable].T
        return listed

    def crate(self, sides: Extents) -> ContainerType:
        """Makes a container of these sides, for a request to LAFF that names none."""
        length, width, height = (side * self.scale for side in sides)
        offer = Container.open((length, width, height))
        return ContainerType(offer, self.scale, 1, self.cargo, self.request.units)

    def volume_of(self, counts: Ints) -> int:
        """The volume of `counts` boxes of each type. It is exact, however large."""
        box_types = counts.nonzero()[0]
        return int(self._volumes[box_types] @ counts[box_types])

    def volume_of_boxes(self, box_types: Ints) -> int:
        """The exact volume of some boxes, given the box type of each."""
        return int(self._volumes[box_types].sum())

    def in_units(self, length: int) -> Number:
        """Converts a length from the solvers' unit to the request's."""
        return plain_length(length * self.scale)

    def in_cubic_units(self, volume: int) -> Number:
        return plain_volume(volume * self.scale**3)

    @cached_property
    def _volumes(self) -> NDArray[Any]:
        fits_64_bits = self.cargo["volume"] @ self.stock < 2.0**62
        volumes: NDArray[Any] = self.cargo["sides"].astype(int if fits_64_bits else object).prod(1)
        is_round = self.cargo["is_round"]
        volumes[is_round] = list(map(int, self.cargo["volume"][is_round]))
        return volumes


def _one_to_fill(container_types: Sequence[ContainerType], stock: Ints) -> ContainerType:
    """Picks the container likely to take the most, or the cheapest that takes it all."""

    def merit(container: ContainerType) -> tuple[float, int, int]:
        taken = min(_SURE_FILL * container.volume, container.volume_borne(stock))
        return taken, -container.price, -container.volume

    return replace(max(container_types, key=merit), quantity=1)


def _open_floor(items: Sequence[Item]) -> Container:
    """LAFF's floor: the two longest edges among the items. Each box fits it, even a fixed one."""
    length, width = heapq.nlargest(2, (side for item in items for side in item.sides))
    width = max([width, *(item.sides[1] for item in items if item.rotation == "fixed")])
    return Container.open((length, width, MAX_SIZE * TICKS_PER_UNIT))


def _scale(request: Request, offers: Sequence[Container]) -> int:
    """The coarsest unit in which every size is whole."""
    items, kinds = request.items, request.pallets
    sizes: list[tuple[int, ...]] = [item.sides for item in items]
    sizes += [offer.sides for offer in (*offers, *(kind.room for kind in kinds))]
    for offer in offers:
        sizes += [clearance.room_within(offer), (clearance.side_margin(offer),)]
        sizes += obstacles.bounds_in_ticks(offer)
    overhangs = (2 * ticks(kind.overhang) for kind in kinds)
    scale = math.gcd(*(side for sides in sizes for side in sides), *overhangs)
    scale = math.gcd(scale, cylinders.coarsest_unit(items))
    if start := request.start:
        parts = {id(each): each.placements for each in start.containers}
        parts |= {id(each): each.placements for each in start.pallets or ()}
        scale = math.gcd(
            scale, *(int(np.gcd.reduce(each.corners, None)) for each in parts.values())
        )
    half = scale if scale % 2 else scale // 2  # so that any box can be centred exactly
    weight = sum(item.weight * item.quantity for item in items)
    for offer in offers:
        if balance.matters(offer, request.units, float(weight)):
            fine = 10 ** len(str(min(offer.sides[:2]) // _STEPS_ALONG_A_SIDE)) // 10
            scale = math.gcd(scale, fine, half)
    return math.gcd(scale, half) if kinds else scale
