"""Hands a solver's loadings to the review, and adds what only a solver knows of a plan."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from loadplan.arrays import Ints
from loadplan.model.layout import ContainerLayout, Layout
from loadplan.model.numbers import plain
from loadplan.model.plan import Plan
from loadplan.reviewing.completion import Completion
from loadplan.solvers.bounds.pallet_cost import least_price_on_pallets
from loadplan.solvers.bounds.shipment_cost import least_price
from loadplan.solvers.instance.container_type import PRICE_STEPS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.leftovers import Cause, causes_of, leftovers
from loadplan.solvers.report.pallet_leftovers import causes_on_pallets
from loadplan.solvers.report.time_leftovers import Haste
from loadplan.solvers.solution.freight import FreightShipment, name_pallets
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of


def plan_of(
    problem: Problem, bookings: Sequence[Booking], algorithm: str, elapsed_ms: float, haste: Haste
) -> Plan:
    """The plan document for these bookings. It has not been checked yet."""
    loaded, ids = counts_of(problem, bookings), [item.id for item in problem.items]
    layout = Layout.model_construct(containers=tuple(_containers(bookings, ids)))
    causes = causes_of(problem, bookings, problem.stock - loaded, haste)
    prices = price_of(bookings), least_price(problem, loaded)
    return _completed(problem, layout, loaded, causes, prices, algorithm, elapsed_ms)


def pallet_plan_of(
    shipment: FreightShipment, algorithm: str, elapsed_ms: float, haste: Haste
) -> Plan:
    """The same for a shipment of pallets."""
    freight, problem, bookings = shipment.freight, shipment.freight.problem, shipment.bookings
    names = name_pallets(problem, shipment.pallets)
    ids = [item.id for item in problem.items]
    pallets = tuple(load.layout(names[load], n, ids) for load, n in shipment.pallets.items())
    pieces = freight.onward_pieces if bookings else ()
    piece_ids = [ids[each] if isinstance(each, int) else names.get(each, "") for each in pieces]
    containers = tuple(_containers(bookings, piece_ids))
    layout = Layout.model_construct(containers=containers, pallets=pallets)
    causes = causes_on_pallets(shipment, haste)
    prices = price_of(bookings), least_price_on_pallets(problem, shipment.boxes)
    return _completed(problem, layout, shipment.boxes, causes, prices, algorithm, elapsed_ms)


def _completed(
    problem: Problem,
    layout: Layout,
    loaded: Ints,
    causes: Iterable[Cause],
    prices: tuple[int, int],
    algorithm: str,
    elapsed_ms: float,
) -> Plan:
    """`prices` are the plan's own, and the least that its boxes could cost."""
    plan, (price, least) = Completion(problem.request, layout).plan(str(algorithm)), prices
    unloaded, warnings = leftovers(problem, problem.stock - loaded, causes)
    search = {
        "lower_bound": plain(Fraction(least, PRICE_STEPS)),
        "meets_lower_bound": price == least,
        "elapsed_ms": round(elapsed_ms, 1),
    }
    return plan.model_copy(
        update={
            "summary": plan.summary.model_copy(update=search),
            "unloaded": tuple(unloaded),
            "warnings": (*warnings, *plan.warnings),
        }
    )


def _containers(bookings: Sequence[Booking], ids: Sequence[str]) -> Iterator[ContainerLayout]:
    for loading, copies in bookings:
        offer = loading.container.offer
        container = ContainerLayout.model_construct(
            id=offer.id,
            length=offer.length,
            width=offer.width,
            height=offer.height,
            placements=loading.placements(ids, *loading.container.corner[:2]),
        )
        yield from [container] * copies
