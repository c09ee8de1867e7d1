"""Requests with pallets through the API, the database and the queue."""

from harness.loads import await_success, faults_of, submit
from loadplan import Client

# Sixteen cartons fill a pallet that is loaded 1 m high.
LIST = b"""Item,L cm,W cm,H cm,Qty,Weight kg,Loose
carton,60,40,25,32,5,no
pipe,300,10,10,2,9,yes
"""
PALLETS_ALONE = {
    "pallets": [{"preset": "eur-pallet", "height": 1000}],
    "items": [{"id": "carton", "length": 600, "width": 400, "height": 250, "quantity": 32}],
    "options": {"time_limit": 0.3, "mixed_pallets": "never"},
}


def post(api, path, **fields):
    return api.post(path, files={"file": ("order.csv", LIST)}, data=fields)


def verdict(api, path, plan):
    request = api.get(f"{path}/request").json()
    return api.post("/v1/check", json={"request": request, "plan": plan}).json()


def test_the_pallet_is_a_repeatable_field_whose_commas_start_settings(api):
    kinds = ["eur-pallet,height=1m,stackable", "120x100x150cm"]

    (request,) = post(api, "/v1/convert", pallet=kinds, mixed_pallets="Never").json()["requests"]

    assert [(each["height"], each["stackable"]) for each in request["pallets"]] == [
        (100, True),
        (150, False),
    ]
    assert (request["containers"], request["options"]["mixed_pallets"]) == ([], "never")


def test_a_wrong_pallet_or_mixing_is_named(api):
    (error,) = post(api, "/v1/convert", pallet="eur-pallet,tare=much").json()["errors"]
    mixing = post(api, "/v1/convert", pallet="eur-pallet", mixed_pallets="1")

    assert (error["field"], error["option"]) == ("--pallet eur-pallet, tare", "pallet")
    assert list(faults_of(mixing, 422)) == ["mixed_pallets"]


def test_only_pallets_are_listed_with_a_deck_and_a_tare(api):
    presets = {each["name"]: each for each in api.get("/v1/presets").json()["presets"]}

    assert (presets["463l"]["deck_height"], presets["463l"]["tare"]) == (2.25, 290)
    assert not presets["40hc"].keys() & {"deck_height", "tare"}


def test_a_request_without_containers_is_stored_retried_and_given_back(api):
    with Client(str(api.base_url), "") as client:
        later = "2999-01-01T00:00:00Z"
        batch = client.submit_batch([PALLETS_ALONE], not_before=later)
        (job,) = batch.jobs
        job.cancel()
        job.retry()
        stored = job.request()
        again = client.submit(stored, not_before=later)

        assert job.status().status == "queued"
        assert (stored.containers, stored.pallets[0].tare) == ((), 25)
        assert (again.request(), stored.options.mixed_pallets) == (stored, "never")
        again.delete()
        batch.delete()


def test_an_uploaded_list_goes_onto_pallets_and_into_a_container(api):
    fields = {"pallet": "eur-pallet,height=1m", "container": "20ft,cost=900", "time_limit": "0.3"}
    path = post(api, "/v1/jobs/upload", **fields).headers["Location"]

    summary = await_success(api, path)["summary"]
    plan = api.get(f"{path}/plan").json()

    assert (summary["pallets"], summary["items_loaded"], summary["cost"]) == (2, 34, 900)
    assert [box["item"] for box in plan["containers"][0]["placements"]].count("pipe") == 2
    assert verdict(api, path, plan)["sound"]


def test_a_plan_of_pallets_alone_is_checked_and_a_violation_names_its_pallet(api):
    path = submit(api, PALLETS_ALONE)
    summary = await_success(api, path)["summary"]
    plan = api.get(f"{path}/plan").json()

    assert (summary["containers"], summary["pallets"]) == (0, 2)
    assert verdict(api, path, plan)["sound"]
    built = plan["pallets"][0]
    built["placements"][-1]["x"] += 5000
    assert built["id"] in {each.get("pallet") for each in verdict(api, path, plan)["violations"]}


def test_a_batch_of_pallets_alone_ends_with_its_totals(api):
    with Client(str(api.base_url), "") as client:
        state = client.submit_batch([PALLETS_ALONE] * 2).wait(timeout=120)

    assert (state.totals.containers, state.totals.items_loaded, state.attention) == (0, 64, 0)
