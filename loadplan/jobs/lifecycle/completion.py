"""Ends an attempt at a task, by success or failure, and closes the job after its last task."""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import bindparam, delete, insert, or_, select, update

from loadplan.jobs.broker.priority_lanes import once_started
from loadplan.jobs.db import iteration_records
from loadplan.jobs.db.database import Database, Transaction
from loadplan.jobs.db.tables import OPEN_STATES, TaskState, findings, jobs, plans, tasks
from loadplan.jobs.lifecycle.endings import announce_end
from loadplan.jobs.records import CUT_NUMBER, Claim, Message, TaskKey, Work
from loadplan.jobs.results.attention import warning_columns
from loadplan.jobs.results.plans import Offer, keep_if_best
from loadplan.jobs.revisions.history import take_over
from loadplan.jobs.scheduling.claims import (
    change_job,
    change_task,
    is_task,
    progress_of_job,
    write_under_lease,
)
from loadplan.model.job import JobStatus
from loadplan.model.warning import PlanWarning, warning_of

MAX_ATTEMPTS = 3
TASK_FAILED = "task_failed"

_AN_OPEN_TASK = (
    select(tasks.c.number)
    .where(
        tasks.c.job_id == bindparam("job"), or_(*(tasks.c.state == each for each in OPEN_STATES))
    )
    .limit(1)
)
_FORGET_FINDINGS = delete(findings).where(findings.c.job_id == bindparam("job"))
_PLAN_WARNINGS = select(plans.c.warnings).where(plans.c.job_id == bindparam("job"))
_TO_REPLACE = select(jobs.c.replaces).where(
    jobs.c.id == bindparam("job"), jobs.c.status == JobStatus.SUCCEEDED, ~jobs.c.is_current
)
_TASKS_WITH_WARNINGS = (
    select(tasks.c.warnings, tasks.c.error)
    .where(tasks.c.job_id == bindparam("job"), tasks.c.warnings.is_not(None))
    .order_by(tasks.c.number)
)


def finish_cut(
    database: Database, claim: Claim, works: Sequence[Work], seconds_each: float | None = None
) -> list[Message]:
    """Ends the task that cuts a job: stores a task for each work, and returns their messages."""
    job_id = claim.key.job_id
    numbered = [
        (number, work, once_started(claim.lane, number))
        for number, work in enumerate(works, start=CUT_NUMBER + 1)
    ]
    with write_under_lease(database, claim) as write:
        change_job(write, job_id, done=0, total=sum(work.count for work in works))
        shared = {
            "job_id": job_id,
            "owner": write.job.owner,
            "published_at": write.now,
            "finish_by": write.task.finish_by,
            "seconds": seconds_each,
        }
        rows = [
            shared
            | {"number": number, "lane": lane, "label": work.label, "algorithm": work.algorithm}
            | {"first_iteration": work.first, "iterations": work.count}
            for number, work, lane in numbered
        ]
        write.connection.execute(insert(tasks), rows)
        change_task(write, claim.key, state=TaskState.DONE, lease_expires_at=None, done=0)
    return [
        Message(TaskKey(job_id, number), work.label, lane, write.now)
        for number, work, lane in numbered
    ]


def finish_task(
    database: Database,
    claim: Claim,
    iterations: Sequence[Mapping[str, Any]],
    warnings: Sequence[PlanWarning],
    offer: Offer | None = None,
    seconds: float = 0.0,
) -> None:
    """Ends a solving task that took `seconds`, and stores its iterations and its plan."""
    done = claim.work.count if claim.work else 0
    records = iteration_records.packed(iterations)
    with write_under_lease(database, claim) as write:
        columns: dict[str, object] = {**progress_of_job(write, claim, done)}
        if write.job.seconds_used is not None:
            columns["seconds_used"] = write.job.seconds_used + seconds
        if offer:
            columns |= keep_if_best(write, offer)
        change_job(write, claim.key.job_id, **columns)
        _end_task(write, claim.key, TaskState.DONE, warnings, done=done, iteration_records=records)


def fail_attempt(database: Database, claim: Claim, cause: str) -> list[Message]:
    """Records a failed attempt, and returns the message for the next unless it was the last."""
    with write_under_lease(database, claim) as transaction:
        return retry_or_give_up(transaction, claim.key, cause)


def refuse_task(database: Database, claim: Claim, refusal: str) -> None:
    """Gives a task up at once, for a fault of its request that every attempt would meet."""
    with write_under_lease(database, claim) as write:
        _give_up(write, claim.key, _printable(refusal))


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
    error = f"The task '{label}' was given up after {failures} attempts: {_printable(cause)}"
    _give_up(transaction, key, error)
    return []


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _give_up(transaction: Transaction, key: TaskKey, error: str) -> None:
    connection = transaction.connection
    progress = select(tasks.c.done, tasks.c.iterations).where(is_task(key))
    done, iterations = connection.execute(progress).one()
    skipped = max(0, iterations - done)
    connection.execute(
        update(jobs).where(jobs.c.id == key.job_id).values(done=jobs.c.done + skipped)
    )
    warning = warning_of(TASK_FAILED, error)
    _end_task(transaction, key, TaskState.GIVEN_UP, [warning], error=error, done=done + skipped)


def _end_task(
    transaction: Transaction,
    key: TaskKey,
    state: TaskState,
    warnings: Sequence[PlanWarning],
    **columns: object,
) -> None:
    stored = [warning.to_dict() for warning in warnings] or None
    change_task(transaction, key, state=state, lease_expires_at=None, warnings=stored, **columns)
    if transaction.connection.scalar(_AN_OPEN_TASK, {"job": key.job_id}) is None:
        if key.number != CUT_NUMBER:
            transaction.connection.execute(_FORGET_FINDINGS, {"job": key.job_id})
        _close_job(transaction, key.job_id)
        announce_end(transaction, key.job_id)
        if replaced_id := transaction.connection.scalar(_TO_REPLACE, {"job": key.job_id}):
            take_over(transaction, key.job_id, replaced_id)


def _close_job(transaction: Transaction, job_id: str) -> None:
    connection, ending = transaction.connection, {"finished_at": transaction.now}
    of_plan = connection.scalar(_PLAN_WARNINGS, {"job": job_id})
    with_warnings = connection.execute(_TASKS_WITH_WARNINGS, {"job": job_id}).all()
    if of_plan is None:
        error = next(task.error for task in with_warnings if task.error)
        change_job(transaction, job_id, status=JobStatus.FAILED, error=error, **ending)
        return
    warnings = list(of_plan)
    for task in with_warnings:
        warnings.extend(warning for warning in task.warnings if warning not in warnings)
    if warnings != of_plan:
        connection.execute(update(plans).where(plans.c.job_id == job_id).values(warnings=warnings))
    columns = warning_columns(warnings)
    change_job(transaction, job_id, status=JobStatus.SUCCEEDED, **columns, **ending)
