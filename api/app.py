"""Puts the routes, the error handlers and the description together."""

from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager
from importlib.metadata import version

from fastapi import Depends, FastAPI
from fastapi_offline import FastAPIOffline

from loadplan.settings import ApiKey

from . import batches, check, exports, health, jobs, metrics, presets, uploads
from .access import Keyring, LocalOnly, identify
from .description import INTRODUCTION, TAGS, complete_description, keyed_answers
from .exchanges import Exchanges
from .problems import ERROR_HANDLERS
from .service import Service

_KEYED_ROUTERS = (
    jobs.router,
    uploads.router,
    exports.router,
    batches.router,
    check.router,
    presets.router,
    metrics.router,
)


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
    if not keys:
        app.add_middleware(LocalOnly)
    app.add_middleware(Exchanges)
    for router in _KEYED_ROUTERS:
        app.include_router(router, dependencies=[Depends(identify)], responses=keyed_answers())
    app.include_router(health.router)
    routers = (*_KEYED_ROUTERS, health.router)
    complete_description(app, (route for router in routers for route in router.routes))
    return app
