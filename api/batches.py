"""The routes under ``/v1/batches``."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from loadplan.formats.readers.json_text import read_json
from loadplan.jobs import batches, control, submission
from loadplan.model.batch import Batch, BatchPage
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.submission import BatchSubmission

from . import examples
from .access import Owner
from .bodies import read_body
from .description import answers, json_body
from .service import Service, SharedService
from .submitting import LOCATION, KnownSender

_LARGEST_PAGE = 100  # Each batch names up to 10,000 jobs.

BatchId = Annotated[str, Path(alias="id", description="The `id` that submitting gave.")]

router = APIRouter(prefix="/v1/batches", tags=["jobs"])


@router.post(
    "",
    summary="Submit a batch",
    status_code=HTTPStatus.ACCEPTED,
    openapi_extra=json_body(BatchSubmission, examples.BATCHES),
    responses=answers(
        "Every job is stored and will run.",
        examples.QUEUED_BATCH,
        status=202,
        headers=LOCATION,
        problems=(413, 415, 422, 503),
    ),
)
async def submit_batch(
    http: Request, response: Response, service: SharedService, sender: KnownSender
) -> Batch:
    """Stores all of the jobs or, if any has a fault, none."""
    body = await read_body(http, MAX_BODY_BYTES)
    batch = await run_in_threadpool(_accept, service, body, sender)
    response.headers["Location"] = f"{router.prefix}/{batch.id}"
    return batch


@router.get(
    "",
    summary="List batches",
    responses=answers("One page.", examples.BATCH_PAGE, problems=(422, 503)),
)
def list_batches(
    service: SharedService,
    owner: Owner,
    limit: Annotated[int, Query(ge=1, le=_LARGEST_PAGE, description="Batches on a page.")] = 20,
    cursor: Annotated[str | None, Query(description="The `next` of the page before.")] = None,
) -> BatchPage:
    """Newest first. Batches submitted meanwhile do not shift the later pages."""
    return batches.list_batches(service.database, owner, limit=limit, cursor=cursor)


@router.get(
    "/{id}",
    summary="Poll a batch",
    responses=answers("The batch as it is now.", examples.FINISHED_BATCH, problems=(404, 503)),
)
def get_batch(batch_id: BatchId, service: SharedService, owner: Owner) -> Batch:
    """Counts its jobs by status, and adds up the plans of those that have succeeded."""
    return batches.read_batch(service.database, batch_id, owner)


@router.post(
    "/{id}/cancel",
    summary="Cancel a batch",
    responses=answers("Every job has ended.", examples.FINISHED_BATCH, problems=(404, 503)),
)
def cancel_batch(batch_id: BatchId, service: SharedService, owner: Owner) -> Batch:
    """Cancels each job that has not ended. Each keeps its best plan so far."""
    return control.cancel_batch(service.database, batch_id, owner)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A large batch is many objects in no cycle. Scanning them takes a quarter of the time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_without_cycle_collection()
def _accept(service: Service, body: bytes, sender: submission.Sender) -> Batch:
    given = BatchSubmission.parse(read_json(body))
    orders = given.to_orders()
    return submission.submit_batch(service.database, service.broker, given.name, orders, sender)
