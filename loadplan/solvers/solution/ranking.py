"""Which of two plans is the better."""

from collections.abc import Sequence

from loadplan.solvers.solution.shipment import Booking, price_of, room_of, volume_of


def merit_of(bookings: Sequence[Booking]) -> tuple[int, ...]:
    """Higher is better: more cargo, less cost, smaller containers, balance, more free length."""
    unbalanced = sum(copies for loading, copies in bookings if loading.is_unbalanced)
    economy = volume_of(bookings), -price_of(bookings), -room_of(bookings)
    return *economy, -unbalanced, _free_length(bookings)


def _free_length(bookings: Sequence[Booking]) -> int:
    """At the door of the emptiest container."""
    if not bookings:
        return 0
    loadings = (booking.loading for booking in bookings)
    emptiest = min(loadings, key=lambda loading: loading.volume / loading.container.volume)
    return emptiest.container.sides[0] - emptiest.used_length
