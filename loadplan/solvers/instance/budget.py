"""How much searching is left: by the clock or, for a reproducible plan, by counting trial loads."""

import math
import time
from collections.abc import Callable
from typing import Protocol, Self

# A power of two, so that counted time adds up exactly.
SECONDS_PER_TRIAL = 2.0**-15
_UNLIMITED = 2**40


class Clock(Protocol):
    """What a budget is measured by. Its unit is called seconds, whichever clock it is."""

    def now(self) -> float: ...
    def charge(self, trials: int) -> None: ...
    def trials_in(self, seconds: float) -> int: ...
    def on_the_wall(self, seconds: float) -> float: ...


class WallClock:
    """Measures a budget in real time."""

    def now(self) -> float:
        return time.perf_counter()

    def charge(self, trials: int) -> None:
        """Does nothing, since real time passes by itself."""

    def trials_in(self, seconds: float) -> int:
        return _UNLIMITED

    def on_the_wall(self, seconds: float) -> float:
        return max(seconds, 1e-3)


class TrialClock:
    """Measures a budget in work that is charged to it, which is the same on any machine."""

    def __init__(self) -> None:
        self._trials = 0

    def now(self) -> float:
        return self._trials * SECONDS_PER_TRIAL

    def charge(self, trials: int) -> None:
        self._trials += trials

    def trials_in(self, seconds: float) -> int:
        return max(1, math.ceil(seconds / SECONDS_PER_TRIAL))

    def on_the_wall(self, seconds: float) -> float:
        return math.inf


class Budget:
    """A share of the search time.

    Once it is spent, the search for something better ends, but a first answer is still made.
    `must_stop` tells of a hard limit or a cancel, and ends even that.
    """

    def __init__(
        self,
        clock: Clock,
        seconds: float,
        must_stop: Callable[[], bool],
        most_left: Callable[[], float] = lambda: math.inf,
    ) -> None:
        self.seconds = seconds
        self.must_stop = must_stop
        self.charge = clock.charge
        self._clock, self._most_left = clock, most_left
        self._started = clock.now()

    @property
    def spent(self) -> float:
        return self._clock.now() - self._started

    @property
    def left(self) -> float:
        return max(0.0, min(self.seconds - self.spent, self._most_left()))

    @property
    def trials_left(self) -> int:
        return self._clock.trials_in(self.left)

    def wall_seconds(self, most: float) -> float:
        """Returns a limit in real seconds, for work that cannot count trials."""
        return self._clock.on_the_wall(min(most, self.left))

    def is_spent(self) -> bool:
        return not self.left or self.must_stop()

    def part(self, share: float = 1.0, most: float = math.inf, least: float = 0.0) -> Self:
        """Returns a budget with a share of what is left, starting now."""
        seconds = max(least, min(most, share * self.left))
        return type(self)(self._clock, seconds, self.must_stop, self._most_left)

    def again(self, share: float) -> Self:
        """Returns a budget with a share of this one's whole time, even if that is spent."""
        return self.part(0, least=share * self.seconds)

    def until(self, is_over: Callable[[], bool]) -> Self:
        """Returns a budget with all that is left, and one more reason to stop."""
        return type(self)(
            self._clock, self.left, lambda: self.must_stop() or is_over(), self._most_left
        )

    def holding_back(self, seconds: Callable[[], float]) -> Self:
        """Returns a budget with all that is left but a reserve, which may change meanwhile."""

        def most_left() -> float:
            return self.left - seconds()

        budget = type(self)(self._clock, self.left, self.must_stop, most_left)
        return budget.until(lambda: most_left() <= 0)
