"""Ranks plans, so that the better of two can be chosen."""

from collections.abc import Sequence

from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of, room_of, volume_of

_DIFFICULTY_STEPS = 10**6


def economy_of(problem: Problem, bookings: Sequence[Booking]) -> tuple[int, ...]:
    """Scores a plan: more cargo by priority, then less cost, less room and more filler."""
    expense = -price_of(bookings), -room_of(bookings)
    if problem.priority_ranks is None:
        return volume_of(bookings), *expense
    cargo, filler = problem.volumes_by_priority(counts_of(problem, bookings))
    return *cargo, *expense, *filler


def layout_merit(bookings: Sequence[Booking], difficulty: float | None) -> tuple[int, ...]:
    """Scores the layout, to rank plans of equal economy. Higher is better.

    A plan in the `stable` arrangement has a difficulty, and goes before any that has none. Those
    are ranked as `compact` has it: by balance, and then by free length.
    """
    if difficulty is not None:
        return 1, -round(difficulty * _DIFFICULTY_STEPS), 0
    unbalanced = sum(copies for loading, copies in bookings if loading.is_unbalanced)
    return 0, -unbalanced, _free_length(bookings)


def _free_length(bookings: Sequence[Booking]) -> int:
    """The length that stays free at the door of the emptiest container."""
    if not bookings:
        return 0
    loadings = (booking.loading for booking in bookings)
    emptiest = min(loadings, key=lambda loading: loading.volume / loading.container.volume)
    return emptiest.container.sides[0] - emptiest.used_length
