"""Ranks plans, so that the better of two can be chosen."""

from collections.abc import Sequence

from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of, room_of, volume_of

_DIFFICULTY_STEPS = 10**6


def economy_of(problem: Problem, bookings: Sequence[Booking]) -> tuple[int, ...]:
    """Scores a plan: more cargo by priority, less cost, protrusion and room, then more filler."""
    expense = *expense_of(bookings), -room_of(bookings)
    if problem.priority_ranks is None:
        return volume_of(bookings), *expense
    cargo, filler = problem.volumes_by_priority(counts_of(problem, bookings))
    return *cargo, *expense, *filler


def expense_of(bookings: Sequence[Booking]) -> tuple[int, int]:
    """Scores what the containers cost, and then how far cargo protrudes. Higher is better."""
    # In ticks, since other pallets make a problem with another scale.
    protrusion = sum(each.protrusion * each.problem.scale * copies for each, copies in bookings)
    return -price_of(bookings), -protrusion


def layout_merit(bookings: Sequence[Booking], difficulty: float | None) -> tuple[int, ...]:
    """Scores the layout, to rank plans of equal economy. Higher is better.

    A plan in the `stable` arrangement has a difficulty, and goes before any that has none. Those
    are ranked as `compact` has it: by balance, and then by free length. In both, a load on the road
    should neither pass an axle's limit nor be able to slide, and a floor's limit comes next.
    """
    on_the_road = [each for each in bookings if each.loading.container.balance.is_on_the_road]
    sliding = sum(copies for loading, copies in on_the_road if loading.can_slide)
    weighed = bookings if difficulty is None else on_the_road
    faults = sliding + 2 * sum(copies for loading, copies in weighed if loading.is_unbalanced)
    overload = sum(copies * loading.floor_overload for loading, copies in bookings)
    if difficulty is None:
        return 0, -faults, -overload, _free_length(bookings)
    return 1, -faults, -overload, -round(difficulty * _DIFFICULTY_STEPS)


def _free_length(bookings: Sequence[Booking]) -> int:
    """The length that stays free at the door of the emptiest container."""
    if not bookings:
        return 0
    loadings = (booking.loading for booking in bookings)
    emptiest = min(loadings, key=lambda loading: loading.volume / loading.container.volume)
    return emptiest.container.sides[0] - emptiest.used_length
