"""What the loaded containers have to spare, and the rules that keep boxes out of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.solvers.constraints import balance, keep_clear, rotation
from loadplan.solvers.constraints.item_rules import ITEM_RULES
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking


class RoomLeft:
    """Each flag is (box types,), and true if it is so for any of the loaded containers."""

    def __init__(self, problem: Problem, bookings: Sequence[Booking], left: Ints) -> None:
        cargo, groups = problem.cargo, problem.groups
        box_types, volume_left = left.nonzero()[0], problem.volume_of(left)
        flags = np.zeros((3, len(cargo)), bool)
        self.has_volume, self.is_welcome, has_payload = flags
        # By the field that limits the container's axles.
        self.has_rated_payload = defaultdict[str, Flags](lambda: np.zeros(len(cargo), bool))
        self.culprits = defaultdict[str, Flags](lambda: np.zeros(len(cargo), bool))
        for loading, _ in bookings:
            container, weights = loading.container, loading.weight + cargo["weight"]
            bears = container.admits & (weights <= container.payload)
            holds = container.admits & (cargo["volume"] <= float(container.volume - loading.volume))
            has_payload |= bears
            self.has_volume |= holds
            is_rated = container.admits & (weights <= container.rated_payload)
            self.has_rated_payload[container.offer.vehicle_field] |= is_rated
            self.is_welcome |= bears & holds & (groups.may_join(loading.counts) if groups else True)
            suspects = box_types[bears[box_types]]
            for rule, is_blamed in _culprits(loading, suspects, volume_left):
                self.culprits[rule][suspects] |= is_blamed
        self.lacks_payload = self.has_volume & ~has_payload


def _culprits(loading: Loading, box_types: Ints, volume_left: int) -> Iterator[tuple[str, Flags]]:
    """The rules that keep boxes out of the empty room above a load, or on the floor beside it.

    If all the `volume_left` behind would fit between the walls, what narrows the room is to blame.
    """
    container, left = loading.container, loading.problem.cargo[box_types]
    length, width, height = container.sides
    spare = container.sides - np.ptp([*loading.bounds], axis=0)
    rooms = (length, width, spare[2]), (spare[0], width, height), (length, spare[1], height)
    fits_above = rotation.fitting(left, rooms[0])
    fits_beside = rotation.fitting(left, rooms[1]) | rotation.fitting(left, rooms[2])
    for rule, applies, regions in (
        ("door", True, container.header),
        ("obstacles", container.offer.obstacles, container.fixtures),
        ("contour", container.offer.contour, container.keep_clear),
    ):
        if applies and len(regions):
            is_barred = ~_has_a_clear_place(container, regions, left, spare)
            yield rule, (fits_above | fits_beside) & is_barred
    for item_rule in ITEM_RULES if fits_above.any() else ():
        for field, is_blamed in item_rule.culprits(left, loading.cargo).items():
            yield field, fits_above & ~fits_beside & is_blamed
    if balance.limits_centre(container.offer):
        is_blamed = (fits_beside | fits_above) & (left["weight"] > 0)
        axles_bind = container.balance.axles_bind(loading.weight + left["weight"])
        yield container.offer.vehicle_field, is_blamed & axles_bind
        yield "max_offset", is_blamed & ~axles_bind
    if loading.volume + volume_left <= container.inner_volume:
        if container.offer.clearance:
            yield "clearance", _loses_a_row(container, left)
        if container.offer.obstacles:
            yield "obstacles", ~(fits_above | fits_beside)
    if container.offer.contour:
        yield "contour", ~container.travels_alone[box_types]
    fits_if_free = np.any([rotation.fitting_if_free(left, room) for room in rooms], axis=0)
    is_turned_by_hand = ~loading.problem.needs_forklift[box_types]
    yield "rotation", fits_if_free & is_turned_by_hand & ~(fits_above | fits_beside)


def _has_a_clear_place(
    container: ContainerType, regions: Ints, left: Records, spare: Ints
) -> Flags:
    """Which box types fit outside the regions, in the `spare` length, width or height of a load."""
    extents = rotation.extents_of(left)
    least = np.broadcast_to(np.diag(container.sides - spare)[:, None, None], (3, *extents.shape))
    _, is_found = keep_clear.first_places(regions, extents, least, container.sides - extents)
    return np.asarray((is_found & rotation.allowed_rotations(left)).any(axis=(0, 2)))


def _loses_a_row(container: ContainerType, left: Records) -> Flags:
    """Of which box types fewer fit side by side within the clearance than between the walls."""
    extents = rotation.extents_of(left)
    loses = (container.sides // extents < container.inner_sides // extents).any(axis=-1)
    return np.asarray((loses & rotation.allowed_rotations(left)).any(axis=1))
