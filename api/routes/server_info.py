"""`GET /v1/server`: what the web page must know before it has a key."""

from fastapi import APIRouter, Request

from ..openapi.description import responses
from ..schemas import Server

_EXAMPLE = Server(needs_key=False, flower_url="http://127.0.0.1:5555")

router = APIRouter(tags=["health"])


@router.get(
    "/v1/server",
    summary="Describe the server",
    responses=responses("Its set-up.", _EXAMPLE.to_dict()),
)
async def describe_server(http: Request) -> Server:
    """Says whether a key is needed, and where Flower is."""
    server: Server = http.app.state.server
    return server
