"""The routes under `/v1/batches`."""

from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from loadplan.cycle_collection import without_cycle_collection
from loadplan.formats.readers.json_text import read_json
from loadplan.jobs.library import OwnedLibrary
from loadplan.jobs.lifecycle import control, deletion
from loadplan.jobs.results import batch_queries
from loadplan.jobs.submitting import submission
from loadplan.jobs.submitting.idempotency import id_sent_before
from loadplan.model.batch import Batch, BatchFiguresPage, BatchPage
from loadplan.model.library_fields import with_library
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.submission import BatchSubmission

from ..http.authentication import Owner
from ..http.idempotency_key import Submitter
from ..http.request_body import read_json_body
from ..openapi import examples
from ..openapi.description import accepted_responses, json_body, responses
from ..state.app_state import AppState, State
from .parameters import Comparison, Cursor, NameSearch, ResourceId, Wait

_LARGEST_PAGE = 100  # Each batch names up to 10,000 jobs.

router = APIRouter(prefix="/v1/batches", tags=["jobs"])


@router.post(
    "",
    summary="Submit a batch",
    status_code=HTTPStatus.ACCEPTED,
    openapi_extra=json_body(BatchSubmission, examples.BATCHES),
    responses=accepted_responses("Every job is stored and will run.", examples.QUEUED_BATCH),
)
async def submit_batch(http: Request, response: Response, state: State, sender: Submitter) -> Batch:
    """Stores all of the jobs or, if any has a fault, none."""
    body = await read_json_body(http, MAX_BODY_BYTES)
    batch = await run_in_threadpool(_submit, state, body, sender)
    response.headers["Location"] = f"{router.prefix}/{batch.id}"
    return batch


@router.get(
    "",
    summary="List batches",
    responses=responses("One page.", examples.BATCH_PAGE, problems=(422, 503)),
)
def list_batches(
    state: State,
    owner: Owner,
    limit: Annotated[int, Query(ge=1, le=_LARGEST_PAGE, description="Batches on a page.")] = 20,
    cursor: Cursor = None,
    job_ids: Annotated[
        bool, Query(description="False leaves out each batch's `jobs`, which may be 10,000 ids.")
    ] = True,
    needs_review: Annotated[
        bool | None, Query(description="Only batches with a job that needs review, or with none.")
    ] = None,
    comparison: Comparison = None,
    q: NameSearch = None,
) -> BatchPage | BatchFiguresPage:
    """Newest first. Batches submitted meanwhile do not shift the later pages."""
    return batch_queries.list_batches(
        state.database,
        owner,
        limit=limit,
        cursor=cursor,
        job_ids=job_ids,
        needs_review=needs_review,
        comparison=comparison,
        q=q,
    )


@router.get(
    "/{id}",
    summary="Poll a batch",
    responses=responses(
        "The batch as it is now.", examples.FINISHED_BATCH, problems=(404, 422, 503)
    ),
)
async def get_batch(batch_id: ResourceId, state: State, owner: Owner, wait: Wait = 0) -> Batch:
    """Counts its jobs by status, and adds up the plans of those that have succeeded.

    With `wait`, answers as soon as every job has ended, or when the time is up.
    """
    subject = state.database, batch_id, owner
    if wait and await run_in_threadpool(batch_queries.is_unfinished, *subject):
        await state.long_polls.wait_for_end(batch_id, wait, batch_queries.unfinished_batches_among)
    return await run_in_threadpool(batch_queries.read_batch, *subject)


@router.post(
    "/{id}/cancel",
    summary="Cancel a batch",
    responses=responses("Every job has ended.", examples.FINISHED_BATCH, problems=(404, 503)),
)
def cancel_batch(batch_id: ResourceId, state: State, owner: Owner) -> Batch:
    """Cancels each job that has not ended. Each keeps its best plan so far."""
    return control.cancel_batch(state.database, batch_id, owner)


@router.post(
    "/{id}/retry",
    summary="Retry a batch",
    responses=responses("Jobs are queued again.", examples.QUEUED_BATCH, problems=(404, 409, 503)),
)
def retry_batch(batch_id: ResourceId, state: State, owner: Owner) -> Batch:
    """Retries each job that failed, was cancelled or has `task_failed`. 409 if there is none."""
    return control.retry_batch(state.database, state.broker, batch_id, owner)


@router.delete(
    "/{id}",
    summary="Delete a batch",
    status_code=HTTPStatus.NO_CONTENT,
    responses=responses("The batch is gone.", None, status=204, problems=(404, 503)),
)
def delete_batch(batch_id: ResourceId, state: State, owner: Owner) -> None:
    """Removes the batch and its jobs, with their requests and plans. Running jobs stop."""
    deletion.delete_batch(state.database, batch_id, owner)


@without_cycle_collection()
def _submit(state: AppState, body: bytes, sender: submission.Sender) -> Batch:
    document = read_json(body)
    sender = sender.sending("batch", document)
    if earlier := id_sent_before(state.database, sender):
        return batch_queries.read_batch(state.database, earlier, sender.owner)
    document = with_library(document, OwnedLibrary(state.database, sender.owner))
    given = BatchSubmission.parse(document)
    del document  # It takes several times the memory of the body.
    orders = given.to_orders()
    return submission.submit_batch(
        state.database,
        state.broker,
        given.name,
        orders,
        sender,
        given.finish_by,
        comparison=given.comparison,
    )
