"""An owner's saved articles and equipment, through the API."""

import json
from urllib.parse import quote

import pytest

from harness import servers
from harness.loads import faults_of
from loadplan.migrations.main import upgrade

CUBE = {"length": 100, "width": 100, "height": 100}
METRIC = {"units": {"length": "mm", "weight": "kg"}}
ITEMS = "/v1/library/items"
OWNERS = ("first", "second", "odd", "pages", "importer", "refused", "planner")
ODD_IDS = [
    *("a", "A", "a/b", "/a", "a/", "a//b", "a/../b", ".", "..", "50%", "%41", "a_b", "a\\b"),
    *("a\n", " a", "upload", "?#&+", "'; --", '"x"', "Straße", "ΟΔΟΣ", "箱", "📦", "é" * 200),
]


@pytest.fixture(scope="module")
def server(create_database, tmp_path_factory):
    folder, url = tmp_path_factory.mktemp("library"), create_database()
    upgrade(url)
    keys = ",".join(f"{owner}:{owner}-key" for owner in OWNERS)
    with (
        servers.broker_server(folder) as broker_url,
        servers.api_server(folder, database_url=url, broker_url=broker_url, api_keys=keys) as api,
    ):
        yield api


def sign_in(server, owner):
    server.headers["Authorization"] = f"Bearer {owner}-key"
    return server


def path_of(name):
    return f"{ITEMS}/{quote(name, safe='').replace('.', '%2E')}"


def ids(api, **parameters):
    return [entry["id"] for entry in api.get(ITEMS, params=parameters).json()["entries"]]


def upload(api, text, **fields):
    return api.post(f"{ITEMS}/upload", files={"file": ("master.csv", text)}, data=fields)


def empty_plan_for(request):
    return {"request": request, "plan": {"containers": []}}


def test_no_owner_sees_changes_or_uses_the_library_of_another(server):
    api = sign_in(server, "first")
    for kind in ("items", "containers", "pallets"):
        assert api.put(f"/v1/library/{kind}/secret", json=CUBE).is_success
    named = {kind: [{"library": "secret"}] for kind in ("items", "containers", "pallets")}
    assert api.post("/v1/review", json=empty_plan_for(named)).is_success

    api = sign_in(server, "second")
    for kind in named:
        for asked in ({}, {"q": "secret"}, {"id": "secret"}):
            page = api.get(f"/v1/library/{kind}", params=asked).json()
            assert page == {"entries": [], "next": None, "total": 0}
        faults_of(api.get(f"/v1/library/{kind}/secret"), 404)
        faults_of(api.delete(f"/v1/library/{kind}/secret"), 404)
    own = api.post("/v1/jobs", json={"items": [CUBE], "containers": [CUBE]}).json()["id"]
    for path, body, place in [
        ("/v1/jobs", named, ""),
        ("/v1/batches", {"jobs": [named]}, "jobs[0]."),
        ("/v1/check", empty_plan_for(named), "request."),
        ("/v1/review", empty_plan_for(named), "request."),
        (f"/v1/jobs/{own}/revisions", {"request": named}, "request."),
    ]:
        told = faults_of(api.post(path, json=body), 422)
        assert told.keys() == {f"{place}{kind}[0].library" for kind in named}
        assert all("one of the library's" in message for message in told.values()), path
    order = {"file": ("order.csv", "Item No.,Quantity\nsecret,1\n")}
    faults_of(api.post("/v1/convert", files=order, data={"container": "20ft"}), 422)
    assert upload(api, "Item No.,Size (mm)\nsecret,1x2x3\n").json()["added"] == 1

    api = sign_in(server, "first")
    assert api.get(f"{ITEMS}/secret").json() == {"id": "secret"} | CUBE | METRIC
    assert api.post("/v1/convert", files=order, data={"container": "20ft"}).is_success


def test_odd_ids_stay_text(server):
    api = sign_in(server, "odd")
    for name in ODD_IDS:
        assert api.put(path_of(name), json=CUBE).json()["id"] == name
    assert ids(api) == ids(api, id=[*ODD_IDS, "a\0", "other"]) == sorted(ODD_IDS)
    for text, found in {
        "%": ["%41", "50%"],
        "_": ["a_b"],
        "\\": ["a\\b"],
        "'": ["'; --"],
        "STRASSE": ["Straße"],
        "οδος": ["ΟΔΟΣ"],
        "📦": ["📦"],
        "\0": [],
    }.items():
        assert ids(api, q=text) == found
    assert "NUL" in faults_of(api.put(path_of("a\0"), json=CUBE), 422)["id"]
    faults_of(api.get(path_of("a\0")), 404)
    faults_of(api.delete(path_of("a\0")), 404)
    faults_of(api.get(ITEMS, params={"cursor": "\0"}), 422)
    halved = json.dumps({"items": [{"library": "a\0"}, {"library": "\ud800"}]})
    assert len(faults_of(api.post("/v1/review", content=f'{{"request": {halved}}}'), 422)) == 2
    for left, name in enumerate(ODD_IDS, 1):
        assert api.get(path_of(name)).json()["id"] == name
        assert api.delete(path_of(name)).status_code == 204
        assert ids(api) == sorted(ODD_IDS[left:])


def test_a_search_is_paged_and_finds_descriptions(server):
    api = sign_in(server, "pages")
    for name, description in {"c": "Äpfel", "a": "Rote ÄPFEL", "b": "Birnen", "d": "äpfel"}.items():
        api.put(path_of(name), json=CUBE | {"description": description})
    page = api.get(ITEMS, params={"q": "äpfel", "limit": 2}).json()
    assert ([entry["id"] for entry in page["entries"]], page["total"]) == (["a", "c"], 4)
    last = api.get(ITEMS, params={"q": "äpfel", "limit": 1, "cursor": page["next"]}).json()
    assert ([entry["id"] for entry in last["entries"]], last["next"]) == (["d"], None)
    assert faults_of(api.put(path_of("a"), json=CUBE | {"id": "b"}), 422).keys() == {"id"}


def test_a_job_keeps_the_figures_that_the_library_had(server):
    api = sign_in(server, "planner")
    api.put(f"{ITEMS}/crate", json=CUBE | {"units": {"length": "cm"}, "weight": 5})
    api.put("/v1/library/containers/Truck 7", json={"preset": "truck-7.5t", "max_weight": 2600})
    request = {"items": [{"library": "crate"}], "containers": [{"library": "Truck 7"}]}
    key = {"Idempotency-Key": "once"}
    path = api.post("/v1/jobs", json=request, headers=key).headers["Location"]
    # A body of this size is judged in a child process, which has no database.
    large = json.dumps(empty_plan_for(request)) + " " * 3_000_000
    assert '"crate"' in api.post("/v1/review", content=large).raise_for_status().text
    api.delete(f"{ITEMS}/crate")

    stored = api.get(f"{path}/request")
    (crate,), (truck,) = stored.json()["items"], stored.json()["containers"]
    assert (crate["id"], crate["length"], crate["weight"]) == ("crate", 1000, 5)
    assert (truck["id"], truck["length"], truck["max_weight"]) == ("Truck 7", 6050, 2600)
    assert "library" not in stored.text
    assert api.post("/v1/jobs", json=request, headers=key).headers["Location"] == path


def test_an_import_says_what_it_did_and_keeps_what_its_file_does_not_state(server):
    api = sign_in(server, "importer")
    by_hand = {"stackable": False, "rotation": "upright", "max_load_on_top": 0}
    for name in "abc":
        api.put(path_of(name), json=CUBE | by_hand | {"weight": 2})
    master = "Item No.,Size (cm),Weight (kg),This side up\n"
    master += "a,10x10x10,2,yes\nb,10x10x12.5,2,no\nd,1x2x3,0.5,no\n"
    answer = upload(api, master).json()
    assert answer.pop("reading")["lines"] == 3
    units = [METRIC["units"], {"length": "cm", "weight": "kg"}]
    changes = {"height": [100, 12.5], "rotation": ["upright", "any"], "units": units}
    assert answer == {"added": 1, "changed": 1, "unchanged": 1, "added_ids": ["d"]} | {
        "changes": [{"id": "b", "fields": changes}]
    }
    assert api.get(path_of("b")).json()["stackable"] is False
    assert ids(api) == ["a", "b", "c", "d"]
    assert upload(api, master).json()["unchanged"] == 3


@pytest.mark.parametrize(
    ("row", "fields", "place"),
    [
        ("b,1,wide,3", {}, "row 3"),
        ("b,1,200000000,3", {}, 'article "b", width'),
        ("b,1,2,3", {"container": "20ft"}, "container"),
    ],
)
def test_an_import_with_a_fault_saves_nothing(server, row, fields, place):
    api = sign_in(server, "refused")
    master = f"Item No.,Length,Width,Height\na,1,2,3\n{row}\n"
    (told,) = faults_of(upload(api, master, length_unit="mm", **fields), 422)
    assert told.startswith(place)
    assert ids(api) == []
