"""The entry point of `loadplan flower`. Without a password, it serves only this machine."""

import os
import re
import signal
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from flower import command
from flower.app import Flower, rewrite_handler
from flower.urls import settings as flower_settings
from flower.utils.tasks import search_tasks
from flower.views.tasks import TasksView
from tornado.httputil import HTTPServerRequest
from tornado.options import options
from tornado.web import ErrorHandler, authenticated

from loadplan.errors import InvalidInputError
from loadplan.jobs.broker.task_queue import celery_app
from loadplan.logs import start_logging
from loadplan.loopback import foreign_header, is_loopback
from loadplan.settings import Settings

_USER = "loadplan"
_COLUMNS = "name,uuid,state,args,result,received,runtime,worker"
_JOB_LINK = re.compile(r"loadplan args:(\w+)")
_NO_TASKS = (
    "Flower has no tasks of this job. They have yet to start, or ran while Flower did not, or "
    "have been forgotten since. The job's own page keeps every iteration, with its score."
)


def run_flower(host: str, port: int) -> None:
    """Runs Flower until SIGTERM or SIGINT."""
    settings = Settings()
    start_logging("flower", settings.secrets)
    _read_options(host, port, settings.flower_password)
    has_password = bool(options.basic_auth or options.auth)
    if not has_password:
        if not is_loopback(host):
            raise InvalidInputError.at(
                "--host",
                "must be a loopback address while LOADPLAN_FLOWER_PASSWORD is not set, "
                f"got {host!r}. Set it to serve other machines.",
            )
        os.environ["FLOWER_UNAUTHENTICATED_API"] = "true"
    kind = Flower if has_password else _LocalFlower
    flower = kind(options, celery_app(settings.require_broker_url()), **flower_settings)
    route = ("/tasks", _JobTasksView)
    prefix = options.url_prefix
    flower.add_handlers(".*", [rewrite_handler(route, prefix) if prefix else route])
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    flower.start_http_server()
    with suppress(KeyboardInterrupt):
        flower.start()
    flower.stop()


def _read_options(host: str, port: int, password: str | None) -> None:
    command.apply_env_options()
    flags = [f"--address={host}", f"--port={port}", f"--tasks_columns={_COLUMNS}"]
    command.apply_options("flower", flags)
    if password:
        options.basic_auth = [f"{_USER}:{password}"]
    command.extract_settings()
    command.setup_logging()


class _JobTasksView(TasksView):  # type: ignore[misc]
    """Says why, where the link from a job's page would lead to an empty list."""

    @authenticated
    def get(self) -> None:
        link = _JOB_LINK.fullmatch(self.get_argument("name", ""))
        if link and not search_tasks(self.application.events, search=link[1], limit=1).task_ids:
            self.render("404.html", message=_NO_TASKS)
        else:
            super().get()


class _LocalFlower(Flower):  # type: ignore[misc]
    """Refuses a foreign `Host` or `Origin`, or any page in a local browser could stop workers."""

    def find_handler(self, request: HTTPServerRequest, **arguments: Any) -> Any:
        if foreign_header(request.headers.get("Host"), request.headers.get("Origin")):
            refusal = {"status_code": HTTPStatus.FORBIDDEN}
            return self.get_handler_delegate(request, ErrorHandler, refusal)
        return super().find_handler(request, **arguments)
