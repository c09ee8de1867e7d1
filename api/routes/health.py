"""`/healthz` and `/readyz`: liveness and readiness, for supervisors and load balancers."""

from http import HTTPStatus

from fastapi import APIRouter, Response

from loadplan.errors import Fault

from ..http.errors import problem
from ..openapi.description import responses
from ..schemas import Health
from ..state.app_state import State

_HEALTHY = Health(status="ok")

router = APIRouter(tags=["health"])


@router.get("/healthz", summary="Is the API up?", responses=responses("It is.", _HEALTHY.to_dict()))
async def get_health() -> Health:
    """Asks nothing of the database or the broker, so their outage never gets the API restarted."""
    return _HEALTHY


@router.get(
    "/readyz",
    summary="Would a job run now?",
    response_model=Health,
    responses=responses("It would.", _HEALTHY.to_dict(), problems=(503,)),
)
async def get_readiness(state: State) -> Health | Response:
    """A 503 lists in `errors` which of `database`, `broker` and `workers` is away or read-only."""
    if missing := await state.readiness.missing_parts():
        faults = [Fault(part, "no answer") for part in missing]
        return problem(HTTPStatus.SERVICE_UNAVAILABLE, f"Missing: {', '.join(missing)}.", faults)
    return _HEALTHY
