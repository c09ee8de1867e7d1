"""Assembles the FastAPI app from the routes, the middleware and the error handlers."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import Depends, FastAPI

from loadplan.settings import ApiKey

from .http.authentication import Keyring, LocalOnly, authenticate
from .http.errors import ERROR_HANDLERS
from .http.middleware import AccessLog, CloseRefusedStream, HeadAsGet, SecurityHeaders
from .http.sub_path import SubPath
from .http.unknown_parameters import refuse_unknown_parameters
from .openapi.description import INTRODUCTION, TAGS, authentication_responses, complete_description
from .openapi.library import LIBRARY_TAG
from .routes import (
    batch_files,
    batches,
    check,
    crew,
    crew_page,
    editor,
    form,
    health,
    jobs,
    library,
    library_import,
    metrics,
    plan_files,
    presets,
    revisions,
    server_info,
    steps,
    template,
    uploads,
    web_page,
)
from .schemas import Server
from .state.app_state import AppState

_AUTHENTICATED_ROUTERS = (
    jobs.router,
    uploads.router,
    form.router,
    plan_files.router,
    steps.router,
    revisions.router,
    editor.router,
    batches.router,
    batch_files.router,
    check.router,
    library.router,
    library_import.router,
    presets.router,
    template.router,
    metrics.router,
)
_OPEN_ROUTERS = (health.router, server_info.router, crew.router)  # The last checks its own secret.


def create_app(state: AppState, keys: Sequence[ApiKey], flower_url: str | None) -> FastAPI:
    """Builds the app. Without `keys` it needs no authentication, and serves only this machine."""

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with state.running():
            yield

    app = FastAPI(
        title="loadplan",
        version=version("loadplan"),
        description=INTRODUCTION,
        openapi_tags=[*TAGS, LIBRARY_TAG],
        docs_url=None,  # FastAPI's own page asks another origin for its scripts.
        redoc_url=None,
        lifespan=lifespan,
        exception_handlers=ERROR_HANDLERS,
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
    )
    app.state.shared = state
    app.state.owner_limits = state.owner_limits
    app.state.keyring = Keyring(keys)
    app.state.server = Server(needs_key=bool(keys), flower_url=flower_url)
    if not keys:
        app.add_middleware(LocalOnly)
    # Innermost first.
    for middleware in (SubPath, SecurityHeaders, CloseRefusedStream, AccessLog, HeadAsGet):
        app.add_middleware(middleware)
    guards = [Depends(authenticate), Depends(refuse_unknown_parameters)]
    for router in _AUTHENTICATED_ROUTERS:
        app.include_router(router, dependencies=guards, responses=authentication_responses())
    for router in (*_OPEN_ROUTERS, crew_page.router, web_page.router):
        app.include_router(router)
    routers = (*_AUTHENTICATED_ROUTERS, *_OPEN_ROUTERS)
    routes = (route for router in routers for route in router.routes)
    complete_description(app, (each for each in routes if getattr(each, "include_in_schema", True)))
    return app
