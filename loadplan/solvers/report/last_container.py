"""Says what would save a container: the boxes in the emptiest, and why the others refuse them."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from loadplan.arrays import Ints
from loadplan.model.plan import LastContainer, Reason
from loadplan.reviewing.last_container import first_free_container, last_container
from loadplan.solvers.constraints.item_rules import ITEM_RULES
from loadplan.solvers.instance.container_type import PRICE_STEPS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.leftovers import Cause, causes_beside, leftovers
from loadplan.solvers.report.pallet_leftovers import causes_by_box
from loadplan.solvers.report.room_left import RoomLeft
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.freight import FreightShipment, Packing
from loadplan.solvers.solution.shipment import Booking

_MOST_STUDIED = 20  # of the emptiest loadings, so that a large fleet takes no longer
_LOOSELY_FILLED = 0.7  # Below this, a load that takes no more is likely held back by its rules.
_NO_HINDRANCE = None, "priority", "filler", "complete"  # They only choose which boxes stay.


def last_container_of(problem: Problem, packing: Packing) -> LastContainer | None:
    """For a packing of the whole order. None if no container of it could stay at home."""
    bookings = packing.bookings if isinstance(packing, FreightShipment) else packing
    free = range(first_free_container(problem.request), len(bookings))
    for at in sorted(free, key=lambda at: bookings[at].loading.volume)[:_MOST_STUDIED]:
        last, copies = bookings[at]
        # With pallets, the containers hold the pieces of another problem than that of the boxes.
        pieces, offer = last.problem, last.container.offer
        left = last.counts * (pieces.due > 0)
        others = [*bookings[:at], *bookings[at + 1 :], *[Booking(last, copies - 1)] * (copies > 1)]
        causes, pallets = _causes(pieces, others, left), 0
        if isinstance(packing, FreightShipment):
            causes = causes_by_box(packing.freight, left, causes)
            held = packing.freight.pieces_in(left)
            pallets = sum(count for piece, count in held.items() if piece in packing.pallets)
            left = packing.freight.boxes_in(held) * (problem.due > 0)
        breaks_group = problem.groups and problem.groups.broken(problem.due - left, left).any()
        cost = Fraction(price_of_loading(last), PRICE_STEPS)
        if others and cost and left.any() and not breaks_group:
            share = last.fullness / max(each.fullness for each, _ in others)
            room = sum(each.container.volume * n for each, n in others)
            payload = sum(each.container.payload * n for each, n in others)
            volume = (pieces.volume_of(pieces.due) - room) * pieces.scale**3
            weight = float(pieces.cargo["weight"] @ pieces.due) - payload
            lines, _ = leftovers(problem, left, causes)
            return last_container(
                problem.request, offer, cost, lines, pallets, share, volume, weight
            )
    return None


def _causes(problem: Problem, others: Sequence[Booking], left: Ints) -> Iterator[Cause]:
    """As for boxes that stay behind, and then the rules that may leave gaps within a load."""
    roomiest = sorted(others, key=lambda each: each.loading.fullness)[:_MOST_STUDIED]
    if groups := problem.groups:
        is_tied = (groups.together & (groups.totals(left) > 1))[groups.of_type]
        yield Reason.NO_SPACE, "together", is_tied & RoomLeft(problem, roomiest, left).is_welcome
    causes = causes_beside(problem, roomiest, left)
    yield from ((why, rule, at) for why, rule, at in causes if rule not in _NO_HINDRANCE)
    for rule in ITEM_RULES if roomiest[0].loading.fullness < _LOOSELY_FILLED else ():
        for field, is_blamed in rule.culprits(problem.cargo, roomiest[0].loading.cargo).items():
            yield Reason.NO_SPACE, field, is_blamed
    yield Reason.NO_SPACE, None, left > 0
