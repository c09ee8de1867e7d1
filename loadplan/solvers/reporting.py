"""Writes loadings out as a plan, in the request's units."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from loadplan.arrays import Ints
from loadplan.model.numbers import plain
from loadplan.model.placements import Placements
from loadplan.model.plan import Leftover, LoadedContainer, Plan, Point, Reason, Summary
from loadplan.solvers.loading import Loading
from loadplan.solvers.problem import PRICE_STEPS, Problem
from loadplan.solvers.sequence import in_loading_order
from loadplan.solvers.shipment import Booking


def plan_of(
    problem: Problem, bookings: Sequence[Booking], algorithm: str, elapsed_ms: float
) -> Plan:
    item_ids = [item.id for item in problem.items]
    containers: list[LoadedContainer] = []
    left = problem.stock.copy()
    for loading, copies in bookings:
        containers += [_loaded_container(loading, item_ids)] * copies
        left -= copies * loading.counts
    return Plan.model_construct(
        units=problem.request.units,
        algorithm=str(algorithm),
        summary=_summary(problem, bookings, left, elapsed_ms),
        containers=tuple(containers),
        unloaded=tuple(_leftovers(problem, left)),
        warnings=(),
    )


def _summary(
    problem: Problem, bookings: Sequence[Booking], left: Ints, elapsed_ms: float
) -> Summary:
    room = sum(loading.hold.volume * copies for loading, copies in bookings)
    price = sum(loading.hold.price * copies for loading, copies in bookings)
    volume = problem.volume_of(problem.stock - left)
    return Summary(
        containers=sum(booking.copies for booking in bookings),
        cost=plain(Fraction(price, PRICE_STEPS)),
        items_loaded=int((problem.stock - left).sum()),
        items_left=int(left.sum()),
        container_volume=problem.in_cubic_units(room),
        loaded_volume=problem.in_cubic_units(volume),
        unused_volume=problem.in_cubic_units(room - volume),
        utilisation=volume / room if room else 0.0,
        elapsed_ms=round(elapsed_ms, 1),
    )


def _loaded_container(loading: Loading, item_ids: Sequence[str]) -> LoadedContainer:
    problem, offer = loading.problem, loading.hold.container
    boxes = in_loading_order(loading)
    lengths = boxes[:, 1:] * problem.scale
    x, y, z = (problem.in_units(1) * loading.centre_of_gravity).tolist()
    return LoadedContainer(
        id=offer.id,
        length=plain(offer.length),
        width=plain(offer.width),
        height=plain(offer.height),
        max_weight=None if offer.max_weight is None else plain(offer.max_weight),
        utilisation=loading.volume / loading.hold.volume,
        weight=plain(_exact_weight(loading)),
        used_length=problem.in_units(loading.used_length),
        centre_of_gravity=Point(x=_rounded(x), y=_rounded(y), z=_rounded(z)),
        placements=Placements(item_ids, boxes[:, 0], lengths[:, :3], lengths[:, 3:]),
    )


def _rounded(figure: float) -> float:
    return plain(round(Fraction(figure), 4))


def _exact_weight(loading: Loading) -> Decimal:
    items, counts = loading.problem.items, loading.counts
    return sum((items[kind].weight * int(counts[kind]) for kind in counts.nonzero()[0]), Decimal())


def _leftovers(problem: Problem, left: Ints) -> Iterator[Leftover]:
    kinds = left.nonzero()[0]
    for kind in kinds[problem.cargo["line"][kinds].argsort()].tolist():
        item = problem.items[kind].id
        yield Leftover(item=item, quantity=int(left[kind]), reason=_reason(problem, kind))


def _reason(problem: Problem, kind: int) -> Reason:
    if problem.loadable[kind]:
        return Reason.NO_SPACE
    if any(hold.has_room_for[kind] for hold in problem.holds):
        return Reason.TOO_HEAVY
    return Reason.TOO_LARGE
