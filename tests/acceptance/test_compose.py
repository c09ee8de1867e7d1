"""The compose file's own commands, settings and health checks, run without a container engine.

Only addresses are changed: every server listens on a free loopback port.
"""

import json
import os
import subprocess
import sysconfig
from contextlib import ExitStack, contextmanager
from importlib.resources import files
from pathlib import Path

import httpx
import pytest
import redis

from tests import servers
from tests.integration.loads import await_success, submit, worked_example

COMPOSE_FILE = Path(__file__).parents[2] / "docker-compose.yml"
SEARCH_PATH = os.pathsep.join([sysconfig.get_path("scripts"), os.defpath])


@pytest.fixture(scope="module")
def services():
    """The file as Compose reads it, with the default for every variable."""
    binary = files("compose") / "docker-compose"
    command = [binary, "--file", COMPOSE_FILE, "--env-file", os.devnull, "config", "--format=json"]
    text = subprocess.check_output(command, env={"PATH": SEARCH_PATH}, text=True)
    return json.loads(text.replace("$$", "$"))["services"]


class Deployment:
    def __init__(self, services, folder, database_url):
        self._services = services
        self._folder = folder
        self._ports = {name: servers.free_port() for name in ("redis", "api", "flower")}
        self._urls = {
            "LOADPLAN_DATABASE_URL": database_url,
            "LOADPLAN_BROKER_URL": f"redis://{servers.HOST}:{self._ports['redis']}/0",
        }

    def redis(self):
        _, *flags = self._services["redis"]["command"]
        return servers.broker_server(self._folder, self._ports["redis"], flags)

    def migrate(self):
        subprocess.run(self._command("migrate"), cwd=self._folder, check=True)

    @contextmanager
    def up(self, name, is_up=None):
        log = self._folder / f"{name}.log"
        with servers.running(self._command(name), log) as process:
            servers.wait_for_start(process, log, is_up or (lambda: self.is_healthy(name)))
            yield process

    def is_healthy(self, name):
        kind, *words = self._services[name]["healthcheck"]["test"]
        check = self._as_service(name, ["sh", "-c", *words] if kind == "CMD-SHELL" else words)
        return subprocess.run(check, cwd=self._folder, capture_output=True).returncode == 0

    def client(self, name):
        url = f"http://{servers.HOST}:{self._ports[name]}"
        return httpx.Client(base_url=url, timeout=90, trust_env=False)

    def _command(self, name):
        return self._as_service(name, ["loadplan", *self._services[name]["command"]])

    def _as_service(self, name, words):
        service = self._services[name]
        assert self._urls.keys() <= service["environment"].keys()
        variables = service["environment"] | self._urls | {"PATH": SEARCH_PATH}
        for port in service.get("ports", ()):
            words = [word.replace(str(port["target"]), str(self._ports[name])) for word in words]
        return [
            "env",
            *(f"{variable}={value}" for variable, value in variables.items()),
            *(word.replace("0.0.0.0", servers.HOST) for word in words),
        ]


def test_ports_are_published_on_loopback_only(services):
    published = {
        name: [port["host_ip"] for port in service["ports"]]
        for name, service in services.items()
        if "ports" in service
    }
    assert published == {"api": ["127.0.0.1"], "flower": ["127.0.0.1"]}


def test_every_role_waits_for_the_migration_and_the_broker(services):
    for role in ("api", "worker", "flower"):
        awaited = {name: need["condition"] for name, need in services[role]["depends_on"].items()}
        assert awaited == {"migrate": "service_completed_successfully", "redis": "service_healthy"}


def test_the_services_run_a_job_and_their_health_checks_tell_the_truth(
    services, tmp_path, create_postgres_database
):
    deployment = Deployment(services, tmp_path, create_postgres_database())
    deployment.migrate()
    with ExitStack() as stack:
        api = stack.enter_context(deployment.client("api"))
        flower = stack.enter_context(deployment.client("flower"))
        stack.enter_context(deployment.redis())
        stack.enter_context(deployment.up("flower"))
        stack.enter_context(deployment.up("api", lambda: api.get("/healthz").is_success))
        assert not deployment.is_healthy("api")
        assert not deployment.is_healthy("worker")

        with deployment.up("worker") as worker:
            assert deployment.is_healthy("api")
            job = await_success(api, submit(api, worked_example()))
            servers.wait_until(lambda: flower.get(f"/api/tasks?search={job['id']}").json())
        assert job["summary"]["utilisation"] == 1
        assert worker.returncode == 0, "SIGTERM must stop a worker cleanly"


def test_the_broker_keeps_its_queue_over_a_restart(services, tmp_path):
    _, *flags = services["redis"]["command"]
    with servers.broker_server(tmp_path, flags=flags) as url, redis.from_url(url) as client:
        client.lpush("queue", "message")
    with servers.broker_server(tmp_path, flags=flags) as url, redis.from_url(url) as client:
        assert client.rpop("queue") == b"message"
