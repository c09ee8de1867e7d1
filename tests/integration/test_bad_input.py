"""Bad input gets a problem document that names the field, and stores no job."""

import json

import pytest

from harness.loads import faults_of, worked_example
from loadplan.model.limits import MAX_BODY_BYTES, MAX_BOXES, MAX_ITEM_LINES


@pytest.fixture(autouse=True)
def no_job_is_stored(api):
    def newest():
        return [job["id"] for job in api.get("/v1/jobs", params={"limit": 1}).json()["jobs"]]

    before = newest()
    yield
    assert newest() == before


def refused(api, request, **arguments):
    return faults_of(api.post("/v1/jobs", content=json.dumps(request), **arguments), 422)


@pytest.mark.parametrize("lines", ["items", "containers"])
@pytest.mark.parametrize("size", [0, -1, None, "wide", True, float("nan"), float("inf"), 1e300])
def test_a_bad_size_is_named(api, lines, size):
    request = worked_example()
    request[lines][0]["width"] = size
    assert list(refused(api, request)) == [f"{lines}[0].width"]


def test_every_fault_is_listed_at_once(api):
    request = worked_example() | {"optoins": {}}
    del request["items"][0]["height"]
    request["items"][2]["id"] = "B"
    faults = refused(api, request)
    assert faults.keys() == {"items[0].height", "items[2].id", "optoins"}
    assert '"options"' in faults["optoins"]


@pytest.mark.parametrize(
    "body",
    [b"", b'{"items": [', b"[]", b"null", b"\xff\x00\x01", b"[" * 100_000],
    ids=["empty", "cut off", "list", "null", "binary", "deeply nested"],
)
@pytest.mark.parametrize("path", ["/v1/jobs", "/v1/check"])
def test_a_body_that_is_no_json_object_is_refused(api, path, body):
    assert faults_of(api.post(path, content=body), 422)


def test_too_many_boxes_are_refused_with_the_limit(api):
    request = worked_example()
    request["items"][0]["quantity"] = MAX_BOXES
    assert f"{MAX_BOXES:,}" in refused(api, request)["items"]


def test_too_many_lines_are_refused_with_the_limit(api):
    request = worked_example() | {"items": [{}] * (MAX_ITEM_LINES + 1)}
    assert f"{MAX_ITEM_LINES:,}" in refused(api, request)["items"]


def test_too_many_bytes_are_refused_with_the_limit(api):
    response = api.post("/v1/jobs", content=b" " * (MAX_BODY_BYTES + 1))
    assert "20 MB" in faults_of(response, 413)["body"]


def test_a_body_of_unknown_length_is_cut_off_at_the_limit(api):
    chunks = iter([b" " * (MAX_BODY_BYTES // 20)] * 200)
    assert "20 MB" in faults_of(api.post("/v1/jobs", content=chunks), 413)["body"]
    assert next(chunks, None), "the server read the whole body"


def test_a_compressed_body_is_refused(api):
    response = api.post("/v1/jobs", content=b"", headers={"Content-Encoding": "gzip"})
    faults_of(response, 415)
    assert "Content-Encoding" in response.json()["detail"]


def test_an_idempotency_key_that_is_too_long_is_refused(api):
    faults = refused(api, worked_example(), headers={"Idempotency-Key": "k" * 256})
    assert faults.keys() == {"Idempotency-Key"}


def test_a_priority_in_the_query_is_refused_rather_than_ignored(api):
    faults = refused(api, worked_example(), params={"priority": "high"})
    assert faults == {"priority": 'unknown parameter "priority"; this route takes none'}


@pytest.mark.parametrize(
    ("path", "parameter", "value"),
    [
        ("/v1/jobs", "limit", "0"),
        ("/v1/jobs", "limit", "many"),
        ("/v1/jobs", "status", "done"),
        ("/v1/jobs", "staus", "failed"),
        ("/v1/batches/" + "0" * 32, "wait", "61"),
        ("/v1/jobs", "cursor", "9" * 30),
        ("/v1/jobs/" + "0" * 32, "wait", "61"),
        ("/v1/jobs/" + "0" * 32, "wait", "nan"),
    ],
)
def test_a_bad_parameter_is_named(api, path, parameter, value):
    assert list(faults_of(api.get(path, params={parameter: value}), 422)) == [parameter]


@pytest.mark.parametrize("job_id", ["0" * 32, "%00", "nonsense"])
@pytest.mark.parametrize("part", ["", "?wait=60", "/plan", "/iterations"])
def test_an_unknown_job_is_not_found(api, job_id, part):
    assert faults_of(api.get(f"/v1/jobs/{job_id}{part}"), 404) == {}


def test_unknown_routes_and_methods_get_problem_documents(api):
    assert faults_of(api.get("/v2/jobs"), 404) == {}
    assert faults_of(api.put("/v1/check"), 405) == {}
    assert 'no route GET "/v1/v1/jobs"' in api.get("/v1/v1/jobs").json()["detail"]
