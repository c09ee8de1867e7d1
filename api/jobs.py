"""The routes under ``/v1/jobs``."""

from http import HTTPStatus
from typing import Annotated

import fastapi
from fastapi import APIRouter, Path, Query, Response
from fastapi.concurrency import run_in_threadpool

from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.json_text import read_json
from loadplan.jobs import plans, queries, submission
from loadplan.model.job import IterationList, Job, JobPage, JobStatus
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.plan import Plan
from loadplan.model.request import Request

from . import examples
from .bodies import read_body
from .description import answers, json_body
from .sending import send_json
from .service import SharedService

_LONGEST_WAIT_SECONDS = 60
_LARGEST_PAGE = 1000
_NOT_SUPPORTED = "is not supported yet"
_SCHEDULING_KEYS = ("priority", "not_before")
_LOCATION = {"description": "The path of the job.", "schema": {"type": "string"}}

JobId = Annotated[str, Path(alias="id", description="The `id` that submitting gave.")]

router = APIRouter(prefix="/v1/jobs", tags=["jobs"])


@router.post(
    "",
    summary="Submit a job",
    status_code=HTTPStatus.ACCEPTED,
    openapi_extra=json_body(Request, examples.REQUESTS),
    responses=answers(
        "The job is stored and will run.",
        examples.QUEUED_JOB,
        status=202,
        headers={"Location": _LOCATION},
        problems=(413, 415, 422, 503),
    ),
)
async def submit_job(http: fastapi.Request, response: Response, service: SharedService) -> Job:
    """Stores the request and queues it. Cargo that does not fit is a result, never an error."""
    body = await read_body(http, MAX_BODY_BYTES)
    request = await run_in_threadpool(_parse_submission, body, "Idempotency-Key" in http.headers)
    job = await run_in_threadpool(submission.submit_job, service.database, service.broker, request)
    response.headers["Location"] = f"{router.prefix}/{job.id}"
    return job


@router.get(
    "",
    summary="List jobs",
    responses=answers("One page of jobs.", examples.JOB_PAGE, problems=(422, 503)),
)
def list_jobs(
    service: SharedService,
    status: Annotated[JobStatus | None, Query(description="Only jobs with this status.")] = None,
    limit: Annotated[int, Query(ge=1, le=_LARGEST_PAGE, description="Jobs on a page.")] = 50,
    cursor: Annotated[str | None, Query(description="The `next` of the page before.")] = None,
    batch: Annotated[str | None, Query(include_in_schema=False)] = None,
) -> JobPage:
    """Newest first. Jobs submitted meanwhile do not shift the later pages."""
    if batch is not None:
        raise InvalidInputError.at("batch", _NOT_SUPPORTED)
    return queries.list_jobs(service.database, limit=limit, status=status, cursor=cursor)


@router.get(
    "/{id}",
    summary="Poll a job",
    responses=answers("The job as it is now.", examples.FINISHED_JOB, problems=(404, 422, 503)),
)
async def get_job(
    job_id: JobId,
    service: SharedService,
    wait: Annotated[
        float,
        Query(ge=0, le=_LONGEST_WAIT_SECONDS, description="Seconds to wait for the job to end."),
    ] = 0,
) -> Job:
    """With `wait`, answers as soon as the job ends, or when the time is up with its state then."""
    job = await run_in_threadpool(queries.read_job, service.database, job_id)
    if job.status.has_ended or not wait:
        return job
    await service.waiting_room.wait_for_end(job_id, wait)
    return await run_in_threadpool(queries.read_job, service.database, job_id)


@router.get(
    "/{id}/plan",
    summary="Get a job's plan",
    response_model=Plan,
    responses=answers("The best plan.", examples.PLAN, problems=(404, 409, 503)),
)
def get_plan(job_id: JobId, http: fastapi.Request, service: SharedService) -> Response:
    """While the job runs, this is the best plan so far. Every plan has passed the checker."""
    return send_json(http, plans.read_plan_gzip(service.database, job_id))


@router.get(
    "/{id}/iterations",
    summary="Get a job's iterations",
    responses=answers("Every iteration so far.", examples.ITERATIONS, problems=(404, 503)),
)
def get_iterations(job_id: JobId, service: SharedService) -> IterationList:
    """What each try of an algorithm scored, and where it ran. A task reports when it ends."""
    return queries.read_iterations(service.database, job_id)


def _parse_submission(body: bytes, has_idempotency_key: bool) -> Request:
    document = read_json(body)
    faults = [Fault("Idempotency-Key", _NOT_SUPPORTED)] if has_idempotency_key else []
    if isinstance(document, dict):
        faults += [Fault(key, _NOT_SUPPORTED) for key in _SCHEDULING_KEYS if key in document]
        document = {key: value for key, value in document.items() if key not in _SCHEDULING_KEYS}
    try:
        request = Request.parse(document)
    except InvalidInputError as invalid:
        raise InvalidInputError([*faults, *invalid.faults]) from None
    if faults:
        raise InvalidInputError(faults)
    return request
