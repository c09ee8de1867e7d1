"""Starts the stack in order, and stops it in the reverse."""

import os
import signal
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import httpx
from filelock import FileLock, Timeout

from loadplan.cli.cores import usable_cores
from loadplan.cli.flags import LOOPBACK
from loadplan.cli.lazy_import import import_function
from loadplan.cli.ports import PortReservation
from loadplan.cli.stack.broker import EmbeddedBroker, socket_folder
from loadplan.cli.stack.supervisor import Supervisor, loadplan_command
from loadplan.cli.terminal import tell
from loadplan.errors import InvalidInputError, LoadplanError
from loadplan.settings import Settings

_GRACE_SECONDS = 5
_FLOWER_HISTORY = {
    "FLOWER_PERSISTENT": "true",
    "FLOWER_STATE_SAVE_INTERVAL": "60000",  # In milliseconds. A crash loses no more than that.
    "FLOWER_MAX_TASKS": "20000",  # Reading them back delays the start.
    "FLOWER_PURGE_OFFLINE_WORKERS": "60",  # Each start names its worker anew.
}


@dataclass(frozen=True)
class StackConfig:
    host: str
    port: int
    flower_port: int
    workers: int
    data_dir: Path | None
    """Without one, nothing outlives the stack."""


@dataclass(frozen=True)
class Stack:
    api_url: str
    flower_url: str
    supervisor: Supervisor


@contextmanager
def running_stack(config: StackConfig) -> Iterator[Stack]:
    """Starts the stack, and yields once a job would run. Stop signals raise KeyboardInterrupt."""
    if os.name != "posix":
        raise LoadplanError("The embedded stack needs Linux or macOS. Use `loadplan pack`.")
    settings = Settings()
    settings.require_keys_beyond_loopback(config.host)
    settings.require_deliverable_webhooks()
    _interrupt_on_signals()
    with ExitStack() as cleanup:
        hold = cleanup.enter_context
        api = hold(closing(PortReservation(config.host, config.port, "--port")))
        flower = hold(closing(PortReservation(LOOPBACK, config.flower_port, "--flower-port")))
        scratch = Path(hold(tempfile.TemporaryDirectory(prefix="loadplan-", dir=socket_folder())))
        data_dir = hold(_locked_data_dir(config.data_dir or scratch))
        broker = EmbeddedBroker(scratch)
        database_url = settings.database_url or _sqlite_url(data_dir / "loadplan.db")
        environment = _environment(database_url, settings.broker_url or broker.url)
        environment["LOADPLAN_FLOWER_URL"] = settings.flower_url or flower.url
        if config.data_dir:
            environment |= _FLOWER_HISTORY | {"FLOWER_DB": str(data_dir / "flower")}
        supervisor = hold(closing(Supervisor(scratch, data_dir / "logs", environment)))

        tell("Starting the API, the workers and Flower.")
        if settings.broker_url is None:
            supervisor.start("broker", broker.command())
            supervisor.wait_until("broker", broker.is_listening)
        if config.data_dir:
            # Flower saves its history as it stops, which is after the worker's last task.
            cleanup.callback(supervisor.ask_to_stop, ["flower"], _GRACE_SECONDS)
        if config.data_dir or settings.database_url or settings.webhooks:
            # Where jobs are kept, a running task is worth a short wait. So is an unsent event.
            cleanup.callback(supervisor.ask_to_stop, ["api", "worker"], _GRACE_SECONDS)
        _start_server(supervisor, "flower", flower)
        import_function("loadplan.migrations.main:upgrade")(database_url)
        _start_server(supervisor, "api", api)
        # Here the user sees the message, and the workers then find the kernels on disk.
        import_function("loadplan.solvers:warm_up")(tell, cores=usable_cores())
        with httpx.Client(trust_env=False) as http:
            # Flower misses the tasks that run before it is up.
            supervisor.wait_until("flower", partial(_is_up, http, f"{flower.url}/healthcheck"))
            supervisor.start(
                "worker", loadplan_command("worker", f"--concurrency={config.workers}")
            )
            supervisor.wait_until("api", partial(_is_up, http, f"{api.url}/healthz"))
            supervisor.wait_until("worker", partial(_is_up, http, f"{api.url}/readyz"))
        yield Stack(api.url, flower.url, supervisor)


def _interrupt_on_signals() -> None:
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # As under nohup.
        signal.signal(signal.SIGHUP, signal.default_int_handler)


@contextmanager
def _locked_data_dir(folder: Path) -> Iterator[Path]:
    lock = FileLock(folder / "stack.lock")
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "logs").mkdir(exist_ok=True)
        lock.acquire(blocking=False)
    except Timeout:
        raise LoadplanError(
            f"Another loadplan is using {folder}. Stop it, or choose another with --data-dir."
        ) from None
    except OSError as error:
        rule = f"must be a folder that can be written to, got {folder} ({error.strerror})"
        raise InvalidInputError.at("--data-dir", rule) from None
    try:
        yield folder.absolute()
    finally:
        lock.release()


def _environment(database_url: str, broker_url: str) -> dict[str, str]:
    # FLOWER_* variables, and a flowerconfig.py in the working folder, belong to another project.
    inherited = {name: text for name, text in os.environ.items() if not name.startswith("FLOWER_")}
    return inherited | {
        "LOADPLAN_DATABASE_URL": database_url,
        "LOADPLAN_BROKER_URL": broker_url,
        "FLOWER_CONF": os.devnull,
    }


def _sqlite_url(file: Path) -> str:
    return "sqlite:///" + str(file).replace("%", "%25").replace("?", "%3F")


def _start_server(supervisor: Supervisor, role: str, address: PortReservation) -> None:
    address.close()
    supervisor.start(
        role, loadplan_command(role, f"--host={address.host}", f"--port={address.port}")
    )


def _is_up(http: httpx.Client, url: str) -> bool:
    try:
        return http.get(url).is_success
    except httpx.TransportError:
        return False
