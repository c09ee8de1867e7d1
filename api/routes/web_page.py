"""The web page and the API's reference. Both are static files that call the public routes."""

import gzip
from collections.abc import Mapping
from functools import lru_cache
from hashlib import sha256
from http import HTTPStatus
from importlib.resources import files
from mimetypes import guess_type
from pathlib import Path

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import HTMLResponse

from loadplan.formats.html.assets import STATIC

from ..http.gzip_response import send_packed

_WEB = Path(__file__).parents[1] / "web"
_SWAGGER = Path(str(files("fastapi_offline"))) / "static"
_FILES: Mapping[str, Mapping[str, Path]] = {
    "web": {file.relative_to(_WEB).as_posix(): file for file in _WEB.rglob("*.*")},
    "view": {
        file.relative_to(STATIC).as_posix(): file
        for file in STATIC.rglob("*")
        if file.suffix in (".js", ".css")
    },
    "swagger": {name: _SWAGGER / name for name in ("swagger-ui-bundle.js", "swagger-ui.css")},
}
_REVALIDATE = {"Cache-Control": "no-cache"}

router = APIRouter(include_in_schema=False)


@router.get("/")
@router.get("/jobs")
@router.get("/library")
def get_page(http: Request) -> Response:
    return _send(_WEB / "index.html", http)


@router.get("/jobs/{id}")
@router.get("/batches/{id}")
@router.get("/compare/{id}")
@router.get("/jobs/{id}/edit")
def get_nested_page(http: Request) -> Response:
    """The same page, further down. Its links are relative, to work under any sub-path."""
    root = "../" * (http.scope["route"].path.count("/") - 1)
    page = (_WEB / "index.html").read_text(encoding="utf-8").replace('="./', f'="{root}')
    return HTMLResponse(page, headers=_REVALIDATE)


@router.get("/docs")
def get_reference(http: Request) -> Response:
    return _send(_WEB / "docs.html", http)


@router.get("/web/{name:path}")
@router.get("/view/{name:path}")
@router.get("/swagger/{name}")
def get_file(http: Request, name: str) -> Response:
    folder = http.scope["route"].path.split("/")[1]
    if name not in _FILES[folder]:
        raise HTTPException(HTTPStatus.NOT_FOUND)
    return _send(_FILES[folder][name], http)


def _send(file: Path, http: Request) -> Response:
    """Serves a file that browsers must revalidate, so an upgrade never mixes old and new."""
    packed, tag = _packed(file, file.stat().st_mtime_ns)
    # Weak, since the tag stands for the file with and without compression.
    headers = _REVALIDATE | {"ETag": f"W/{tag}", "Vary": "Accept-Encoding"}
    if tag in http.headers.get("If-None-Match", ""):
        return Response(status_code=HTTPStatus.NOT_MODIFIED, headers=headers)
    response = send_packed(http, packed, _media_type(file))
    response.headers.update(headers)
    return response


@lru_cache(maxsize=512)
def _packed(file: Path, _changed_at: int) -> tuple[bytes, str]:
    """The file as gzip, and its entity tag. A file that has changed is read again."""
    content = file.read_bytes()
    return gzip.compress(content, mtime=0), f'"{sha256(content).hexdigest()[:32]}"'


def _media_type(file: Path) -> str:
    kind = guess_type(file.name)[0] or "text/plain"
    return f"{kind}; charset=utf-8" if kind.startswith("text/") else kind
