"""One role a command. The services are started by name, as nothing imports them statically."""

from contextlib import closing

from loadplan.cli.flags import API_PORT, FLOWER_PORT, LOOPBACK, Host, Port, Processes, usable_cores
from loadplan.cli.lazy_import import load
from loadplan.cli.ports import Reservation
from loadplan.cli.terminal import tell
from loadplan.settings import Settings


def api(host: Host = LOOPBACK, port: Port = API_PORT) -> None:
    _listen("loadplan.api.main:serve", host, port)


def worker(concurrency: Processes = None) -> None:
    load("loadplan.worker.main:work")(concurrency or usable_cores())


def flower(host: Host = LOOPBACK, port: Port = FLOWER_PORT) -> None:
    _listen("loadplan.worker.main:watch", host, port)


def migrate() -> None:
    database_url = Settings().require_database_url()
    load("loadplan.migrations.main:upgrade")(database_url)
    tell("The database is up to date.")


def _listen(service: str, host: str, port: int) -> None:
    with closing(Reservation(host, port, "--port")) as reservation:
        start = load(service)
    start(host, reservation.port)
