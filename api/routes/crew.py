"""The routes under `/v1/crew`, which the crew's link opens in place of a key.

No route names a job, and the secret travels in a header, so no log of addresses can hold it.
"""

from functools import partial
from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from loadplan.formats.readers.json_text import read_json
from loadplan.jobs.errors import ConflictError, JobNotFoundError
from loadplan.jobs.results import plans, queries
from loadplan.jobs.revisions import links, on_board
from loadplan.jobs.revisions.history import History
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.revision import OnBoard

from ..http.disconnection import while_connected
from ..http.gzip_response import send_packed
from ..http.request_body import read_json_body
from ..http.unknown_parameters import refuse_unknown_parameters
from ..openapi import examples
from ..openapi.description import json_body, responses
from ..schemas import CrewOnBoard, CrewPlan, CrewTicks
from ..state.app_state import State
from ..state.crew_plan import pack_crew_plan
from ..state.export_queues import Compute

NOT_STORED = {"Cache-Control": "no-store"}

_BEARER = HTTPBearer(
    scheme_name="link", description="What follows the `#` in the crew's link.", auto_error=False
)
_PROBLEMS = 401, 409, 422, 503


def _linked(
    state: State,
    response: Response,
    bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)],
) -> History:
    response.headers.update(NOT_STORED)
    if bearer and (history := links.linked_history(state.database, bearer.credentials)):
        return history
    rule = "the link is not known, or was withdrawn" if bearer else "must be `Bearer` and a secret"
    raise HTTPException(
        HTTPStatus.UNAUTHORIZED, f"Authorization: {rule}", {"WWW-Authenticate": "Bearer"}
    )


Linked = Annotated[History, Depends(_linked)]

router = APIRouter(
    prefix="/v1/crew",
    tags=["crew"],
    dependencies=[Depends(_linked), Depends(refuse_unknown_parameters)],
)


@router.get(
    "",
    summary="Get the plan to load",
    response_model=CrewPlan,
    responses=responses("The current revision.", examples.CREW_PLAN, problems=_PROBLEMS),
)
async def get_crew_plan(http: Request, state: State, history: Linked) -> Response:
    """The current revision without its costs, and what is on board."""
    database, owner = state.database, history.current["owner"]

    def work(compute: Compute) -> bytes:
        known, loaded = on_board.read_on_board(database, history)
        job_id, name = known.current["id"], known.current["name"]
        head = {"revision": job_id, "name": name, "on_board": _for_crew(known, loaded).to_dict()}
        request = queries.read_request_json(database, job_id)
        plan = plans.read_plan_gzip(database, job_id, owner)
        return compute(partial(pack_crew_plan, head, request, plan))

    _, size = await run_in_threadpool(
        plans.read_name_and_size, database, history.current["id"], owner
    )
    response = send_packed(http, await while_connected(http, state.exports.run(size, work)))
    response.headers.update(NOT_STORED)
    return response


@router.get(
    "/on_board",
    summary="Get what is on board, and the current revision's id",
    responses=responses("What is on board.", examples.CREW_ON_BOARD, problems=_PROBLEMS),
)
def get_crew_on_board(state: State, history: Linked) -> CrewOnBoard:
    """It is cheap to poll. When `revision` changes, fetch the plan again."""
    return _for_crew(*on_board.read_on_board(state.database, history))


@router.put(
    "/on_board",
    summary="Report what is on board",
    openapi_extra=json_body(CrewTicks, {"One box": examples.CREW_ON_BOARD}),
    responses=responses("It is recorded.", examples.CREW_ON_BOARD, problems=_PROBLEMS),
)
async def put_crew_on_board(http: Request, state: State, history: Linked) -> CrewOnBoard:
    """The numbers count the plan of `revision`. Those of the answer count the current plan."""

    def record(body: bytes) -> CrewOnBoard:
        ticks = CrewTicks.parse(read_json(body))
        try:
            known, loading = on_board.record_ticks(state.database, history, ticks.revision, ticks)
        except JobNotFoundError:
            raise ConflictError(
                "The plan that was ticked has been deleted, or is not of this link. "
                "Compare what is on board with the current plan, and tick that."
            ) from None
        return _for_crew(known, on_board.describe(known, loading))

    return await run_in_threadpool(record, await read_json_body(http, MAX_BODY_BYTES))


def _for_crew(history: History, loaded: OnBoard) -> CrewOnBoard:
    return CrewOnBoard(revision=history.current["id"], **vars(loaded))
