"""The routes that change a job's plan: its revisions, what is on board, and the crew's link."""

from functools import partial
from http import HTTPStatus

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from loadplan.cycle_collection import without_cycle_collection
from loadplan.formats.readers.json_text import read_json
from loadplan.jobs.errors import ConflictError
from loadplan.jobs.library import OwnedLibrary
from loadplan.jobs.results import plans, queries
from loadplan.jobs.revisions import history, links, on_board
from loadplan.jobs.revisions.comparison import write_changes
from loadplan.jobs.submitting.idempotency import Sender, id_sent_before
from loadplan.jobs.submitting.revision import submit_revision
from loadplan.model.job import Job
from loadplan.model.library_fields import with_library
from loadplan.model.limits import MAX_BODY_BYTES, MAX_CHECK_BYTES
from loadplan.model.revision import CrewLink, OnBoard, PlanChanges, Revision, RevisionList, Ticks

from ..http.authentication import Owner
from ..http.disconnection import while_connected
from ..http.idempotency_key import Submitter
from ..http.request_body import read_json_body
from ..openapi import examples
from ..openapi.description import accepted_responses, json_body, responses
from ..state.app_state import AppState, State
from ..state.export_queues import Compute
from .crew import NOT_STORED
from .parameters import ResourceId

router = APIRouter(prefix="/v1/jobs", tags=["revisions"])


@router.post(
    "/{id}/revisions",
    summary="Revise a job",
    status_code=HTTPStatus.ACCEPTED,
    openapi_extra=json_body(Revision, examples.REVISIONS),
    responses=accepted_responses("The revision is stored.", examples.QUEUED_REVISION, (404, 409)),
)
async def revise_job(
    job_id: ResourceId, http: Request, response: Response, state: State, sender: Submitter
) -> Job:
    """Makes a job that replaces this one when it succeeds. With a sound `plan`, that is at once."""
    body = await read_json_body(http, MAX_CHECK_BYTES)
    _, size = await run_in_threadpool(
        plans.read_name_and_size, state.database, job_id, sender.owner
    )
    job = await state.exports.run(size + len(body), lambda _: _revise(state, job_id, body, sender))
    response.headers["Location"] = f"{router.prefix}/{job.id}"
    return job


@router.get(
    "/{id}/revisions",
    summary="Get a job's history",
    responses=responses("Every revision.", examples.REVISION_LIST, problems=(404, 503)),
)
def list_revisions(job_id: ResourceId, state: State, owner: Owner) -> RevisionList:
    """The first job and its revisions, oldest first. Each of them gives the same list."""
    return history.list_revisions(state.database, job_id, owner)


@router.get(
    "/{id}/changes",
    summary="Compare a revision with the job that it replaces",
    response_model=PlanChanges,
    responses=responses("What has changed.", examples.CHANGES, problems=(404, 409, 503)),
)
async def get_changes(job_id: ResourceId, http: Request, state: State, owner: Owner) -> Response:
    """While the revision runs, these are the changes of its best plan so far."""

    def work(compute: Compute) -> bytes:
        known = history.owned_history(state.database, job_id, owner)
        job = known.job(job_id)
        if not (replaces := job["replaces"]):
            raise ConflictError("The job replaces no other, so it has no changes.")
        read = partial(plans.read_plan_gzip, state.database, owner=owner)
        earlier = read(replaces) if known.job(replaces)["summary"] else None
        return compute(partial(write_changes, replaces, earlier, read(job_id), job["was_on_board"]))

    _, size = await run_in_threadpool(plans.read_name_and_size, state.database, job_id, owner)
    changes = await while_connected(http, state.exports.run(2 * size, work))
    return Response(changes, media_type="application/json")


@router.get(
    "/{id}/on_board",
    summary="Get what is on board",
    responses=responses("What is on board.", examples.ON_BOARD, problems=(404, 409, 503)),
)
def get_on_board(job_id: ResourceId, state: State, owner: Owner) -> OnBoard:
    """How many placements of each container the crew has loaded, and which must come off again."""
    known = history.owned_history(state.database, job_id, owner)
    return on_board.read_on_board(state.database, known, job_id)[1]


@router.put(
    "/{id}/on_board",
    summary="Say what is on board",
    openapi_extra=json_body(Ticks, {"One box": examples.ON_BOARD}),
    responses=responses("It is recorded.", examples.ON_BOARD, problems=(404, 409, 422, 503)),
)
async def put_on_board(job_id: ResourceId, http: Request, state: State, owner: Owner) -> OnBoard:
    """The numbers count this job's plan. If it has been replaced, they carry over."""

    def record(body: bytes) -> OnBoard:
        known = history.owned_history(state.database, job_id, owner)
        ticks = Ticks.parse(read_json(body))
        known, loading = on_board.record_ticks(state.database, known, job_id, ticks)
        return on_board.describe(known, loading, job_id)

    return await run_in_threadpool(record, await read_json_body(http, MAX_BODY_BYTES))


@router.post(
    "/{id}/link",
    summary="Make the crew's link",
    responses=responses("The link.", examples.LINK, problems=(404, 503)),
)
def make_link(
    job_id: ResourceId, http: Request, response: Response, state: State, owner: Owner
) -> CrewLink:
    """A job and its revisions share one link. It stays the same until it is withdrawn."""
    return _link(http, response, links.make_link(state.database, job_id, owner))


@router.get(
    "/{id}/link",
    summary="Get the crew's link",
    responses=responses("The link.", examples.LINK, problems=(404, 503)),
)
def get_link(
    job_id: ResourceId, http: Request, response: Response, state: State, owner: Owner
) -> CrewLink:
    """404 if none has been made, or it has been withdrawn."""
    return _link(http, response, links.read_link(state.database, job_id, owner))


@router.delete(
    "/{id}/link",
    summary="Withdraw the crew's link",
    status_code=HTTPStatus.NO_CONTENT,
    responses=responses("The link opens nothing now.", None, status=204, problems=(404, 503)),
)
def withdraw_link(job_id: ResourceId, state: State, owner: Owner) -> None:
    """What is on board stays. The next link is another."""
    links.withdraw_link(state.database, job_id, owner)


def _link(http: Request, response: Response, secret: str) -> CrewLink:
    response.headers.update(NOT_STORED)
    return CrewLink(url=f"{http.base_url}crew#{secret}", secret=secret)


@without_cycle_collection()
def _revise(state: AppState, job_id: str, body: bytes, sender: Sender) -> Job:
    document = read_json(body)
    # In the kind too, since an `Idempotency-Source` stands for the whole document.
    sender = sender.sending(f"revision of {job_id}", document)
    if not (earlier := id_sent_before(state.database, sender)):
        given = Revision.parse(with_library(document, OwnedLibrary(state.database, sender.owner)))
        del document  # It takes several times the memory of the body.
        try:
            return submit_revision(state.database, state.broker, job_id, given, sender)
        except ConflictError:  # The revision in the way may be this one, sent twice at once.
            if not (earlier := id_sent_before(state.database, sender)):
                raise
    return queries.read_job(state.database, earlier, sender.owner)
