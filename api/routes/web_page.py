"""The web page and the API's reference. Both are static files that call the public routes."""

from collections.abc import Mapping
from http import HTTPStatus
from importlib.resources import files
from pathlib import Path

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse
from fastapi.staticfiles import StaticFiles

from loadplan.formats.html.assets import PLOTLY_BUNDLE, VIEW_SCRIPTS, VIEW_STYLE

_WEB = Path(__file__).parents[1] / "web"
_SWAGGER = Path(str(files("fastapi_offline"))) / "static"
_FILES: Mapping[str, Mapping[str, Path]] = {
    "web": {file.name: file for file in _WEB.iterdir()},
    "view": {file.name: file for file in (PLOTLY_BUNDLE, *VIEW_SCRIPTS, VIEW_STYLE)},
    "swagger": {name: _SWAGGER / name for name in ("swagger-ui-bundle.js", "swagger-ui.css")},
}
_REVALIDATE = {"Cache-Control": "no-cache"}

router = APIRouter(include_in_schema=False)


@router.get("/")
@router.get("/jobs")
def get_page(http: Request) -> Response:
    return _send(_WEB / "index.html", http)


@router.get("/jobs/{id}")
@router.get("/batches/{id}")
def get_nested_page() -> Response:
    """The same page, one level down. Its links are relative, to work under any sub-path."""
    page = (_WEB / "index.html").read_text(encoding="utf-8").replace('="./', '="../')
    return HTMLResponse(page, headers=_REVALIDATE)


@router.get("/docs")
def get_reference(http: Request) -> Response:
    return _send(_WEB / "docs.html", http)


@router.get("/web/{name}")
@router.get("/view/{name}")
@router.get("/swagger/{name}")
def get_file(http: Request, name: str) -> Response:
    folder = http.scope["route"].path.split("/")[1]
    if name not in _FILES[folder]:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    return _send(_FILES[folder][name], http)


def _send(file: Path, http: Request) -> Response:
    """Serves a file that browsers must revalidate, so an upgrade never mixes old and new."""
    response = StaticFiles().file_response(file, file.stat(), http.scope)
    response.headers.update(_REVALIDATE)
    return response
