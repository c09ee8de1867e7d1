"""Maps a job's priority to a lane: one of the broker's first-in, first-out lists."""

from loadplan.model.job import Priority

_URGENT_FIRST = (Priority.HIGH, Priority.NORMAL, Priority.LOW)
LANES = tuple(range(2 * len(_URGENT_FIRST)))


def lane_of(priority: Priority, *, starts_job: bool) -> int:
    """Returns a task's lane. A worker takes from the lowest lane that has a message.

    Within a priority, the tasks of started jobs come before the start of another job.
    """
    return 2 * _URGENT_FIRST.index(priority) + starts_job
