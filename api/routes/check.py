"""`POST /v1/check`: checks any plan against a request."""

import fastapi
from fastapi import APIRouter
from fastapi.concurrency import run_in_threadpool

from loadplan.formats.readers.json_text import read_json
from loadplan.model import checker
from loadplan.model.limits import MAX_CHECK_BYTES

from ..http.request_body import read_json_body
from ..openapi import examples
from ..openapi.description import json_body, responses
from ..schemas import PlanToCheck, Verdict

router = APIRouter(tags=["plans"])


@router.post(
    "/v1/check",
    summary="Check a plan",
    openapi_extra=json_body(PlanToCheck, examples.PLANS_TO_CHECK),
    responses=responses("The plan was judged.", examples.VERDICT, problems=(413, 415, 422)),
)
async def check_plan(http: fastapi.Request) -> Verdict:
    """Gives the rules of the request that the plan breaks. Nothing is stored."""
    return await run_in_threadpool(_check, await read_json_body(http, MAX_CHECK_BYTES))


def _check(body: bytes) -> Verdict:
    given = PlanToCheck.parse(read_json(body))
    violations = checker.check_plan(given.request, given.plan)
    return Verdict(sound=not violations, violations=tuple(violations))
