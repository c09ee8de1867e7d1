"""A key outlasts whatever a later release changes in how a submission is read."""

import json
from contextlib import closing

import pytest
from sqlalchemy import update

import loadplan
from harness import servers
from loadplan.errors import InvalidInputError
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import receipts
from loadplan.jobs.submitting.idempotency import Receipt, Sender
from loadplan.migrations.main import upgrade
from loadplan.model.limits import MAX_BODY_BYTES, MAX_ITEM_LINES, MAX_TEXT_LENGTH
from loadplan.model.presets import PRESETS
from loadplan.model.submission import Schedule
from tests.integration.released_keys.submissions import LATER, Senders, load


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    upgrade(url := f"sqlite:///{tmp_path_factory.mktemp('keys') / 'loadplan.db'}")
    return url


@pytest.fixture(scope="module")
def api(url, tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    with (
        servers.broker_server(folder) as broker_url,
        servers.api_server(folder, database_url=url, broker_url=broker_url) as api,
    ):
        yield api


@pytest.fixture
def senders(api, tmp_path):
    return Senders(api, tmp_path)


def as_if_read_differently(url):
    """Leaves the receipts as a release with other presets, defaults or readers would have."""
    with closing(Database(url)) as database, database.write() as transaction:
        transaction.connection.execute(update(receipts).values(fingerprint="of another reading"))


@pytest.mark.parametrize("key", ["job", "batch", "upload", "thpack", "client"])
def test_the_same_submission_is_a_repeat_however_it_is_now_read(senders, url, key):
    submit = getattr(senders, key)
    first = submit(2)
    as_if_read_differently(url)
    assert submit(2) == first
    with pytest.raises((ValueError, InvalidInputError), match="must be new for each different"):
        submit(3)


def test_a_list_of_pallets_and_hazards_repeats_what_a_release_read_as_plain_boxes(senders, url):
    text = "Item,Pallets,Size mm,This side up,UN No.\nA,{},1200x800x900,yes,\nB,1,1200x800x900,,81"
    box = {"length": 1200, "width": 800, "height": 900}
    then = {
        "name": "list",
        "containers": [{"length": 6000, "width": 2400, "height": 2400}],
        "items": [box | {"id": "A", "quantity": 2, "rotation": "upright"}, box | {"id": "B"}],
    }
    first = senders.post("pallets", "/v1/jobs", json=then | {"not_before": LATER})
    with closing(Database(url)) as database, database.write() as transaction:
        released = update(receipts).where(receipts.c.key == "pallets").values(sent=None)
        transaction.connection.execute(released)

    assert senders.post_file("pallets", text.format(2), container="6000x2400x2400") == first
    with pytest.raises(ValueError, match="must be new for each different"):
        senders.post_file("pallets", text.format(3), container="6000x2400x2400")


def test_a_job_from_before_floor_limits_is_repeated_by_another_spelling(senders, url):
    body = load(2, "40ft")
    first = senders.post("floor", "/v1/jobs", json=body)
    request = loadplan.Request.parse(body)
    (container,) = request.containers
    bare = (container.model_copy(update={"max_line_load": None}),)
    then = Receipt(Sender(), "job", [(request.model_copy(update={"containers": bare}), Schedule())])
    with closing(Database(url)) as database, database.write() as transaction:
        stored = update(receipts).where(receipts.c.key == "floor")
        transaction.connection.execute(stored.values(fingerprint=then.fingerprint))

    assert senders.post("floor", "/v1/jobs", json=body | {"priority": "normal"}) == first


def test_spacing_the_order_of_keys_and_written_defaults_do_not_matter(senders, url):
    body = load(2, "20ft", groups={"B": {}, "A": {}})
    first = senders.post("spelling", "/v1/jobs", json=body)
    assert senders.post("spelling", "/v1/jobs", json=body | {"priority": "normal"}) == first
    as_if_read_differently(url)
    text = json.dumps(body, indent=3, sort_keys=True)
    assert senders.post("spelling", "/v1/jobs", content=text) == first


def test_a_client_with_newer_presets_gets_the_same_job(api, monkeypatch):
    with loadplan.Client(str(api.base_url)) as client:
        first = client.submit(load(2, "20ft"), idempotency_key="newer").id
        monkeypatch.setitem(PRESETS, "20ft", PRESETS["20ft"]._replace(max_weight=28_000))
        assert client.submit(load(2, "20ft"), idempotency_key="newer").id == first


def test_a_source_stands_for_the_request_but_not_for_its_schedule(api):
    with loadplan.Client(str(api.base_url)) as client:

        def submit(boxes, **others):
            return client.submit(load(boxes, "20ft"), idempotency_key="source", **others).id

        assert submit(2, source="monday.csv") == submit(3, source="monday.csv")
        for other in ({"source": "tuesday.csv"}, {"source": "monday.csv", "not_before": LATER}):
            with pytest.raises(InvalidInputError, match="must be new"):
                submit(3, **other)


def test_a_stored_request_near_the_limit_of_a_body_is_taken_back(api):
    box = {"length": 6, "width": 4, "height": 2, "description": "x" * MAX_TEXT_LENGTH}
    body = {"containers": [{"preset": "20ft"}], "items": [box] * MAX_ITEM_LINES}
    job = api.post("/v1/jobs", json=body).json()["id"]

    stored = api.get(f"/v1/jobs/{job}/request").content

    assert (len(stored) <= MAX_BODY_BYTES, json.loads(stored)) == (True, body)
    with loadplan.Client(str(api.base_url)) as client:
        assert client.submit(loadplan.Request.from_json(stored)).id != job


def test_the_light_list_of_batches_lacks_only_the_ids_of_their_jobs(api):
    for size in (1, 2, 3):
        api.post("/v1/batches", json={"jobs": [load(1, "20ft")] * size})
    whole = api.get("/v1/batches?limit=2").json()

    assert [len(batch.pop("jobs")) for batch in whole["batches"]] == [3, 2]
    assert api.get("/v1/batches?limit=2&job_ids=false").json() == whole


@pytest.mark.parametrize("count", [1001, MAX_ITEM_LINES])
def test_a_list_of_many_groups_kept_together_is_taken_back(api, count):
    rows = "".join(f"S{line},600,400,250,PO{line}\n" for line in range(count))
    files = {"file": ("orders", f"Item,Length (mm),Width (mm),Height (mm),Group\n{rows}")}
    form = {"container": "40hc", "together": "true"}
    path = api.post("/v1/jobs/upload", files=files, data=form).headers["Location"]
    stored = api.get(f"{path}/request").content

    again = api.post("/v1/jobs", content=stored).headers["Location"]

    assert len(json.loads(stored)["groups"]) == count
    assert api.get(f"{again}/request").content == stored
    converted = api.post("/v1/convert", files={"file": ("stored", stored)}).json()
    assert converted["requests"] == [json.loads(stored)]


def test_the_command_gets_the_same_job_for_the_same_file_and_flags(senders, url):
    first = senders.command(2)
    as_if_read_differently(url)
    assert senders.command(2) == first
    with pytest.raises(ValueError, match="must be new"):
        senders.command(3)
