"""Lets owners take turns: a backlog stays in the database, and reaches the broker bit by bit.

Each owner has only a few messages in a lane, and whoever takes one releases that owner's next to
the back of the lane. An owner that no worker is serving goes before all that are.
"""

from collections.abc import Sequence

from sqlalchemy import bindparam, select, update

from loadplan.jobs.broker.priority_lanes import Stage, at_stage
from loadplan.jobs.db.database import AnyRow, Transaction
from loadplan.jobs.db.tables import TaskState, tasks
from loadplan.jobs.records import Message, TaskKey

# One would do for fairness. The second keeps a worker busy while the next is on its way.
_MESSAGES_PER_OWNER = 2

_OF_OWNER = tasks.c.owner == bindparam("of_owner")
_WAITING = (
    select(tasks.c.lane)
    .where(_OF_OWNER, tasks.c.state == TaskState.WAITING, tasks.c.lane == bindparam("in_lane"))
    .limit(_MESSAGES_PER_OWNER)
)
_IS_SERVED = (
    select(tasks.c.lane)
    .where(
        _OF_OWNER,
        (tasks.c.state == TaskState.WAITING) | (tasks.c.state == TaskState.RUNNING),
        tasks.c.lane.between(bindparam("first_lane"), bindparam("last_lane")),
    )
    .limit(1)
)
_KEYS = select(tasks.c.job_id, tasks.c.number, tasks.c.label)
_NEXT_HELD = (
    _KEYS.where(
        _OF_OWNER,
        tasks.c.state == TaskState.HELD,
        tasks.c.lane == bindparam("in_lane"),
        tasks.c.published_at <= bindparam("now"),
    )
    .order_by(tasks.c.finish_by, tasks.c.published_at)
    .limit(_MESSAGES_PER_OWNER)
    # Waiting for no lock, this cannot deadlock with those who lock the job first.
    .with_for_update(skip_locked=True)
)
_PUBLISH = (
    update(tasks)
    .where(tasks.c.job_id == bindparam("job"), tasks.c.number == bindparam("task"))
    .values(state=TaskState.WAITING, lane=bindparam("to_lane"), published_at=bindparam("now"))
)


def release_next(transaction: Transaction, owner: str, lane: int) -> list[Message]:
    """Tops up the owner's messages in a lane from the held tasks that are due.

    The earliest `finish_by` goes first, and then the order of submission.
    """
    connection, now = transaction.connection, transaction.now
    queue = {"of_owner": owner, "in_lane": lane}
    waiting = len(connection.execute(_WAITING, queue).all())
    if waiting == _MESSAGES_PER_OWNER:
        return []
    if not (held := connection.execute(_NEXT_HELD, queue | {"now": now}).all()):
        return []
    front, back = at_stage(lane, Stage.UNSERVED_OWNER), at_stage(lane, Stage.NEW_JOB)
    of_priority = {"of_owner": owner, "first_lane": front, "last_lane": back}
    is_served = waiting or connection.execute(_IS_SERVED, of_priority).first()
    lanes = [lane] * (_MESSAGES_PER_OWNER - waiting) if is_served or held[1:] else [front]
    return mark_published(transaction, list(zip(held, lanes, strict=False)))


def release_all_due(transaction: Transaction) -> list[Message]:
    """Tops up every owner's messages: for tasks that have come due, or that follow a cancel."""
    is_due = (tasks.c.state == TaskState.HELD) & (tasks.c.published_at <= transaction.now)
    queues = select(tasks.c.owner, tasks.c.lane).where(is_due).distinct()
    return [
        message
        for owner, lane in transaction.connection.execute(queues).all()
        for message in release_next(transaction, owner, lane)
    ]


def promote_unserved(transaction: Transaction) -> list[Message]:
    """Moves one task ahead for each owner who waits while the workers serve others.

    Without this, a stream of single jobs could keep a backlog waiting for ever.
    """
    connection = transaction.connection
    queues = select(tasks.c.owner, tasks.c.lane).distinct().order_by(tasks.c.lane)
    running = connection.execute(queues.where(tasks.c.state == TaskState.RUNNING)).all()
    is_waiting = tasks.c.state == TaskState.WAITING
    seen = {(owner, at_stage(lane, Stage.UNSERVED_OWNER)) for owner, lane in running}
    promoted = []
    for owner, lane in connection.execute(queues.where(is_waiting)).all() if running else ():
        front = at_stage(lane, Stage.UNSERVED_OWNER)
        if (owner, front) not in seen and lane != front and any(o != owner for o, _ in running):
            oldest = _KEYS.where(tasks.c.owner == owner, is_waiting, tasks.c.lane == lane)
            oldest = oldest.order_by(tasks.c.published_at, tasks.c.number).limit(1)
            rows = connection.execute(oldest.with_for_update(skip_locked=True))
            promoted += [(row, front) for row in rows]
        seen.add((owner, front))
    return mark_published(transaction, promoted)


def mark_published(
    transaction: Transaction, tasks_and_lanes: Sequence[tuple[AnyRow, int]]
) -> list[Message]:
    """Marks tasks, as rows of job id, number and label, as published now. Gives their messages."""
    now = transaction.now
    if tasks_and_lanes:
        transaction.connection.execute(
            _PUBLISH,
            [
                {"job": task.job_id, "task": task.number, "to_lane": lane, "now": now}
                for task, lane in tasks_and_lanes
            ],
        )
    return [
        Message(TaskKey(task.job_id, task.number), task.label, lane, now)
        for task, lane in tasks_and_lanes
    ]
