"""Ends an attempt at a task, by success or failure, and closes the job after its last task."""

from collections.abc import Sequence

from sqlalchemy import exists, insert, select, update

from loadplan.jobs.attention import warning_codes
from loadplan.jobs.claims import advance, is_task, write_under_lease
from loadplan.jobs.database import Database, Transaction
from loadplan.jobs.priority_lanes import lane_of
from loadplan.jobs.records import CUT_NUMBER, Claim, Message, TaskKey, Work
from loadplan.jobs.tables import OPEN_STATES, TaskState, iterations, jobs, plans, tasks
from loadplan.model.job import IterationRecord, JobStatus, Priority
from loadplan.model.plan import PlanWarning

MAX_ATTEMPTS = 3
TASK_FAILED = "task_failed"


def finish_cut(database: Database, claim: Claim, works: Sequence[Work]) -> list[Message]:
    """Ends the task that cuts a job: stores a task for each work, and returns their messages."""
    job_id = claim.key.job_id
    numbered = list(enumerate(works, start=CUT_NUMBER + 1))
    with write_under_lease(database, claim) as transaction:
        priority = transaction.connection.execute(
            update(jobs)
            .where(jobs.c.id == job_id)
            .values(total=sum(work.count for work in works))
            .returning(jobs.c.priority)
        ).scalar_one()
        lane = lane_of(Priority(priority), starts_job=False)
        rows = [
            {
                "job_id": job_id,
                "number": number,
                "label": work.label,
                "lane": lane,
                "algorithm": work.algorithm,
                "first_iteration": work.first,
                "iterations": work.count,
                "published_at": transaction.now,
            }
            for number, work in numbered
        ]
        transaction.connection.execute(insert(tasks), rows)
        _end_task(transaction, claim.key, TaskState.DONE, ())
    return [
        Message(TaskKey(job_id, number), work.label, lane, transaction.now)
        for number, work in numbered
    ]


def finish_task(
    database: Database,
    claim: Claim,
    records: Sequence[IterationRecord],
    warnings: Sequence[PlanWarning],
) -> None:
    """Ends a solving task and stores its iterations. Call `offer_plan` first."""
    key = {"job_id": claim.key.job_id, "task_number": claim.key.number}
    rows = [key | record.model_dump(exclude={"task_id", "worker"}) for record in records]
    with write_under_lease(database, claim) as transaction:
        if rows:
            transaction.connection.execute(insert(iterations), rows)
        _end_task(transaction, claim.key, TaskState.DONE, warnings)


def fail_attempt(database: Database, claim: Claim, cause: str) -> list[Message]:
    """Records a failed attempt, and returns the message for the next unless it was the last."""
    with write_under_lease(database, claim) as transaction:
        return retry_or_give_up(transaction, claim.key, cause)


def retry_or_give_up(transaction: Transaction, key: TaskKey, cause: str) -> list[Message]:
    """Like `fail_attempt`, within a transaction that has already locked the job."""
    connection = transaction.connection
    this_task = update(tasks).where(is_task(key))
    label, lane, failures = connection.execute(
        this_task.values(failures=tasks.c.failures + 1).returning(
            tasks.c.label, tasks.c.lane, tasks.c.failures
        )
    ).one()
    if failures < MAX_ATTEMPTS:
        connection.execute(
            this_task.values(
                state=TaskState.WAITING, lease_expires_at=None, published_at=transaction.now
            )
        )
        return [Message(key, label, lane, transaction.now)]
    printable = "".join(character if character.isprintable() else " " for character in cause)
    error = f"The task '{label}' was given up after {failures} attempts: {printable}"
    connection.execute(this_task.values(error=error))
    warning = PlanWarning(code=TASK_FAILED, message=error)
    _end_task(transaction, key, TaskState.GIVEN_UP, [warning])
    return []


def _end_task(
    transaction: Transaction, key: TaskKey, state: TaskState, warnings: Sequence[PlanWarning]
) -> None:
    advance(transaction, key)
    transaction.connection.execute(
        update(tasks)
        .where(is_task(key))
        .values(
            state=state,
            lease_expires_at=None,
            warnings=[warning.to_dict() for warning in warnings] or None,
        )
    )
    any_open = exists().where(tasks.c.job_id == key.job_id, tasks.c.state.in_(OPEN_STATES))
    if not transaction.connection.scalar(select(any_open)):
        _close_job(transaction, key.job_id)


def _close_job(transaction: Transaction, job_id: str) -> None:
    connection = transaction.connection
    ending = update(jobs).where(jobs.c.id == job_id).values(finished_at=transaction.now)
    warnings = connection.scalar(select(plans.c.warnings).where(plans.c.job_id == job_id))
    of_job = select(tasks).where(tasks.c.job_id == job_id).order_by(tasks.c.number)
    if warnings is None:
        given_up = connection.execute(of_job.where(tasks.c.error.is_not(None)).limit(1)).one()
        connection.execute(ending.values(status=JobStatus.FAILED, error=given_up.error))
        return
    for task in connection.execute(of_job.where(tasks.c.warnings.is_not(None))):
        warnings.extend(warning for warning in task.warnings if warning not in warnings)
    connection.execute(update(plans).where(plans.c.job_id == job_id).values(warnings=warnings))
    connection.execute(ending.values(status=JobStatus.SUCCEEDED, warnings=warning_codes(warnings)))
