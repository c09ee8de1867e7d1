"""The crew's page, what it draws, and its link as a QR code. None is part of the public API."""

from functools import partial
from pathlib import Path
from typing import Annotated

import segno
from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import FileResponse
from pydantic import BaseModel

from loadplan.jobs.errors import NotFoundError
from loadplan.jobs.results import plans, queries
from loadplan.jobs.revisions import links
from loadplan.jobs.revisions.comparison import write_changes

from ..http.authentication import Owner
from ..http.disconnection import while_connected
from ..http.gzip_response import send_packed
from ..state.app_state import State
from ..state.crew_presentation import pack_crew_presentation
from ..state.export_queues import Compute
from .crew import NOT_STORED, Linked
from .parameters import ResourceId

_FOLDER = Path(__file__).parents[1] / "web" / "crew"
_HEADERS = {"Cache-Control": "no-cache", "Referrer-Policy": "no-referrer"}
_PAGE_ADDRESS = Query(pattern=r"^https?://[!-~]+$", max_length=500)

router = APIRouter(include_in_schema=False)


class PrintedLink(BaseModel):
    url: str
    qr: list[list[int]]
    """The rows of its QR code from the top, with 1 for dark and the light border included."""


@router.get("/crew")
def get_crew_page() -> Response:
    return FileResponse(_FOLDER / "crew.html", headers=_HEADERS)


@router.get("/crew.js")
def get_service_worker() -> Response:
    """A service worker may serve only pages in its own folder."""
    return FileResponse(_FOLDER / "service-worker.js", headers=_HEADERS)


@router.get("/v1/crew/presentation")
async def get_crew_presentation(
    http: Request, state: State, history: Linked, since: str | None = None
) -> Response:
    """The current revision, and how it differs from the one `since`, or else the one before."""
    *earlier, job = history.adopted
    read = partial(plans.read_plan_gzip, state.database, owner=job["owner"])
    ids = [each["id"] for each in earlier if each["summary"]]
    before = since if since in ids else ids[-1] if ids and since != job["id"] else None
    revisions_since = len(ids) - ids.index(before) if before else 0

    def work(compute: Compute) -> bytes:
        request, plan = queries.read_request_json(state.database, job["id"]), read(job["id"])
        changes = b"null"
        if before:
            on_board = history.job(history.job(before)["replaced_by"])["was_on_board"]
            changes = compute(partial(write_changes, before, read(before), plan, on_board))
        pack = partial(pack_crew_presentation, job["id"], revisions_since, changes, request, plan)
        return compute(pack)

    _, size = await run_in_threadpool(
        plans.read_name_and_size, state.database, job["id"], job["owner"]
    )
    response = send_packed(http, await while_connected(http, state.exports.run(2 * size, work)))
    response.headers.update(NOT_STORED)
    return response


@router.get("/v1/jobs/{id}/link/printed")
def get_printed_link(
    job_id: ResourceId,
    page: Annotated[str, _PAGE_ADDRESS],
    response: Response,
    state: State,
    owner: Owner,
) -> PrintedLink | None:
    """Null if the job has no link. Behind a proxy, only the browser knows the crew's `page`."""
    response.headers.update(NOT_STORED)
    try:
        url = f"{page}#{links.read_link(state.database, job_id, owner)}"
    except NotFoundError:
        return None
    rows = segno.make_qr(url, error="M").matrix_iter()
    return PrintedLink(url=url, qr=[list(row) for row in rows])
