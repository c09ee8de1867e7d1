"""Puts the routes, the error handlers and the description together."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import Depends, FastAPI

from loadplan.settings import ApiKey

from .http.authentication import Keyring, LocalOnly, identify
from .http.errors import ERROR_HANDLERS
from .http.middleware import Exchanges
from .http.query_parameters import refuse_unknown_parameters
from .http.security_headers import BrowserHeaders
from .openapi.description import INTRODUCTION, TAGS, complete_description, keyed_answers
from .routes import (
    batches,
    check,
    health,
    jobs,
    metrics,
    plan_files,
    presets,
    server_info,
    uploads,
    web_page,
)
from .schemas import Server
from .state.app_state import Service

_KEYED_ROUTERS = (
    jobs.router,
    uploads.router,
    plan_files.router,
    batches.router,
    check.router,
    presets.router,
    metrics.router,
)
_OPEN_ROUTERS = (health.router, server_info.router)


def create_app(service: Service, keys: Sequence[ApiKey], flower_url: str | None) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with service.running():
            yield

    app = FastAPI(
        title="loadplan",
        version=version("loadplan"),
        description=INTRODUCTION,
        openapi_tags=TAGS,
        docs_url=None,  # FastAPI's own page asks another origin for its scripts.
        redoc_url=None,
        lifespan=lifespan,
        exception_handlers=ERROR_HANDLERS,
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
    )
    app.state.service = service
    app.state.keyring = Keyring(keys)
    app.state.server = Server(needs_key=bool(keys), flower_url=flower_url)
    if not keys:
        app.add_middleware(LocalOnly)
    app.add_middleware(BrowserHeaders)
    app.add_middleware(Exchanges)
    guards = [Depends(identify), Depends(refuse_unknown_parameters)]
    for router in _KEYED_ROUTERS:
        app.include_router(router, dependencies=guards, responses=keyed_answers())
    for router in (*_OPEN_ROUTERS, web_page.router):
        app.include_router(router)
    routers = (*_KEYED_ROUTERS, *_OPEN_ROUTERS)
    complete_description(app, (route for router in routers for route in router.routes))
    return app
