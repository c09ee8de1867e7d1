"""`POST /v1/check`: checks any plan against a request."""

from functools import partial

from fastapi import APIRouter, Request, Response

from loadplan.model.limits import MAX_CHECK_BYTES

from ..http.disconnection import while_connected
from ..http.request_body import read_json_body
from ..openapi import examples
from ..openapi.description import json_body, responses
from ..schemas import PlanToCheck, Verdict
from ..state.app_state import State
from ..state.export_work import write_verdict

_COST = 2  # as a format's `cost`

router = APIRouter(tags=["plans"])


@router.post(
    "/v1/check",
    summary="Check a plan",
    response_model=Verdict,
    openapi_extra=json_body(PlanToCheck, examples.PLANS_TO_CHECK),
    responses=responses("The plan was judged.", examples.VERDICT, problems=(413, 415, 422)),
)
async def check_plan(http: Request, state: State) -> Response:
    """Gives the rules of the request that the plan breaks. Nothing is stored."""
    body = await read_json_body(http, MAX_CHECK_BYTES)
    check = partial(write_verdict, body)
    checking = state.exports.run(len(body) * _COST, lambda compute: compute(check))
    return Response(await while_connected(http, checking), media_type="application/json")
