"""Writes loadings out as a plan, in the request's units."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from loadplan.arrays import Ints
from loadplan.model.numbers import plain
from loadplan.model.placements import Placements
from loadplan.model.plan import AxleLoads, LoadedContainer, Plan, Point, Summary
from loadplan.model.units import LengthUnit, convert_length
from loadplan.solvers.bounds.shipment_cost import least_price
from loadplan.solvers.constraints import axles
from loadplan.solvers.instance.container_type import PRICE_STEPS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.advice import Inspection, warnings_about
from loadplan.solvers.report.leftovers import leftovers, unfinished
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, price_of, room_of


def plan_of(
    problem: Problem, bookings: Sequence[Booking], algorithm: str, elapsed_ms: float
) -> Plan:
    """The plan document for these bookings. It has not been checked yet."""
    item_ids = [item.id for item in problem.items]
    containers: list[LoadedContainer] = []
    left = problem.stock.copy()
    inspections = [Inspection(loading) for loading, _ in bookings]
    for inspection, (loading, copies) in zip(inspections, bookings, strict=True):
        containers += [_loaded_container(inspection, item_ids)] * copies
        left -= copies * loading.counts
    advice = warnings_about(inspections, [copies for _, copies in bookings])
    return Plan.model_construct(
        units=problem.request.units,
        algorithm=str(algorithm),
        summary=_summary(problem, bookings, left, elapsed_ms),
        containers=tuple(containers),
        unloaded=tuple(leftovers(problem, bookings, left)),
        warnings=(*unfinished(problem, bookings, left), *advice),
    )


def _summary(
    problem: Problem, bookings: Sequence[Booking], left: Ints, elapsed_ms: float
) -> Summary:
    room = room_of(bookings)
    price = price_of(bookings)
    volume = problem.volume_of(problem.stock - left)
    least = least_price(problem, problem.stock - left)
    return Summary(
        containers=sum(booking.copies for booking in bookings),
        cost=plain(Fraction(price, PRICE_STEPS)),
        lower_bound=plain(Fraction(least, PRICE_STEPS)),
        meets_lower_bound=price == least,
        items_loaded=int((problem.stock - left).sum()),
        items_left=int(left.sum()),
        container_volume=problem.in_cubic_units(room),
        loaded_volume=problem.in_cubic_units(volume),
        unused_volume=problem.in_cubic_units(room - volume),
        utilisation=volume / room if room else 0.0,
        elapsed_ms=round(elapsed_ms, 1),
    )


def _loaded_container(inspection: Inspection, item_ids: Sequence[str]) -> LoadedContainer:
    loading = inspection.loading
    problem, offer, boxes = loading.problem, loading.container.offer, loading.boxes
    lengths = boxes[:, 1:] * problem.scale
    x, y, z = (problem.in_units(1) * loading.centre_of_gravity).tolist()
    return LoadedContainer(
        id=offer.id,
        length=plain(offer.length),
        width=plain(offer.width),
        height=plain(offer.height),
        max_weight=None if offer.max_weight is None else plain(offer.max_weight),
        utilisation=loading.volume / loading.container.volume,
        weight=plain(_exact_weight(loading)),
        used_length=problem.in_units(loading.used_length),
        loading_metres=_loading_metres(loading),
        centre_of_gravity=Point(x=_rounded(x), y=_rounded(y), z=_rounded(z)),
        axle_loads=_axle_loads(loading),
        securing=tuple(inspection.securing()),
        placements=Placements(item_ids, boxes[:, 0], lengths[:, :3], lengths[:, 3:]),
    )


def _loading_metres(loading: Loading) -> float:
    """The room before a load that stands off the front wall is of no use to other freight."""
    problem = loading.problem
    length = Decimal(str(problem.in_units(loading.used_length)))
    return _rounded(float(convert_length(length, problem.request.units.length, LengthUnit.M)))


def _rounded(figure: float) -> float:
    return plain(Decimal(f"{figure:.4f}"))


def _exact_weight(loading: Loading) -> Decimal:
    items, counts = loading.problem.items, loading.counts
    return sum(
        (items[box_type].weight * int(counts[box_type]) for box_type in counts.nonzero()[0]),
        Decimal(),
    )


def _axle_loads(loading: Loading) -> AxleLoads | None:
    offer = loading.container.offer
    if offer.axles is None:
        return None
    centre = loading.problem.in_units(1) * float(loading.centre_of_gravity[0])
    rear = axles.load_on_rear(offer.axles, loading.weight, centre)
    return AxleLoads(front=_rounded(loading.weight - rear), rear=_rounded(rear))
