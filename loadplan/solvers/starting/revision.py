"""A whole plan from a start, and when one is worth the boxes that it moves."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from loadplan.arrays import Ints
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.charges import has_rates
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of, room_of
from loadplan.solvers.starting.keeping import counts_in
from loadplan.solvers.starting.kept_load import KeptLoad

_LEAST_GAIN = 0.01  # of a container. Less volume is not worth moving boxes for.
_LEAST_SAVING = 0.01  # of the cost, which under a rate changes with every box


@dataclass(frozen=True, eq=False)
class Revision:
    """The start's containers as they are now, and the new containers that follow them."""

    problem: Problem
    loads: Sequence[KeptLoad]
    new: Sequence[Booking] = ()

    @cached_property
    def bookings(self) -> list[Booking]:
        runs = groupby(load.as_booked for load in self.loads if load.loading.volume)
        kept = [Booking(loading, len(list(run))) for loading, run in runs]
        return [*kept, *self.new]

    @cached_property
    def loaded(self) -> Ints:
        return counts_in(self.problem, self.loads) + counts_of(self.problem, self.new)

    @cached_property
    def is_whole(self) -> bool:
        return bool((self.loaded >= self.problem.loadable).all())

    @cached_property
    def price(self) -> int:
        return price_of(self.bookings)

    @cached_property
    def fault(self) -> str | None:
        """The rule that fixed boxes still break, if any, and how they do."""
        problem, groups = self.problem, self.problem.groups
        for load in self.loads:
            offer = load.loading.container.offer
            if not load.is_legally_balanced:
                return f'that leave container "{offer.id}" out of balance'
            if load.loading.volume and load.is_only_filler:
                return f'that leave only filler in container "{offer.id}"'
        if groups and (is_broken := groups.broken(self.loaded, problem.stock - self.loaded)).any():
            return f'of group "{groups.names[int(is_broken.argmax())]}", which must be complete'
        return None

    def is_better_than(self, other: "Revision") -> bool:
        """Whether it gains enough over a revision that moves fewer boxes."""
        if self.fault or other.fault:
            return not self.fault
        mine, theirs = (self.problem.volumes_by_priority(each.loaded)[0] for each in (self, other))
        least = _LEAST_GAIN * room_of(other.bookings[:1])
        is_marginal = (
            mine[:-1] == theirs[:-1] and mine[-1] - theirs[-1] < least and not self.is_whole
        )
        is_cheaper = self.price < other.price
        if has_rates(self.problem):
            is_cheaper &= self.price < other.price * (1 - _LEAST_SAVING)
        return (mine > theirs and not is_marginal) or (mine >= theirs and is_cheaper)
