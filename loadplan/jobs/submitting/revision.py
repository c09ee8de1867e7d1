"""Stores a job that is to replace another: a request to plan, or a plan that a person made."""

import hashlib
from collections.abc import Mapping, Sequence

from sqlalchemy import insert

from loadplan.errors import InvalidInputError
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database, Transaction
from loadplan.jobs.db.tables import compress, jobs, name_columns, plans, requests
from loadplan.jobs.errors import UnsoundRevisionError
from loadplan.jobs.lifecycle.endings import announce_end
from loadplan.jobs.records import Message
from loadplan.jobs.results.plans import Offer
from loadplan.jobs.results.queries import read_job, read_request
from loadplan.jobs.revisions.comparison import with_on_board
from loadplan.jobs.revisions.history import lock_history, owned_history, take_over
from loadplan.jobs.revisions.on_board import Plans, has_final_plan, read_on_board
from loadplan.jobs.submitting.idempotency import Receipt, Sender, earlier_id, store_once
from loadplan.jobs.submitting.submission import NewJob, insert_jobs, new_id
from loadplan.model.job import Job, JobStatus
from loadplan.model.layout import Layout
from loadplan.model.request import Request
from loadplan.model.revision import Revision
from loadplan.model.submission import AT_ONCE
from loadplan.reviewing.review import review


def submit_revision(
    database: Database, broker: Broker, job_id: str, given: Revision, sender: Sender
) -> Job:
    """Stores the revision. With a plan it has succeeded, and otherwise it will run.

    Raises ConflictError if the job cannot be revised now, and InvalidInputError for a start that
    cannot be kept or a plan that is not sound.
    """
    history = owned_history(database, job_id, sender.owner)
    if given.request:
        request, schedule = given.request.to_order()
    else:
        request, schedule = read_request(database, job_id), AT_ONCE
    # The receipt is of what was sent, since the start that is added changes with each tick.
    heading = f"revision {job_id} {given.afresh} {given.plan and _digest(given.plan)}"
    receipt = Receipt(sender, heading, [(request, schedule)])
    if earlier := earlier_id(database, receipt):
        return read_job(database, earlier, sender.owner)
    history.require_revisable(job_id)
    job = history.job(job_id)
    counts = read_on_board(database, history, job_id)[1].containers if has_final_plan(job) else ()
    request = request.model_copy(update={"name": request.name or job["name"]})
    if given.afresh or given.plan:
        request = request.model_copy(update={"start": None})
    if not (given.afresh or request.start):
        request = _starting_from(request, Plans(database, history), job_id, counts)
    offer = given.plan and _reviewed(request, given.plan)
    if offer:
        new = NewJob(new_id(), request.name, schedule, compress(request.to_full_json()))
    else:
        new = NewJob.of(request, schedule, "request.")
    columns = {"original": history.original, "replaces": job_id, "batch": job["batch"]}
    columns |= {"is_current": False, "was_on_board": counts if any(counts) else None}

    def store(transaction: Transaction) -> list[Message]:
        lock_history(transaction, history.original).require_revisable(job_id)
        if not offer:
            return insert_jobs(transaction, [new], sender, columns)
        _insert_succeeded(transaction, new, offer, columns | {"owner": sender.owner})
        announce_end(transaction, new.id)
        take_over(transaction, new.id, job_id)
        return []

    revision_id, messages = store_once(database, receipt, {"job_id": new.id}, store)
    stored = read_job(database, revision_id, sender.owner)
    broker.publish_with_timeout(messages)
    return stored


def _digest(plan: Layout) -> str:
    return hashlib.sha256(plan.to_json()).hexdigest()


def _starting_from(request: Request, plans: Plans, job_id: str, counts: Sequence[int]) -> Request:
    start = plans.start(job_id)
    if not (start.containers or start.pallets) or not (request.containers or request.pallets):
        return request
    if start.units and start.units != request.units:
        raise InvalidInputError.at(
            "request.units",
            f"must be those of the job's plan, {start.units.length} and {start.units.weight}, "
            f"unless it is planned afresh, got {request.units.length} and {request.units.weight}",
        )
    return request.model_copy(update={"start": with_on_board(start, counts)})


def _reviewed(request: Request, layout: Layout) -> Offer:
    verdict = review(request, layout)
    if not (verdict.sound and verdict.plan):
        raise UnsoundRevisionError(verdict.violations)
    return Offer.of((), verdict.plan)


def _insert_succeeded(
    transaction: Transaction, new: NewJob, offer: Offer, columns: Mapping[str, object]
) -> None:
    connection = transaction.connection
    times = dict.fromkeys(("created_at", "started_at", "finished_at"), transaction.now)
    row = {
        "id": new.id,
        "status": JobStatus.SUCCEEDED,
        **name_columns(new.name),
        **times,
        **columns,
    }
    connection.execute(insert(jobs), row | offer.job_columns)
    connection.execute(insert(requests), {"job_id": new.id, "document": new.document})
    connection.execute(
        insert(plans), {"job_id": new.id, "document": offer.document, "warnings": offer.warnings}
    )
