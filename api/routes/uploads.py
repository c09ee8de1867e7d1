"""`POST /v1/jobs/upload` and `/v1/convert`: the routes that take a file in a form."""

from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Depends, Response

from loadplan.errors import InvalidInputError
from loadplan.jobs.submitting import submission
from loadplan.model.submission import MAX_BATCH_JOBS

from ..http.idempotency_key import Submitter, sending_form
from ..http.upload_form import FileForm, received_form
from ..openapi import examples
from ..openapi.description import accepted_responses, form_body, responses
from ..schemas import Conversion, UploadedBatch, UploadedJob
from ..state.app_state import State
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
def upload_job(
    response: Response, state: State, sender: Submitter, form: Form
) -> UploadedJob | UploadedBatch:
    """Reads the file and queues it. A thpack file with several instances makes a batch."""
    reading = form.read()
    if (count := len(reading.requests)) > MAX_BATCH_JOBS:
        rule = f"must hold at most {MAX_BATCH_JOBS:,} instances, got {count:,}"
        raise InvalidInputError.at("file", rule)
    sender = sending_form(sender, form, reading.report)
    name, schedule = form.file_name, form.schedule
    orders = [
        (request.model_copy(update={"name": request.name or name}), schedule)
        for request in reading.requests
    ]
    if count == 1:
        job = submission.submit_job(state.database, state.broker, *orders[0], sender)
        response.headers["Location"] = f"{jobs.router.prefix}/{job.id}"
        return UploadedJob(**vars(job), reading=reading.report)
    batch = submission.submit_batch(state.database, state.broker, name, orders, sender)
    response.headers["Location"] = f"{batches.router.prefix}/{batch.id}"
    return UploadedBatch(**vars(batch), reading=reading.report)


@router.post(
    "/v1/convert",
    summary="See how a file is read",
    response_model=Conversion,
    openapi_extra=form_body(),
    responses=responses("The file was read.", examples.CONVERSION, problems=(413, 415, 422)),
)
def convert_file(form: Form) -> Response:
    """Gives the requests that the file is read as, and what was understood. Nothing is stored."""
    reading = form.read()
    conversion = Conversion(requests=reading.requests, reading=reading.report)
    return Response(conversion.to_json(), media_type="application/json")
