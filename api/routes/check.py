"""`POST /v1/check` and `/v1/review`: the routes that judge any plan against a request."""

from collections.abc import Callable
from functools import partial

from fastapi import APIRouter, Request, Response

from loadplan.jobs.library import OwnedLibrary
from loadplan.model.library_fields import Found, look_up
from loadplan.model.limits import MAX_CHECK_BYTES
from loadplan.reviewing.review import PlanToReview, Review

from ..http.authentication import Owner
from ..http.disconnection import while_connected
from ..http.request_body import read_json_body
from ..openapi import examples
from ..openapi.description import json_body, responses
from ..schemas import PlanToCheck, Verdict
from ..state.app_state import AppState, State
from ..state.export_queues import Compute
from ..state.export_work import EntriesNeededError, write_review, write_verdict

_PROBLEMS = 413, 415, 422
# As a format's `cost`. An editor waits for each review, so more of those stay in the small queue.
_CHECK_COST, _REVIEW_COST = 2, 1

router = APIRouter(tags=["plans"])


@router.post(
    "/v1/check",
    summary="Check a plan",
    response_model=Verdict,
    openapi_extra=json_body(PlanToCheck, examples.PLANS_TO_CHECK),
    responses=responses("The plan was judged.", examples.VERDICT, problems=_PROBLEMS),
)
async def check_plan(http: Request, state: State, owner: Owner) -> Response:
    """Gives the rules of the request that the plan breaks. Nothing is stored."""
    return await _judged(http, state, owner, write_verdict, _CHECK_COST)


@router.post(
    "/v1/review",
    summary="Review a plan",
    response_model=Review,
    openapi_extra=json_body(PlanToReview, examples.PLANS_TO_REVIEW),
    responses=responses("The plan was reviewed.", examples.REVIEW, problems=_PROBLEMS),
)
async def review_plan(http: Request, state: State, owner: Owner) -> Response:
    """Completes bare placements to a whole plan, and checks it. Nothing is stored or searched."""
    return await _judged(http, state, owner, write_review, _REVIEW_COST)


async def _judged(
    http: Request,
    state: AppState,
    owner: str,
    judge: Callable[[bytes, Found | None], bytes],
    cost: int,
) -> Response:
    body = await read_json_body(http, MAX_CHECK_BYTES)

    def work(compute: Compute) -> bytes:
        try:
            return compute(partial(judge, body, None))
        except EntriesNeededError as needed:
            found = look_up(needed.names, OwnedLibrary(state.database, owner))
        return compute(partial(judge, body, found))

    judging = state.exports.run(len(body) * cost, work)
    return Response(await while_connected(http, judging), media_type="application/json")
