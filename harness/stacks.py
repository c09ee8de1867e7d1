"""Two stacks whose parts can be killed and brought back, behind the same few methods."""

import sqlite3
from contextlib import ExitStack, closing, contextmanager, suppress

import psutil
import psycopg
import redis

from harness import servers
from harness.servers import LOADPLAN
from loadplan.migrations.main import upgrade

LEASE_SECONDS = 2


def family_of(process):
    return [process, *process.children(recursive=True)]


def kill(processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


class _Stack:
    def __init__(self, folder):
        self.folder = folder
        self.port = servers.free_port()
        self.url = f"http://{servers.HOST}:{self.port}"
        self.commands = {}
        self.settings = {"lease_seconds": LEASE_SECONDS}
        self._running = {}

    def start(self):
        """Starts whatever is not running, and waits until a job would run."""
        for name, command in self.commands.items():
            if name not in self._running:
                stopper, log = ExitStack(), self.folder / f"{name}.log"
                process = stopper.enter_context(servers.running(command, log, self.settings))
                self._running[name] = psutil.Process(process.pid), stopper
        servers.wait_until(lambda: self._readiness().is_success, servers.START_SECONDS)

    def missing_parts(self):
        return [error["field"] for error in self._readiness().json().get("errors", [])]

    def close(self):
        self._kill_commands(list(self._running))

    def _kill_commands(self, names):
        kill([member for name in names for member in family_of(self._running[name][0])])
        for name in names:
            self._running.pop(name)[1].close()

    def _readiness(self):
        with servers.http_client(self.url) as api:
            return api.get("/readyz")


class Deployment(_Stack):
    """PostgreSQL, a broker, the API, and workers of one process each."""

    def __init__(self, folder, postgres, workers=2):
        super().__init__(folder)
        self.postgres = postgres
        self._broker_port = servers.free_port()
        self.settings["database_url"] = postgres.create_database()
        self.settings["broker_url"] = f"redis://{servers.HOST}:{self._broker_port}/0"
        upgrade(self.settings["database_url"])
        self.commands["broker"] = servers.broker_command(self._broker_port)
        self.commands["api"] = [LOADPLAN, "api", f"--port={self.port}"]
        for number in range(workers):
            self.commands[f"worker-{number}"] = [LOADPLAN, "worker", "--concurrency=1"]

    def parts(self):
        return {name: process for name, (process, _) in self._running.items()}

    def kill_part(self, name):
        self._kill_commands([name])

    def crash(self):
        self.close()
        self.postgres.crash()
        self.postgres.start()

    def pausable(self, worker, _child):
        return family_of(self.parts()[worker])

    def broker(self):
        return redis.Redis(servers.HOST, self._broker_port, retry=None, protocol=2)

    def sql(self, statement):
        with psycopg.connect(self.settings["database_url"]) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def is_locked(self):
        with suppress(psycopg.errors.LockNotAvailable, psycopg.errors.DeadlockDetected):
            self.sql("SET lock_timeout = 200; LOCK jobs IN EXCLUSIVE MODE")
            return False
        return True

    def add_trigger(self, name, event, condition, action):
        self.sql(
            f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS "
            f"$$ BEGIN {action}; RETURN NULL; END $$; CREATE TRIGGER {name} AFTER {event} "
            f"FOR EACH ROW WHEN ({condition}) EXECUTE FUNCTION {name}()"
        )


class Embedded(_Stack):
    """`loadplan serve`, which must bring its own children back."""

    def __init__(self, folder):
        super().__init__(folder)
        ports = (f"--port={self.port}", "--flower-port=0")
        self.commands["serve"] = [LOADPLAN, "serve", *ports, "--workers=2", "--data-dir=data"]

    def parts(self):
        found = {}
        for child in self._running["serve"][0].children():
            with suppress(psutil.Error):
                words = set(child.cmdline())
                found |= dict.fromkeys(words & {"api", "worker"}, child)
                if "server" in child.name():
                    found["broker"] = child
        return found

    def kill_part(self, name):
        self.parts()[name].kill()

    def crash(self):
        # Only the orphan reaper is spared: it removes the broker's folder.
        serve = self._running["serve"][0]
        members = family_of(serve)
        kill([each for each in members if "loadplan.cli.stack.orphan_reaper" not in each.cmdline()])
        self._running.pop("serve")[1].close()

    close = crash

    def pausable(self, _worker, child):
        """There is one worker, so the task must pass to another of its processes."""
        return [child]

    def broker(self):
        url = self.parts()["api"].environ()["LOADPLAN_BROKER_URL"]
        path = url.removeprefix("redis+socket://")
        return redis.Redis(unix_socket_path=path, retry=None, protocol=2)

    def sql(self, statement, patience=30):
        file = self.folder / "data" / "loadplan.db"
        with closing(sqlite3.connect(file, patience, isolation_level=None)) as connection:
            return connection.execute(statement).fetchall()

    def is_locked(self):
        with suppress(sqlite3.OperationalError):
            self.sql("BEGIN IMMEDIATE", patience=0.2)
            return False
        return True

    def add_trigger(self, name, event, condition, action):
        self.sql(f"CREATE TRIGGER {name} AFTER {event} WHEN {condition} BEGIN {action}; END")


@contextmanager
def audited(stack):
    """Starts the stack, with triggers that note each time a job or a task is ended."""
    with closing(stack):
        stack.start()
        stack.sql("CREATE TABLE endings (job_id TEXT, task INTEGER)")
        stack.add_trigger(
            "job_ended",
            "UPDATE OF finished_at ON jobs",
            "NEW.finished_at IS NOT NULL",
            "INSERT INTO endings VALUES (NEW.id, NULL)",
        )
        stack.add_trigger(
            "task_ended",
            "UPDATE OF state ON tasks",
            "NEW.state IN ('done', 'given_up')",
            "INSERT INTO endings VALUES (NEW.job_id, NEW.number)",
        )
        yield stack


def ended_once(stack):
    """The ids of the jobs that ended exactly once, as did each of their tasks."""
    rows = stack.sql("SELECT job_id, task, count(*) FROM endings GROUP BY job_id, task")
    ended = {job_id for job_id, task, _ in rows if task is None}
    return ended - {job_id for job_id, _, times in rows if times > 1}
