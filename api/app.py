"""Puts the routes, the error handlers and the description together."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from loadplan.settings import ApiKey

from . import check, health, jobs, presets
from .access import Keyring
from .description import INTRODUCTION, TAGS, complete_description
from .problems import ERROR_HANDLERS
from .service import Service

_ROUTERS = (jobs.router, check.router, presets.router, health.router)


def create_app(service: Service, keys: Sequence[ApiKey]) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with service.running():
            yield

    # Serves the scripts of /docs itself, so the page needs no internet.
    app = FastAPIOffline(
        title="loadplan",
        version=version("loadplan"),
        description=INTRODUCTION,
        openapi_tags=TAGS,
        redoc_url=None,
        lifespan=lifespan,
        exception_handlers=ERROR_HANDLERS,
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
    )
    app.state.service = service
    app.state.keyring = Keyring(keys)
    for router in _ROUTERS:
        app.include_router(router)
    complete_description(app, (route for router in _ROUTERS for route in router.routes))
    return app
