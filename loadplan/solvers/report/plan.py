"""Writes loadings out as a plan, in the request's units."""

from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from loadplan.arrays import Ints
from loadplan.model.numbers import plain
from loadplan.model.placements import Placements
from loadplan.model.plan import (
    AxleLoads,
    LoadedContainer,
    Plan,
    PlanObstacle,
    PlanWarning,
    Point,
    Summary,
)
from loadplan.model.units import LengthUnit, convert_length
from loadplan.solvers.bounds.shipment_cost import least_price
from loadplan.solvers.constraints import axles
from loadplan.solvers.instance.container_type import PRICE_STEPS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.advice import Inspection, warnings_about
from loadplan.solvers.report.leftovers import causes_of, leftovers
from loadplan.solvers.report.time_leftovers import Haste
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of, room_of


def plan_of(
    problem: Problem, bookings: Sequence[Booking], algorithm: str, elapsed_ms: float, haste: Haste
) -> Plan:
    """The plan document for these bookings. It has not been checked yet."""
    loaded = counts_of(problem, bookings)
    left, least = problem.stock - loaded, least_price(problem, loaded)
    containers, advice = loaded_containers(problem, bookings)
    unloaded, warnings = leftovers(problem, left, causes_of(problem, bookings, left, haste))
    return Plan.model_construct(
        units=problem.request.units,
        algorithm=str(algorithm),
        summary=summary_of(problem, bookings, loaded, room_of(bookings), least, elapsed_ms),
        containers=tuple(repeated(containers, bookings)),
        unloaded=tuple(unloaded),
        warnings=(*warnings, *advice),
    )


def loaded_containers(
    problem: Problem, bookings: Sequence[Booking], pallet_ids: Collection[str] = ()
) -> tuple[list[LoadedContainer], list[PlanWarning]]:
    """One for each booking, and the warnings about them all."""
    item_ids = [item.id for item in problem.items]
    inspections = [Inspection(loading, pallet_ids) for loading, _ in bookings]
    containers = [_loaded_container(inspection, item_ids) for inspection in inspections]
    return containers, list(warnings_about(inspections, [copies for _, copies in bookings]))


def repeated(
    containers: Sequence[LoadedContainer], bookings: Sequence[Booking]
) -> Iterator[LoadedContainer]:
    for container, (_, copies) in zip(containers, bookings, strict=True):
        yield from [container] * copies


def summary_of(
    problem: Problem,
    bookings: Sequence[Booking],
    loaded: Ints,
    room: int,
    least_price: int,
    elapsed_ms: float,
) -> Summary:
    price, volume = price_of(bookings), problem.volume_of(loaded)
    is_filler = problem.is_marked_filler
    return Summary(
        containers=sum(booking.copies for booking in bookings),
        cost=plain(Fraction(price, PRICE_STEPS)),
        lower_bound=plain(Fraction(least_price, PRICE_STEPS)),
        meets_lower_bound=price == least_price,
        items_loaded=int(loaded.sum()),
        items_left=int((problem.stock - loaded).sum()),
        filler_left=int((problem.stock - loaded)[is_filler].sum()) if is_filler.any() else None,
        container_volume=problem.in_cubic_units(room),
        loaded_volume=problem.in_cubic_units(volume),
        unused_volume=problem.in_cubic_units(room - volume),
        utilisation=volume / room if room else 0.0,
        elapsed_ms=round(elapsed_ms, 1),
    )


def _loaded_container(inspection: Inspection, item_ids: Sequence[str]) -> LoadedContainer:
    loading = inspection.loading
    problem, offer, boxes = loading.problem, loading.container.offer, inspection.boxes
    lengths = boxes[:, 1:] * problem.scale
    x, y, z = (problem.in_units(1) * loading.gross_centre).tolist()
    return LoadedContainer(
        id=offer.id,
        length=plain(offer.length),
        width=plain(offer.width),
        height=plain(offer.height),
        max_weight=None if offer.max_weight is None else plain(offer.max_weight),
        utilisation=loading.volume / loading.container.inner_volume,
        weight=plain(loading.exact_weight + offer.fixed_weight),
        used_length=problem.in_units(loading.used_length),
        loading_metres=_loading_metres(loading),
        centre_of_gravity=Point(x=_rounded(x), y=_rounded(y), z=_rounded(z)),
        axle_loads=_axle_loads(loading),
        securing=tuple(inspection.securing()),
        obstacles=tuple(PlanObstacle(**each.to_dict()) for each in offer.obstacles) or None,
        placements=Placements(item_ids, boxes[:, 0], lengths[:, :3], lengths[:, 3:]),
    )


def _loading_metres(loading: Loading) -> float:
    """The room before a load that stands off the front wall is of no use to other freight."""
    problem = loading.problem
    length = Decimal(str(problem.in_units(loading.used_length)))
    return _rounded(float(convert_length(length, problem.request.units.length, LengthUnit.M)))


def _rounded(figure: float) -> float:
    return plain(Decimal(f"{figure:.4f}"))


def _axle_loads(loading: Loading) -> AxleLoads | None:
    offer = loading.container.offer
    if offer.axles is None:
        return None
    centre = loading.problem.in_units(1) * float(loading.gross_centre[0])
    rear = axles.load_on_rear(offer.axles, loading.gross_weight, centre)
    return AxleLoads(front=_rounded(loading.gross_weight - rear), rear=_rounded(rear))
