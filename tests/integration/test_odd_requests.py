"""Whatever arrives, the API answers without a 5xx, and within a cap on memory."""

import itertools
import sys
from pathlib import Path

import psutil
import pytest

from harness import servers
from harness.loads import faults_of
from loadplan.migrations.main import upgrade
from loadplan.model.limits import MAX_BODY_BYTES, MAX_CHECK_BYTES
from tests.acceptance.commands import run_to_end
from tests.seeds import DEPTH

AUTHORIZATION = "Bearer the-only-key"
SEARCH = [f"--max-examples={3 * DEPTH}", *["--phases=examples,fuzzing"] * (DEPTH == 1)]
LIMITS = {"/v1/jobs": MAX_BODY_BYTES, "/v1/batches": MAX_BODY_BYTES, "/v1/check": MAX_CHECK_BYTES}
MEGABYTE = 1024 * 1024
HEADROOM = 400 * MEGABYTE


@pytest.fixture(scope="module")
def api(tmp_path_factory, create_postgres_database):
    """On PostgreSQL, which refuses more values than SQLite does. No worker runs."""
    folder = tmp_path_factory.mktemp("odd")
    settings = {"database_url": create_postgres_database(), "api_keys": "depot:the-only-key"}
    upgrade(settings["database_url"])
    with (
        servers.broker_server(folder) as broker_url,
        servers.api_server(folder, broker_url=broker_url, **settings) as api,
    ):
        api.headers["Authorization"] = AUTHORIZATION
        yield api


@pytest.fixture
def capped(api):
    """The API, which may take only so much more memory than it has now."""
    if not hasattr(psutil, "RLIMIT_DATA"):
        pytest.skip("needs limits on another process")
    (process,) = (
        child
        for child in psutil.Process().children(recursive=True)
        if any(each.laddr.port == api.base_url.port for each in child.net_connections("tcp"))
    )
    _, hard = before = process.rlimit(psutil.RLIMIT_DATA)
    process.rlimit(psutil.RLIMIT_DATA, (process.memory_info().data + HEADROOM, hard))
    yield api
    assert api.get("/v1/jobs").is_success
    process.rlimit(psutil.RLIMIT_DATA, before)


def endless():
    return itertools.repeat(b" " * MEGABYTE)


@pytest.mark.parametrize("path", LIMITS)
def test_an_oversized_body_is_refused(capped, path):
    size = 2 * HEADROOM
    body = itertools.islice(endless(), size // MEGABYTE)
    response = capped.post(path, content=body, headers={"Content-Length": str(size)})
    assert f"{LIMITS[path]:,}" in faults_of(response, 413)["body"]


@pytest.mark.parametrize("path", LIMITS)
def test_an_endless_body_is_cut_off(capped, path):
    assert f"{LIMITS[path]:,}" in faults_of(capped.post(path, content=endless()), 413)["body"]


def test_an_endless_body_is_cut_off_where_it_is_not_even_read(capped):
    faults_of(capped.post("/v1/jobs", content=endless(), headers={"Authorization": ""}), 401)
    faults_of(capped.post("/nowhere", content=endless()), 404)


@pytest.mark.parametrize("path", LIMITS)
@pytest.mark.parametrize("piece", [b"[", b'{"a":', b"[],", b'"ab",', b"[" + b" " * 99])
def test_a_body_of_deep_or_countless_values_is_refused(capped, path, piece):
    body = b"[" + piece * (LIMITS[path] // len(piece) - 1)
    (message,) = faults_of(capped.post(path, content=body), 422).values()
    assert "at most" in message


@pytest.mark.parametrize(
    ("path", "document"),
    [
        ("/v1/batches", {"jobs": [{"items": [1] * 10_000}] * 200}),
        ("/v1/check", {"plan": {"unloaded": [1] * 10**6, "warnings": [1] * 10**6}}),
    ],
    ids=["batch", "plan"],
)
def test_a_body_with_millions_of_faults_is_refused(capped, path, document):
    assert faults_of(capped.post(path, json=document), 422)


@pytest.mark.thorough
def test_schemathesis_finds_no_server_error(api, tmp_path):
    # With no worker, a long poll would last its full time, and /readyz rightly answers 503.
    (tmp_path / "schemathesis.toml").write_text('[parameters]\n"query.wait" = 0.01\n')
    done = run_to_end(
        Path(sys.executable).with_name("schemathesis"),
        "run",
        str(api.base_url.join("/openapi.json")),
        f"--header=Authorization: {AUTHORIZATION}",
        "--exclude-path=/readyz",
        "--checks=not_a_server_error",
        *SEARCH,
        "--seed=1",
        folder=tmp_path,
        NO_PROXY="*",
    )
    print(done.stdout)
    assert done.returncode == 0, done.stderr
