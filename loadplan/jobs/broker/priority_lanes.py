"""The broker's lanes, each a first-in, first-out list. A worker takes from the lowest that has a
message.
"""

from enum import IntEnum
from typing import Any

from loadplan.model.job import Priority


class Stage(IntEnum):
    """A priority's lanes, in the order in which they are served."""

    UNSERVED_OWNER = 0  # for a single job whose owner had no other work under way
    STARTED_JOB = 1
    NEW_JOB = 2


_URGENT_FIRST = (Priority.HIGH, Priority.NORMAL, Priority.LOW)
_MOST_TASKS_AHEAD = 8  # so that a job of many tasks cannot hold up other owners
LANES = tuple(range(len(Stage) * len(_URGENT_FIRST)))


def lane_of(priority: Priority, stage: Stage) -> int:
    return len(Stage) * _URGENT_FIRST.index(priority) + stage


def at_stage(lane: Any, stage: Any) -> Any:
    """Returns the lane for `stage` at the priority of `lane`. Both may be SQL expressions."""
    return lane - lane % len(Stage) + stage


def once_started(lane: int, number: int) -> int:
    """Returns the lane for a task, counted from 1, of a job that started from this lane."""
    started: int = at_stage(lane, Stage.STARTED_JOB)
    return min(lane, started) if number <= _MOST_TASKS_AHEAD else started
