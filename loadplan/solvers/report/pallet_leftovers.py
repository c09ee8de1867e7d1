"""Says why boxes stay behind in a plan with pallets: their pallet does, or they got none."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.item import Extents
from loadplan.model.numbers import ticks
from loadplan.model.options import MixedPallets
from loadplan.model.plan import Reason
from loadplan.solvers.constraints import clearance, rotation
from loadplan.solvers.instance.pallet_type import PalletType, pallet_types_of
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.leftovers import UNFINISHED, Cause, causes_alone, causes_of
from loadplan.solvers.report.time_leftovers import Haste
from loadplan.solvers.solution.freight import Freight, FreightShipment
from loadplan.solvers.solution.pallet_load import PalletLoad
from loadplan.solvers.solution.shipment import counts_of


def causes_on_pallets(shipment: FreightShipment, haste: Haste) -> Iterator[Cause]:
    """The first that is true of a box type counts."""
    left = shipment.freight.problem.stock - shipment.boxes
    shipment = shipment.freight.topped_up_from or shipment
    freight, problem = shipment.freight, shipment.freight.problem
    if not problem.request.containers:
        yield Reason.NO_SPACE, "loose", problem.is_loose
    yield from causes_alone(problem)
    yield from ((why, rule, at & freight.is_refused) for why, rule, at in _refusals(problem))
    if freight.needs_containers:
        onward, bookings = freight.onward, shipment.bookings
        pieces = onward.stock - counts_of(onward, bookings)
        causes = causes_of(onward, bookings, pieces, haste, _least_volumes(freight))
        yield from causes_by_box(freight, pieces, causes)
    unbuilt = (left > 0) & (freight.boxes_in(freight.pieces) < problem.stock)
    used = Counter[str]()
    for piece, copies in freight.pieces.items():
        if isinstance(piece, PalletLoad):
            used[piece.pallet_type.kind.id] += copies
    has_run_out = any(used[kind.id] == kind.quantity for kind in problem.request.pallets)
    is_waiting = unbuilt & ~freight.is_refused & (problem.loadable > 0) & (not has_run_out)
    if groups := problem.groups:
        is_homeless = freight.is_refused | (problem.is_loose & (not problem.request.containers))
        is_hopeless = groups.present(is_homeless) | (haste != Haste.STOPPED) | has_run_out
        is_complete = groups.complete[groups.of_type]
        yield Reason.NO_SPACE, UNFINISHED, is_waiting & is_complete & ~is_hopeless[groups.of_type]
        yield Reason.NO_SPACE, "complete", is_complete
    if haste == Haste.STOPPED:  # If every line is filler, it waits as any cargo does.
        yield Reason.NO_SPACE, UNFINISHED, is_waiting & ~problem.is_loose & ~problem.is_filler
    yield Reason.NO_SPACE, "filler", problem.is_marked_filler
    yield Reason.NO_SPACE, "pallets", unbuilt & has_run_out
    yield Reason.NO_SPACE, UNFINISHED, is_waiting & ~problem.is_loose
    yield Reason.NO_SPACE, None, left > 0


def causes_by_box(freight: Freight, left: Ints, causes: Iterator[Cause]) -> Iterator[Cause]:
    """Turns the causes of the pieces that are `left` into those of the boxes in them."""
    for reason, rule, is_concerned in causes if left.any() else ():
        yield reason, rule, freight.boxes_in(freight.pieces_in(left * is_concerned)) > 0
        left = left * ~is_concerned


def _least_volumes(freight: Freight) -> Floats:
    """(pieces,) the room that each would take if the lines that may mix left no room unused."""
    problem, shares = freight.problem, np.ones(len(freight.onward_pieces))
    if problem.groups and problem.request.options.mixed_pallets != MixedPallets.NEVER:
        has_lines = problem.groups.totals(~problem.is_loose)[problem.groups.of_type] > 1
        is_free = problem.request.options.mixed_pallets == MixedPallets.ALWAYS
        for at, piece in enumerate(freight.onward_pieces):
            if isinstance(piece, PalletLoad) and has_lines[piece.loading.box_types[0]]:
                is_rest = freight.pieces[piece] == 1
                shares[at] = piece.loading.fullness if is_free or is_rest else 1
    return np.asarray(freight.onward.cargo["volume"] * shares)


def _refusals(problem: Problem) -> Iterator[Cause]:
    """Why a box that a container would take loose cannot go on any pallet that it would take."""
    cargo, kinds = problem.cargo, pallet_types_of(problem)
    fits = np.any([each.room.has_room_for for each in kinds], axis=0)
    yield Reason.TOO_LARGE, "pallets", ~fits
    yield Reason.TOO_HEAVY, "pallets", ~np.any([each.room.admits for each in kinds], axis=0)
    if problem.request.containers:
        tare, containers = min(float(each.kind.tare) for each in kinds), problem.container_types
        payload = max(each.payload for each in containers)
        yield Reason.TOO_HEAVY, "max_weight", cargo["weight"] + tare > payload
        inside = [
            _fitting(kind, clearance.room_within(each.offer))
            for kind in kinds
            for each in containers
            if each.offer.limiting_door
        ]
        yield Reason.DOOR, "door", np.any([np.zeros_like(fits), *inside], axis=0)
        for each in containers:
            if each.offer.clearance:
                between_walls = [_fitting(kind, each.offer.sides) for kind in kinds]
                yield Reason.TOO_LARGE, "clearance", np.any(between_walls, axis=0)
    yield Reason.TOO_LARGE, "pallets", fits


def _fitting(pallet_type: PalletType, sides: Extents) -> Flags:
    """Which box types fit on the deck within a container's sides, which are in ticks."""
    scale, (length, width) = pallet_type.problem.scale, sorted(pallet_type.deck)
    fits = length * scale <= min(sides[:2]) and width * scale <= max(sides[:2])
    above_the_deck = (sides[2] - ticks(pallet_type.kind.deck_height)) // scale
    height = min(pallet_type.room.sides[2], above_the_deck)
    return rotation.fitting(pallet_type.problem.cargo, (*pallet_type.deck, height * fits))
