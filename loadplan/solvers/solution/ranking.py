"""Which of two plans is the better."""

from collections.abc import Sequence

from loadplan.solvers.solution.shipment import Booking, price_of, room_of, volume_of

_DIFFICULTY_STEPS = 10**6


def economy_of(bookings: Sequence[Booking]) -> tuple[int, ...]:
    """Higher is better: more cargo, less cost, smaller containers."""
    return volume_of(bookings), -price_of(bookings), -room_of(bookings)


def layout_merit(bookings: Sequence[Booking], difficulty: float | None) -> tuple[int, ...]:
    """Higher is better, among plans of equal economy.

    A plan in the `stable` arrangement has a difficulty, and goes before any that has none. Those
    are ranked as `compact` has it: by balance, and then by free length.
    """
    if difficulty is not None:
        return 1, -round(difficulty * _DIFFICULTY_STEPS), 0
    unbalanced = sum(copies for loading, copies in bookings if loading.is_unbalanced)
    return 0, -unbalanced, _free_length(bookings)


def _free_length(bookings: Sequence[Booking]) -> int:
    """At the door of the emptiest container."""
    if not bookings:
        return 0
    loadings = (booking.loading for booking in bookings)
    emptiest = min(loadings, key=lambda loading: loading.volume / loading.container.volume)
    return emptiest.container.sides[0] - emptiest.used_length
