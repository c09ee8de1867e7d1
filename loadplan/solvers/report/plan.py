"""Hands a solver's loadings to the review, and adds what only a solver knows of a plan."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from loadplan.model.layout import ContainerLayout, Layout
from loadplan.model.numbers import plain
from loadplan.model.plan import Plan
from loadplan.reviewing.completion import Completion
from loadplan.reviewing.search_warnings import search_warnings
from loadplan.solvers.bounds.pallet_cost import least_price_on_pallets
from loadplan.solvers.bounds.shipment_cost import least_price, meets
from loadplan.solvers.instance.container_type import PRICE_STEPS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.group_leftovers import unfit_groups
from loadplan.solvers.report.leftovers import causes_of, leftovers
from loadplan.solvers.report.pallet_leftovers import causes_on_pallets
from loadplan.solvers.report.time_leftovers import Haste
from loadplan.solvers.solution.charges import has_rates
from loadplan.solvers.solution.freight import FreightShipment, Packing, name_pallets
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of


def plan_of(
    problem: Problem, packing: Packing, algorithm: str, elapsed_ms: float, haste: Haste
) -> Plan:
    """The plan document for these bookings or pallets. It has not been checked yet."""
    ids = [item.id for item in problem.items]
    if isinstance(packing, FreightShipment):
        loaded, layout = packing.boxes, _layout_of_pallets(packing, ids)
        causes = causes_on_pallets(packing, haste)
        price, least = price_of(packing.bookings), least_price_on_pallets(problem, loaded)
    else:
        loaded = counts_of(problem, packing)
        layout = Layout.model_construct(containers=tuple(_containers(packing, ids)))
        causes = causes_of(problem, packing, problem.stock - loaded, haste)
        price, least = price_of(packing), least_price(problem, loaded)
    plan = Completion(problem.request, layout).plan(str(algorithm))
    unloaded, short_of_time = leftovers(problem, problem.stock - loaded, causes)
    warnings = search_warnings(problem.request, short_of_time, unfit_groups(problem, unloaded))
    is_met = meets(problem, price, least) and meets(problem, least, price)
    if has_rates(problem):  # Down to a hundredth, since the last digits are the solver's tolerance.
        least -= least % (PRICE_STEPS // 100)
    search = {
        "lower_bound": plan.summary.cost if is_met else plain(Fraction(least, PRICE_STEPS)),
        "meets_lower_bound": is_met,
        "elapsed_ms": round(elapsed_ms, 1),
    }
    return plan.model_copy(
        update={
            "summary": plan.summary.model_copy(update=search),
            "unloaded": tuple(unloaded),
            "warnings": (*warnings, *plan.warnings),
        }
    )


def _layout_of_pallets(shipment: FreightShipment, ids: Sequence[str]) -> Layout:
    names = name_pallets(shipment.freight.problem, shipment.pallets)
    pallets = tuple(load.layout(names[load], n, ids) for load, n in shipment.pallets.items())
    pieces = shipment.freight.onward_pieces if shipment.bookings else ()
    piece_ids = [ids[each] if isinstance(each, int) else names.get(each, "") for each in pieces]
    containers = tuple(_containers(shipment.bookings, piece_ids))
    return Layout.model_construct(containers=containers, pallets=pallets)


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
