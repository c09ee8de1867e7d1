"""Tells a leak from memory that a process takes once, such as for a library that it loads late.

Only a process's own memory counts. A forked child maps its parent's libraries page by page as it
first uses them, which swells its resident size at no cost to the machine.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import psutil

_STRETCHES = 10
_WARM_UP_STRETCHES = 2
_NOISE_MB = 2
# A worker's parent keeps each task's cancelled timer until the two-hour limit would have come.
_TIMERS_MB_PER_JOB = 0.003


class Growth(NamedTuple):
    """In megabytes."""

    warm: float
    end: float
    largest_step: float

    @property
    def steady(self) -> float:
        return self.end - self.warm - self.largest_step

    def verdict(self, jobs: int) -> str:
        tolerated = _NOISE_MB + _TIMERS_MB_PER_JOB * jobs
        if self.steady > tolerated:
            return "leaks"
        return "one step" if self.largest_step > tolerated else "flat"


def own_megabytes(process: psutil.Process) -> float:
    """Resident memory without the pages of files, where the system tells them apart."""
    memory = process.memory_info()
    own: int = memory.rss - getattr(memory, "shared", 0)
    return own / 2**20


def growth_of(samples: Sequence[float]) -> Growth | None:
    """None if there are too few samples to judge.

    Each stretch of the run counts with its least sample, since a task's working memory is no leak.
    """
    if len(samples) < _STRETCHES:
        return None
    edges = [len(samples) * number // _STRETCHES for number in range(_STRETCHES + 1)]
    floors = [min(samples[start:end]) for start, end in pairwise(edges)][_WARM_UP_STRETCHES:]
    steps = [after - before for before, after in pairwise(floors)]
    return Growth(floors[0], floors[-1], max(0, *steps))
