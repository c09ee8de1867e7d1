"""What the editor's page asks. It changes with that page, so it is no part of the public API."""

from collections.abc import Callable
from functools import partial

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from loadplan.errors import InvalidInputError
from loadplan.formats.presentation.edit_conflicts import Conflicts
from loadplan.jobs.errors import ConflictError
from loadplan.jobs.lifecycle.deletion import delete_job
from loadplan.jobs.results import plans, queries
from loadplan.jobs.revisions.history import owned_history
from loadplan.jobs.revisions.on_board import read_on_board
from loadplan.jobs.submitting.revision import submit_revision
from loadplan.jobs.submitting.submission import Sender, submit_job
from loadplan.model.job import Job, JobStatus
from loadplan.model.limits import MAX_CHECK_BYTES
from loadplan.model.revision import Revision

from ..http.authentication import Owner
from ..http.disconnection import while_connected
from ..http.gzip_response import send_packed
from ..http.idempotency_key import Submitter
from ..http.request_body import read_json_body
from ..state.app_state import AppState, State
from ..state.editor_work import (
    StoredJob,
    pack_editable,
    read_edit,
    request_for_the_rest,
    review_edit,
)
from ..state.export_queues import Compute, Outcome
from .parameters import ResourceId

_LONGEST_WAIT_SECONDS = 300

router = APIRouter(prefix="/v1/jobs/{id}/editor", include_in_schema=False)


@router.get("")
async def get_editable(job_id: ResourceId, http: Request, state: State, owner: Owner) -> Response:
    """The job's plan as the editor holds it."""
    return send_packed(http, await _computed(http, state, (job_id, owner), pack_editable))


@router.post("/review")
async def review_edited(job_id: ResourceId, http: Request, state: State, owner: Owner) -> Response:
    """The verdict on an edited plan, in plain words."""
    body = await read_json_body(http, MAX_CHECK_BYTES)
    reviewing = partial(review_edit, body=body)
    verdict = await _computed(http, state, (job_id, owner), reviewing, len(body))
    return Response(verdict, media_type="application/json")


@router.post("/rest")
async def plan_the_rest(
    job_id: ResourceId, http: Request, state: State, sender: Submitter, anew: bool = False
) -> Response:
    """Plans around what is pinned, in a job that is deleted however this call ends.

    With `anew`, the other boxes need not stay where they are.
    """
    body, owner = await read_json_body(http, MAX_CHECK_BYTES), sender.owner

    def submit(stored: StoredJob, _: Compute) -> Job:
        return _submit_the_rest(state, stored, body, sender, anew)

    job = await _with_job(state, (job_id, owner), submit, len(body))
    try:
        await while_connected(http, state.long_polls.wait_for_end(job.id, _LONGEST_WAIT_SECONDS))
        job = await run_in_threadpool(queries.read_job, state.database, job.id, owner)
        if not job.status.has_ended:
            raise ConflictError("The server is too busy to plan the rest. Try again later.")
        if job.status != JobStatus.SUCCEEDED:
            raise ConflictError("No sound plan was found around the pinned cargo. Unpin some.")
        packing = partial(pack_editable, has_own_start=True)
        return send_packed(http, await _computed(http, state, (job.id, owner), packing))
    finally:
        await run_in_threadpool(delete_job, state.database, job.id, owner)


@router.post("/revision")
async def save_edited(
    job_id: ResourceId, http: Request, state: State, sender: Submitter, replaces: str
) -> Job:
    """Stores an edit of this job's plan as a revision of the job that it `replaces`."""
    body = await read_json_body(http, MAX_CHECK_BYTES)

    def save(stored: StoredJob, _: Compute) -> Job:
        given = Revision.model_construct(plan=read_edit(stored, body)[1].layout)
        return submit_revision(state.database, state.broker, replaces, given, sender)

    return await _with_job(state, (job_id, sender.owner), save, len(body))


def _submit_the_rest(
    state: AppState, stored: StoredJob, body: bytes, sender: Sender, anew: bool
) -> Job:
    request, edit = read_edit(stored, body)
    if not request.containers:
        raise ConflictError("The rest cannot be planned, since the request has no containers.")
    conflicts = Conflicts(request, edit)
    if moved := next(conflicts.moved_though_loaded(), None):
        raise ConflictError(f"{moved.words} {moved.remedy}")
    try:
        rest = request_for_the_rest(request, edit, anew)
        return submit_job(state.database, state.broker, rest, sender=sender)
    except InvalidInputError:
        raise ConflictError(conflicts.why_the_rest_is_refused()) from None


async def _computed(
    http: Request,
    state: AppState,
    job: queries.OwnedId,
    write: Callable[[StoredJob], bytes],
    body_bytes: int = 0,
) -> bytes:
    def work(stored: StoredJob, compute: Compute) -> bytes:
        return compute(partial(write, stored))

    return await while_connected(http, _with_job(state, job, work, body_bytes))


async def _with_job(
    state: AppState,
    job: queries.OwnedId,
    work: Callable[[StoredJob, Compute], Outcome],
    body_bytes: int,
) -> Outcome:
    """Reads the job and calls `work`, in the queue for the job's size, or for a larger body's."""
    database, (job_id, owner) = state.database, job

    def read_and_work(compute: Compute) -> Outcome:
        _, loaded = read_on_board(database, owned_history(database, job_id, owner), job_id)
        request = queries.read_request_json(database, job_id)
        plan = plans.read_plan_gzip(database, job_id, owner)
        return work(StoredJob(request, plan, loaded.containers), compute)

    _, size = await run_in_threadpool(plans.read_name_and_size, database, job_id, owner)
    return await state.exports.run(max(size, body_bytes), read_and_work)
