"""The entry point of `loadplan api`: runs the app in Uvicorn."""

import gc
import logging
import socket
from functools import partial

import uvicorn

from loadplan.kernel_cache import before_compiling
from loadplan.logs import start_logging
from loadplan.reviewing.review import warm_up
from loadplan.settings import Settings

from .app import create_app
from .state.app_state import AppState

_SHUTDOWN_SECONDS = 10

logger = logging.getLogger(__name__)


def serve(host: str, port: int) -> None:
    """Answers requests until SIGTERM or SIGINT, even while the database or the broker is away."""
    settings = Settings()
    settings.require_keys_beyond_loopback(host)
    start_logging("api", settings.secrets)
    # The port stays shut until then, so a load balancer sends no review that would have to wait.
    with before_compiling(partial(logger.info, "Compiling the checker, before taking requests.")):
        warm_up()
    server = _Server(settings, host, port)
    gc.freeze()  # What has been imported lasts, and would make each collection slow.
    server.run()


class _Server(uvicorn.Server):
    """Uvicorn's server, made to answer waiting long polls at once when it shuts down."""

    def __init__(self, settings: Settings, host: str, port: int) -> None:
        state = AppState.of(settings)
        config = uvicorn.Config(
            create_app(state, settings.api_keys, settings.flower_url),
            host=host,
            port=port,
            log_config=None,
            access_log=False,  # Polls would drown every other line.
            timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
        )
        super().__init__(config)
        self._state = state

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # Uvicorn waits for open requests before it tells the app, and a long poll lasts a minute.
        self._state.long_polls.close()
        await super().shutdown(sockets)
