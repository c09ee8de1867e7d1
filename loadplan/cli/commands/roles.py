"""`api`, `worker`, `flower` and `migrate`: one production role a command.

The services are imported by name, since the layers forbid the commands a static import of them.
"""

from contextlib import closing

from loadplan.cli.cores import usable_cores
from loadplan.cli.flags import API_PORT, FLOWER_PORT, LOOPBACK, Host, Port, Processes
from loadplan.cli.lazy_import import import_function
from loadplan.cli.ports import PortReservation
from loadplan.cli.terminal import tell
from loadplan.settings import Settings


def api(host: Host = LOOPBACK, port: Port = API_PORT) -> None:
    _listen("loadplan.api.main:serve", host, port)


def worker(concurrency: Processes = None) -> None:
    import_function("loadplan.worker.main:run_worker")(concurrency or usable_cores())


def flower(host: Host = LOOPBACK, port: Port = FLOWER_PORT) -> None:
    _listen("loadplan.worker.flower_server:run_flower", host, port)


def migrate() -> None:
    database_url = Settings().require_database_url()
    import_function("loadplan.migrations.main:upgrade")(database_url)
    tell("The database is up to date.")


def _listen(service: str, host: str, port: int) -> None:
    with closing(PortReservation(host, port, "--port")) as reservation:
        start = import_function(service)
    start(host, reservation.port)
