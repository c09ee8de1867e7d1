"""The routes under `/v1/jobs`."""

from http import HTTPStatus
from typing import Annotated

import fastapi
from fastapi import APIRouter, Query, Response
from fastapi.concurrency import run_in_threadpool

from loadplan.formats.readers.json_text import read_json
from loadplan.jobs.library import OwnedLibrary
from loadplan.jobs.lifecycle import acceptance, control, deletion
from loadplan.jobs.results import plans, queries
from loadplan.jobs.submitting import submission
from loadplan.jobs.submitting.idempotency import id_sent_before
from loadplan.model.job import IterationList, Job, JobPage, JobStatus, Stops
from loadplan.model.library_fields import with_library
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from loadplan.model.submission import Submission, parse_moment

from ..http.authentication import Owner
from ..http.gzip_response import send_packed
from ..http.idempotency_key import Submitter
from ..http.request_body import read_json_body
from ..openapi import examples
from ..openapi.description import accepted_responses, json_body, responses
from ..state.app_state import AppState, State
from .parameters import Comparison, Cursor, NameSearch, ResourceId, Wait

_LARGEST_PAGE = 1000

router = APIRouter(prefix="/v1/jobs", tags=["jobs"])


@router.post(
    "",
    summary="Submit a job",
    status_code=HTTPStatus.ACCEPTED,
    openapi_extra=json_body(Submission, examples.REQUESTS),
    responses=accepted_responses("The job is stored and will run.", examples.QUEUED_JOB),
)
async def submit_job(
    http: fastapi.Request, response: Response, state: State, sender: Submitter
) -> Job:
    """Stores the request and queues it. Cargo that does not fit is a result, never an error."""
    body = await read_json_body(http, MAX_BODY_BYTES)
    job = await run_in_threadpool(_submit, state, body, sender)
    response.headers["Location"] = f"{router.prefix}/{job.id}"
    return job


@router.get(
    "",
    summary="List jobs",
    responses=responses("One page of jobs.", examples.JOB_PAGE, problems=(404, 422, 503)),
)
def list_jobs(
    state: State,
    owner: Owner,
    status: Annotated[JobStatus | None, Query(description="Only jobs with this status.")] = None,
    limit: Annotated[int, Query(ge=1, le=_LARGEST_PAGE, description="Jobs on a page.")] = 50,
    cursor: Cursor = None,
    batch: Annotated[str | None, Query(description="Only the jobs of this batch.")] = None,
    attention: Annotated[
        bool | None, Query(description="Only jobs that need attention or, if false, that do not.")
    ] = None,
    needs_review: Annotated[
        bool | None, Query(description="Only jobs that need review or, if false, that do not.")
    ] = None,
    comparison: Comparison = None,
    q: NameSearch = None,
    current: Annotated[
        bool | None,
        Query(description="Only current revisions, as `batch` implies. If false, only the others."),
    ] = None,
    finished_since: Annotated[
        str | None, Query(description="Only jobs that ended at this RFC 3339 time or later.")
    ] = None,
) -> JobPage:
    """Newest first. Jobs submitted meanwhile do not shift the later pages."""
    since = None if finished_since is None else parse_moment(finished_since, "finished_since")
    return queries.list_jobs(
        state.database,
        owner,
        limit=limit,
        status=status,
        batch=batch,
        attention=attention,
        needs_review=needs_review,
        comparison=comparison,
        q=q,
        current=current,
        finished_since=since,
        cursor=cursor,
    )


@router.get(
    "/{id}",
    summary="Poll a job",
    responses=responses("The job as it is now.", examples.FINISHED_JOB, problems=(404, 422, 503)),
)
async def get_job(job_id: ResourceId, state: State, owner: Owner, wait: Wait = 0) -> Job:
    """With `wait`, answers as soon as the job ends, or when the time is up with its state then."""
    job = await state.job_reader.read(job_id, owner)
    if job.status.has_ended or not wait:
        return job
    await state.long_polls.wait_for_end(job_id, wait)
    return await state.job_reader.read(job_id, owner)


@router.get(
    "/{id}/plan",
    summary="Get a job's plan",
    response_model=Plan,
    responses=responses("The best plan.", examples.PLAN, problems=(404, 409, 503)),
)
def get_plan(job_id: ResourceId, http: fastapi.Request, state: State, owner: Owner) -> Response:
    """While the job runs, this is the best plan so far. Every plan has passed the checker."""
    return send_packed(http, plans.read_plan_gzip(state.database, job_id, owner))


@router.get(
    "/{id}/request",
    summary="Get a job's request",
    response_model=Request,
    responses=responses("The request.", examples.STORED_REQUEST, problems=(404, 503)),
)
def get_request(job_id: ResourceId, state: State, owner: Owner) -> Response:
    """As stored, with defaults and presets filled in. It can be submitted again as it is."""
    queries.read_job(state.database, job_id, owner)  # Refuses another owner's job.
    document = queries.read_sendable_request(state.database, job_id)
    return Response(document, media_type="application/json")


@router.get(
    "/{id}/iterations",
    summary="Get a job's iterations",
    responses=responses("Every iteration so far.", examples.ITERATIONS, problems=(404, 503)),
)
def get_iterations(job_id: ResourceId, state: State, owner: Owner) -> IterationList:
    """What each try of an algorithm scored, and where it ran. A task reports when it ends."""
    return queries.read_iterations(state.database, job_id, owner)


@router.get(
    "/{id}/stops",
    summary="Get the stop of each of a job's items",
    responses=responses("Every item's stop.", {"stops": {"pump": 1}}, problems=(404, 503)),
)
def get_stops(job_id: ResourceId, state: State, owner: Owner) -> Stops:
    """With these, a view of the plan can colour its boxes by stop."""
    queries.read_job(state.database, job_id, owner)  # Refuses another owner's job.
    request = queries.read_request(state.database, job_id)
    return Stops(stops={item.id: item.stop for item in request.items})


@router.post(
    "/{id}/cancel",
    summary="Cancel a job",
    responses=responses("The job has ended.", examples.CANCELLED_JOB, problems=(404, 503)),
)
def cancel_job(job_id: ResourceId, state: State, owner: Owner) -> Job:
    """The job keeps its best plan so far. One that has already ended stays as it is."""
    return control.cancel_job(state.database, job_id, owner)


@router.post(
    "/{id}/retry",
    summary="Retry a job",
    responses=responses("The job is queued again.", examples.QUEUED_JOB, problems=(404, 409, 503)),
)
def retry_job(job_id: ResourceId, state: State, owner: Owner) -> Job:
    """Runs the unfinished tasks again, of a job that failed, was cancelled or has `task_failed`."""
    return control.retry_job(state.database, state.broker, job_id, owner)


@router.put(
    "/{id}/accepted",
    summary="Accept a job's plan",
    responses=responses("The job is accepted.", examples.ACCEPTED_JOB, problems=(404, 409, 503)),
)
def accept_job(job_id: ResourceId, state: State, owner: Owner) -> Job:
    """A planner has seen the plan, or the failure, and lets it go. Its `concerns` stay listed.

    It then needs neither `attention` nor review. 409 if it has not ended, or has been replaced.
    """
    return acceptance.accept_job(state.database, job_id, owner)


@router.delete(
    "/{id}/accepted",
    summary="Withdraw a job's acceptance",
    status_code=HTTPStatus.NO_CONTENT,
    responses=responses("The job is not accepted.", None, status=204, problems=(404, 503)),
)
def withdraw_acceptance(job_id: ResourceId, state: State, owner: Owner) -> None:
    """The job is judged as it was before."""
    acceptance.withdraw_acceptance(state.database, job_id, owner)


@router.delete(
    "/{id}",
    summary="Delete a job",
    status_code=HTTPStatus.NO_CONTENT,
    responses=responses("The job is gone.", None, status=204, problems=(404, 409, 503)),
)
def delete_job(job_id: ResourceId, state: State, owner: Owner) -> None:
    """Removes the job with its request and its plan. If it is running, it stops.

    Its other revisions stay. If it was the current one, the one before it is current again.
    """
    deletion.delete_job(state.database, job_id, owner)


def _submit(state: AppState, body: bytes, sender: submission.Sender) -> Job:
    document = read_json(body)
    sender = sender.sending("job", document)
    if earlier := id_sent_before(state.database, sender):
        return queries.read_job(state.database, earlier, sender.owner)
    document = with_library(document, OwnedLibrary(state.database, sender.owner))
    request, schedule = Submission.parse(document).to_order()
    return submission.submit_job(state.database, state.broker, request, schedule, sender)
