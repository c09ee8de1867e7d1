"""Keys, and what stands in for them on loopback."""

import sys

import pytest

from harness import servers
from harness.loads import faults_of, worked_example
from loadplan.errors import InvalidInputError
from loadplan.migrations.main import upgrade
from loadplan.settings import Settings
from tests.acceptance.commands import run_to_end

KEYS = "depot:first-key, depot:second-key, port:third-key"
FOREIGN = [
    {"Host": "shop.example"},
    {"Host": "127.0.0.1.shop.example"},
    {"Host": "[::1"},
    {"Origin": "https://shop.example"},
    {"Origin": "http://127.0.0.1:1"},
    {"Origin": "null"},
]


def bearer(key):
    return {"Authorization": f"Bearer {key}"}


@pytest.fixture(scope="module")
def keyed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keyed")
    url = f"sqlite:///{folder / 'loadplan.db'}"
    upgrade(url)
    with (
        servers.broker_server(folder) as broker_url,
        servers.api_server(folder, database_url=url, broker_url=broker_url, api_keys=KEYS) as api,
    ):
        yield api


@pytest.mark.parametrize(
    "headers",
    [{}, bearer("first-ke"), bearer("depot:first-key"), {"Authorization": b"Bearer \xe9"}],
)
def test_every_route_but_the_probes_needs_a_key_and_is_described_so(keyed, headers):
    open_paths = set()
    for path, operations in keyed.get("/openapi.json").json()["paths"].items():
        for method, operation in operations.items():
            if "security" not in operation:
                open_paths.add(path)
                continue
            response = keyed.request(method, path.format(id="0" * 32), headers=headers)
            faults_of(response, 401)
            assert response.headers["WWW-Authenticate"] == "Bearer"
            assert "401" in operation["responses"]
    assert open_paths == {"/healthz", "/readyz", "/v1/server"}


def test_the_probes_and_the_docs_need_no_key(keyed):
    assert keyed.get("/healthz").is_success
    assert keyed.get("/docs").is_success
    assert faults_of(keyed.get("/readyz"), 503).keys() == {"workers"}


def test_a_job_is_seen_with_each_key_of_its_owner_and_no_other(keyed):
    submitted = keyed.post("/v1/jobs", json=worked_example(), headers=bearer("first-key"))
    path = submitted.headers["Location"]
    assert keyed.get(path, headers=bearer("second-key")).is_success
    faults_of(keyed.get(path, headers=bearer("third-key")), 404)


def test_an_upload_and_its_exports_belong_to_the_keys_owner(keyed):
    file = {"file": b"2 2 2\n1 1 1 9"}
    path = keyed.post("/v1/jobs/upload", files=file, headers=bearer("first-key")).headers[
        "Location"
    ]
    for export in ("plan.csv", "plan.xlsx", "plan.html", "steps"):
        faults_of(keyed.get(f"{path}/{export}", headers=bearer("second-key")), 409)
        faults_of(keyed.get(f"{path}/{export}", headers=bearer("third-key")), 404)
    assert keyed.get(f"{path}/stops", headers=bearer("second-key")).json() == {"stops": {"1": 1}}
    faults_of(keyed.get(f"{path}/stops", headers=bearer("third-key")), 404)


def test_with_a_key_any_host_name_will_do(keyed):
    assert keyed.get("/v1/jobs", headers=bearer("first-key") | {"Host": "plans.example"}).is_success


@pytest.mark.parametrize("headers", FOREIGN, ids=str)
def test_without_secrets_other_origins_and_host_names_are_refused(stack, headers):
    response = stack.api.post("/v1/jobs", json=worked_example(), headers=headers)
    assert faults_of(response, 403).keys() == headers.keys()
    assert stack.flower.get("/api/tasks", headers=headers).status_code in (400, 403)


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1", "[::1]:8000"])
def test_without_secrets_a_servers_own_pages_are_served(stack, host):
    headers = {"Host": host, "Origin": f"http://{host}"}
    assert stack.api.get("/v1/jobs", headers=headers).is_success
    assert stack.flower.get("/api/tasks", headers=headers).is_success


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "plans.example"])
def test_only_keys_open_the_api_to_other_machines(host):
    Settings(api_keys=KEYS).require_keys_beyond_loopback(host)
    with pytest.raises(InvalidInputError, match="LOADPLAN_API_KEYS"):
        Settings(api_keys=()).require_keys_beyond_loopback(host)


@pytest.mark.parametrize(
    ("entry_point", "secret"),
    [("api.main:serve", "API_KEYS"), ("worker.flower_server:run_flower", "FLOWER_PASSWORD")],
)
def test_a_role_without_its_secret_does_not_start_for_other_machines(tmp_path, entry_point, secret):
    # With no URLs set, a role that missed this refusal would still stop before it listens.
    program = f"import pkgutil; pkgutil.resolve_name('loadplan.{entry_point}')('0.0.0.0', 0)"
    done = run_to_end(sys.executable, "-c", program, folder=tmp_path)
    assert f"--host: must be a loopback address while LOADPLAN_{secret} is" in done.stderr


def test_batches_are_listed_newest_first_in_pages_and_to_their_owner_alone(keyed):
    def page(key, **query):
        return keyed.get("/v1/batches", params=query, headers=bearer(key))

    body = {"jobs": [worked_example()]}
    posted = [keyed.post("/v1/batches", json=body, headers=bearer("first-key")) for _ in range(3)]
    ids = [response.json()["id"] for response in reversed(posted)]
    first = page("first-key", limit=2).json()
    second = page("first-key", limit=1, cursor=first["next"]).json()
    assert [batch["id"] for batch in first["batches"] + second["batches"]] == ids
    assert not {batch["id"] for batch in page("third-key").json()["batches"]} & set(ids)
    assert "cursor" in faults_of(page("third-key", cursor=first["next"]), 422)
