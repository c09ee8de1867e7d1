"""`POST /v1/jobs/upload` and `/v1/convert`: the routes that take a file in a form."""

from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from loadplan.cycle_collection import without_cycle_collection
from loadplan.errors import InvalidInputError, Remedy
from loadplan.formats.reading import Reading
from loadplan.jobs.errors import NotFoundError
from loadplan.jobs.library import OwnedLibrary
from loadplan.jobs.results.batch_queries import read_batch
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.submitting import submission
from loadplan.jobs.submitting.idempotency import Sender, id_sent_before
from loadplan.model.batch import Batch
from loadplan.model.job import Job
from loadplan.model.reading_report import ReadingReport
from loadplan.model.submission import MAX_BATCH_JOBS

from ..http.authentication import Owner
from ..http.idempotency_key import Submitter, having_read, sending_form
from ..http.upload_form import FileForm, received_form
from ..openapi import examples
from ..openapi.description import accepted_responses, form_body, responses
from ..schemas import Conversion, UploadedBatch, UploadedJob
from ..state.app_state import AppState, State
from . import batches, jobs

Form = Annotated[FileForm, Depends(received_form)]

router = APIRouter(tags=["jobs"])


@router.post(
    "/v1/jobs/upload",
    summary="Submit a file",
    status_code=HTTPStatus.ACCEPTED,
    openapi_extra=form_body(),
    responses=accepted_responses(
        "The job, or the batch, is stored and will run.", examples.UPLOADED_JOB
    ),
)
@without_cycle_collection()
def upload_job(
    response: Response, state: State, sender: Submitter, form: Form
) -> UploadedJob | UploadedBatch:
    """Reads the file and queues it. `split_by`, or a thpack file of several, makes a batch."""
    sender = sending_form(sender, form)
    earlier = id_sent_before(state.database, sender)
    try:
        reading = form.read(OwnedLibrary(state.database, sender.owner))
    except InvalidInputError:
        if earlier is None:
            raise
        # The library has changed since, but the key still stands for what it made.
        return _answer(_stored(state, earlier, sender.owner), None, response)
    made = _submit(state, form, reading, having_read(sender, form, reading.report))
    return _answer(made, reading.report, response)


def _submit(state: AppState, form: FileForm, reading: Reading, sender: Sender) -> Job | Batch:
    if (count := len(reading.requests)) > MAX_BATCH_JOBS:
        rule = f"must hold at most {MAX_BATCH_JOBS:,} instances, got {count:,}"
        raise InvalidInputError.at("file", rule)
    name, schedule, finish_by = form.name or form.file_name, form.schedule, form.finish_by
    if count == 1 and not form.split_by:
        if finish_by:
            rule = "is for a batch, got a file that makes one job"
            raise InvalidInputError.at("finish_by", rule, Remedy("split_by"))
        (request,) = reading.requests
        request = request.model_copy(update={"name": form.name or request.name or name})
        return submission.submit_job(state.database, state.broker, request, schedule, sender)
    if finish_by and form.not_before and finish_by <= form.not_before:
        rule = f"must be later than not_before, {form.not_before.isoformat()}"
        raise InvalidInputError.at("finish_by", f"{rule}, got {finish_by.isoformat()}")
    orders = [
        (request.model_copy(update={"name": request.name or name}), schedule)
        for request in reading.requests
    ]
    return submission.submit_batch(state.database, state.broker, name, orders, sender, finish_by)


def _stored(state: AppState, made_id: str, owner: str) -> Job | Batch:
    try:
        return read_job(state.database, made_id, owner)
    except NotFoundError:
        return read_batch(state.database, made_id, owner)


def _answer(
    made: Job | Batch, report: ReadingReport | None, response: Response
) -> UploadedJob | UploadedBatch:
    if isinstance(made, Job):
        response.headers["Location"] = f"{jobs.router.prefix}/{made.id}"
        return UploadedJob(**vars(made), reading=report)
    response.headers["Location"] = f"{batches.router.prefix}/{made.id}"
    return UploadedBatch(**vars(made), reading=report)


@router.post(
    "/v1/convert",
    summary="See how a file is read",
    response_model=Conversion,
    openapi_extra=form_body(),
    responses=responses("The file was read.", examples.CONVERSION, problems=(413, 415, 422)),
)
def convert_file(state: State, owner: Owner, form: Form) -> Response:
    """Gives the requests that the file is read as, and what was understood. Nothing is stored."""
    reading = form.read(OwnedLibrary(state.database, owner))
    conversion = Conversion(requests=reading.requests, reading=reading.report)
    return Response(conversion.to_json(), media_type="application/json")
