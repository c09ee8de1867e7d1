"""What a job's plan tells its reader: the crew's steps, and the page's whole presentation."""

from fastapi import APIRouter, Request, Response

from ..http.authentication import Owner
from ..http.gzip_response import send_packed
from ..openapi.description import responses
from ..schemas import Steps
from ..state.app_state import State
from ..state.export_work import pack_presentation, write_steps
from .parameters import ResourceId
from .plan_export import export_plan

_EXAMPLE = {
    "letters": {"pump": "A", "valve": "B", "P1": "P1"},
    "containers": [[8, 24, 12]],
    "pallets": {"P1": [6, 6, 4]},
}

router = APIRouter(prefix="/v1/jobs", tags=["jobs"])


@router.get(
    "/{id}/steps",
    summary="Get the crew's steps of a job's plan",
    response_model=Steps,
    responses=responses("The best plan's steps.", _EXAMPLE, problems=(404, 409, 503)),
)
async def get_steps(job_id: ResourceId, http: Request, state: State, owner: Owner) -> Response:
    """The letters and steps of the printed instructions and the workbook.

    A step is a run of consecutive `placements`. While the job runs, these are the steps of the
    best plan so far, which may be newer than a plan that was fetched before.
    """
    _, steps = await export_plan(http, state, (job_id, owner), write_steps)
    return Response(steps, media_type="application/json")


@router.get("/{id}/presentation", include_in_schema=False)
async def get_presentation(
    job_id: ResourceId, http: Request, state: State, owner: Owner
) -> Response:
    """What the page's view draws. It changes with the view, so it is no part of the public API."""
    _, packed = await export_plan(http, state, (job_id, owner), pack_presentation)
    return send_packed(http, packed)
