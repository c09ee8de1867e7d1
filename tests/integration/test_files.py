"""Files in and out over HTTP: uploads, conversions and exports."""

import io
import json

import pytest
from openpyxl import load_workbook

from harness.loads import await_success, faults_of, submit, worked_example
from loadplan import Client, InvalidInputError, Request
from loadplan.formats.reading import Overrides, read_request
from loadplan.model.group import Group
from loadplan.model.limits import MAX_BODY_BYTES
from tests.packing_lists import (
    ODD_COLUMNS,
    ODD_HEADERS,
    TWO_INSTANCES,
    TWO_WAYS,
    assert_items,
    assert_mentions,
    each_reference_list,
)

UPLOAD, CONVERT = "/v1/jobs/upload", "/v1/convert"
EXAMPLE = json.dumps(worked_example()).encode()
LATER = "2999-01-01T00:00:00Z"


def post(api, path, content, headers=None, **fields):
    return api.post(path, files={"file": ("monday", content)}, data=fields, headers=headers)


@each_reference_list
def test_a_reference_list_is_uploaded_as_expected(api, file, expected):
    converted = post(api, CONVERT, file.read_bytes(), container="40hc")
    uploaded = post(api, UPLOAD, file.read_bytes(), container="40hc", algorithm="hibha")

    if "error_mentions" in expected:
        assert faults_of(uploaded, 422) == faults_of(converted, 422)
        assert_mentions(str(faults_of(uploaded, 422)), expected["error_mentions"])
        return
    (request,) = converted.json()["requests"]
    assert_items(request, expected["items"])
    assert uploaded.json()["reading"] == converted.json()["reading"]
    summary = await_success(api, uploaded.headers["Location"])["summary"]
    assert summary["items_loaded"] == sum(item["quantity"] for item in expected["items"])
    plan = api.get(uploaded.headers["Location"] + "/plan").json()
    assert api.post("/v1/check", json={"request": request, "plan": plan}).json()["sound"]


def test_the_form_gives_every_order_a_rule(api):
    orders = b"Order,Size cm\nA-1,6x4x3\n"
    fields = {"container": "40hc", "column": "group=Order"}

    read = post(api, CONVERT, orders, **fields, together="True", complete="false").json()

    assert read["requests"][0]["groups"] == {"A-1": {"together": True}}
    assert "complete" in faults_of(post(api, CONVERT, orders, **fields, complete="maybe"), 422)


def test_groups_clearance_and_obstacles_reach_the_stored_request_by_every_way(api):
    arch = {"x": 1, "y": 0, "z": 0, "dx": 2.5, "dy": 1, "dz": 1, "weight": 3, "bears": True}
    box = {"length": 1, "width": 1, "height": 1}
    request = Request.parse(
        {
            "name": "rules",
            "units": {"length": "in"},
            "containers": [{"preset": "20ft", "clearance": {"height": 2}, "obstacles": [arch]}],
            "items": [
                box | {"group": "tea", "priority": -1, "stack_class": 0},
                box | {"group": "soap", "filler": True},
            ],
            "groups": {"tea": {"complete": True, "apart_from": ["soap"]}, "soap": {}},
        }
    )
    flagged = read_request(request.to_json(), Overrides(together=True))

    with Client(str(api.base_url)) as client:
        single = client.submit(flagged, not_before=LATER)
        (batched,) = client.submit_batch([flagged], not_before=LATER, priority="low").jobs
    uploaded = post(api, UPLOAD, request.to_json(), not_before=LATER, together="true").json()

    assert flagged.containers == request.containers
    assert flagged.groups["tea"] == Group(together=True, complete=True, apart_from=("soap",))
    for job in (single.id, batched.id, uploaded["id"]):
        assert Request.parse(api.get(f"/v1/jobs/{job}/request").json()) == flagged


def test_an_upload_is_a_scheduled_job_named_after_its_file_and_stored_once(api):
    key = {"Idempotency-Key": "upload-once"}
    first, again = (
        post(api, UPLOAD, EXAMPLE, key, priority="LOW", not_before=LATER) for _ in range(2)
    )
    job = first.json()

    assert (first.status_code, first.headers["Location"]) == (202, f"/v1/jobs/{job['id']}")
    assert (job["name"], job["priority"], job["not_before"]) == ("monday", "low", LATER)
    assert (job["reading"]["format"], job["reading"]["boxes"]) == ("json", 9)
    assert again.json() == job
    assert "Idempotency-Key" in faults_of(post(api, UPLOAD, EXAMPLE, key, seed="2"), 422)
    faults_of(api.get(first.headers["Location"] + "/plan.xlsx"), 409)
    api.delete(first.headers["Location"])


def test_several_instances_make_a_batch(api):
    response = post(api, UPLOAD, TWO_INSTANCES, algorithm="hibha")
    batch = response.json()

    assert response.headers["Location"] == f"/v1/batches/{batch['id']}"
    assert batch["reading"]["format"] == "thpack"
    jobs = [await_success(api, f"/v1/jobs/{job}") for job in batch["jobs"]]
    assert [job["summary"]["items_loaded"] for job in jobs] == [8, 5]


def test_convert_obeys_the_fields_and_stores_nothing(api):
    def stored():
        return [job["id"] for job in api.get("/v1/jobs").json()["jobs"]]

    before = stored()
    fields = {"container": ["20ft", "1x1x1m"], "column": ODD_COLUMNS, "length-unit": "cm"}
    answer = post(api, CONVERT, ODD_HEADERS, min_support="0.5", sheet="", **fields).json()

    (request,) = answer["requests"]
    assert_items(request, [{"length": 600, "width": 400, "height": 350, "quantity": 12}])
    assert (len(request["containers"]), request["options"]["min_support"]) == (2, 0.5)
    assert answer["reading"]["ignored_columns"] == ["Price"]
    assert stored() == before


def test_the_arrangement_is_a_field_and_a_wrong_one_is_named(api):
    fields = {"container": "40hc", "decimal": "point"}
    (request,) = post(api, CONVERT, TWO_WAYS, arrangement="Compact", **fields).json()["requests"]
    refused = post(api, CONVERT, TWO_WAYS, arrangement="tidy", **fields)

    assert request["options"]["arrangement"] == "compact"
    assert [error["field"] for error in refused.json()["errors"]] == ["arrangement"]


def test_a_field_settles_a_number_that_reads_two_ways(api):
    answer = post(api, CONVERT, TWO_WAYS, container="40hc", decimal="point").json()

    assert answer["requests"][0]["items"][0]["length"] == 1.2


def test_errors_and_warnings_name_the_fields_that_would_settle_them(api):
    content = b"Item;Length;Width;Height\na;1;2;3\n"
    refused = api.post("/v1/convert", files={"file": ("a.csv", content)}).json()
    fields = {"container": "40hc", "length_unit": "cm"}
    read = api.post("/v1/convert", files={"file": ("a.csv", content)}, data=fields).json()

    first, *_, last = refused["errors"]
    assert first["message"] == f"{first['reason']}; send the field length_unit"
    assert first["message"] in refused["detail"]
    assert [remedy["option"] for remedy in first["remedies"]] == ["length_unit"]
    assert (last["field"], last["option"]) == ("--container", "container")
    (warning,) = read["reading"]["warnings"]
    assert 'send the field column as "quantity=HEADER"' in warning["message"]
    assert [remedy["field"] for remedy in warning["remedies"]] == ["quantity"]


@pytest.mark.parametrize("path", [UPLOAD, CONVERT])
def test_a_bad_form_is_refused_with_all_of_its_faults(api, path):
    fields = {"seed": ["1", "2"], "time_limit": "soon", "effort": "sNaN", "contaner": "40hc"}
    faults = faults_of(post(api, path, EXAMPLE, **fields), 422)
    no_boundary = {"Content-Type": "multipart/form-data"}

    assert faults.keys() == fields.keys()
    assert 'did you mean "container"?' in faults["contaner"]
    assert "file" in faults_of(api.post(path, files={"sheet": (None, "1")}), 422)
    assert "file" in faults_of(post(api, path, b""), 422)
    assert "column" in faults_of(post(api, path, EXAMPLE, column="length"), 422)
    assert "at most" in faults_of(post(api, path, b"[" + b"[]," * 10**6), 422)["body"]
    faults_of(api.post(path, content=b"--", headers=no_boundary), 422)
    faults_of(api.post(path, json=worked_example()), 415)
    faults_of(post(api, path, bytes(MAX_BODY_BYTES)), 413)


def test_a_plan_is_downloaded_under_a_harmless_name(api):
    path = submit(api, worked_example() | {"name": '=../Zürich "1"\r\nA: b'})
    job = await_success(api, path)
    table = api.get(f"{path}/plan.csv")

    assert table.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert table.headers["Content-Disposition"] == (
        'attachment; filename="Z-rich-1-A-b.plan.csv"; '
        "filename*=UTF-8''Z%C3%BCrich-1-A-b.plan.csv"
    )
    assert len(table.text.splitlines()) == 1 + 6
    with Client(str(api.base_url), "") as client:
        handle = client.job(job["id"])
        assert handle.export("csv") == table.content
        assert load_workbook(io.BytesIO(handle.export("xlsx")))["1 store"].max_row == 1 + 6
        with pytest.raises(InvalidInputError):
            handle.export("csv/../..")


def test_a_plans_page_is_shown_in_place_under_the_policy_that_it_carries(api):
    path = post(api, UPLOAD, EXAMPLE).headers["Location"]
    await_success(api, path)

    page = api.get(f"{path}/plan.html")

    assert page.headers["Content-Disposition"].startswith("inline;")
    policy = page.headers["Content-Security-Policy"].removesuffix("; frame-ancestors 'none'")
    assert policy.startswith("default-src 'none'")
    assert f'http-equiv="Content-Security-Policy" content="{policy}"' in page.text


def test_an_upload_takes_an_item_master_as_a_second_file(api):
    def convert(master, **fields):
        files = {"file": ("order", b"SKU;Pcs\n7;30"), "item_master": ("master", master)}
        return api.post(CONVERT, files=files, data={"container": "20ft", **fields})

    master = b"SKU;Zork cm;Pcs/Ctn\n007;60x40x30;12"
    answer = convert(master, master_column="dimensions=B").json()

    assert [(item["id"], item["quantity"]) for item in answer["requests"][0]["items"]] == [
        ("007", 3)
    ]
    assert answer["reading"]["item_master"]["format"] == "csv"
    assert 'the field master_column as "height=HEADER"' in str(faults_of(convert(master), 422))


def test_the_template_is_served_in_the_units_asked_for(api):
    template = api.get("/v1/template.xlsx", params={"length_unit": "in"}).content

    assert (
        post(api, CONVERT, template, container="20ft").json()["reading"]["units"]["length"] == "in"
    )
