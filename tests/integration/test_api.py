import json
import re

from harness.loads import await_success, faults_of, slow_load, submit, worked_example
from harness.servers import wait_until
from loadplan.api.openapi import examples
from loadplan.api.schemas import Conversion, UploadedJob
from loadplan.model.job import IterationList, Job, JobPage


def test_submitting_answers_with_the_queued_job_and_its_place(api):
    name = 'Zürich <b>"1"</b>; 📦'
    response = api.post("/v1/jobs", json=worked_example() | {"name": name})
    job = response.json()
    assert (response.status_code, job["status"], job["summary"]) == (202, "queued", None)
    assert response.headers["Location"] == f"/v1/jobs/{job['id']}"
    ended = await_success(api, response.headers["Location"])
    assert ended["name"] == name
    assert all(ended[time].endswith("Z") for time in ("created_at", "started_at", "finished_at"))


def test_pages_list_jobs_newest_first_without_gaps(api):
    ids = [await_success(api, submit(api, worked_example()))["id"] for _ in range(4)]
    first = api.get("/v1/jobs", params={"limit": 2, "status": "succeeded"}).json()
    await_success(api, submit(api, worked_example()))
    second = api.get("/v1/jobs", params={"limit": 2, "cursor": first["next"]}).json()
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == ids[::-1]
    assert api.get("/v1/jobs", params={"status": "failed"}).json() == {"jobs": [], "next": None}


def test_progress_and_the_best_plan_show_while_a_task_runs(api):
    path = submit(api, slow_load(seconds=4))

    def under_way():
        job = api.get(path).json()
        return job["summary"] and job["progress"]["done"] and job

    job = wait_until(under_way)
    assert job["status"] == "running"
    assert job["progress"]["done"] < job["progress"]["total"]
    assert api.get(f"{path}/plan").json()["summary"]["items_loaded"] > 0
    assert await_success(api, path)["summary"]["utilisation"] >= job["summary"]["utilisation"]


def test_check_passes_a_jobs_plan_and_faults_a_moved_box(api):
    path = submit(api, worked_example())
    await_success(api, path)
    body = {"request": worked_example(), "plan": api.get(f"{path}/plan").json()}
    assert api.post("/v1/check", json=body).json() == {"sound": True, "violations": []}
    body["plan"]["containers"][0]["placements"][0]["x"] += 1000
    verdict = api.post("/v1/check", json=body).json()
    assert not verdict["sound"]
    assert any(violation["placement"] == 1 for violation in verdict["violations"])


def test_check_names_the_faults_of_both_documents(api):
    body = {"request": worked_example(min_support=2)}
    faults = faults_of(api.post("/v1/check", json=body), 422)
    assert faults.keys() == {"request.options.min_support", "plan"}


def test_a_whole_stack_is_ready(api):
    assert wait_until(lambda: api.get("/readyz").is_success)


def test_every_operation_is_described_with_examples_and_every_reference_resolves(api):
    description = api.get("/openapi.json").json()
    operations = [one for path in description["paths"].values() for one in path.values()]
    assert len(operations) == 63
    for operation in operations:
        assert operation["description"]
        assert all(parameter["description"] for parameter in operation.get("parameters", []))
        for status, answer in operation["responses"].items():
            if status == "204":
                continue
            ((media_type, content),) = answer["content"].items()
            assert ("problem" in media_type) != status.startswith("2")
            if content["schema"].get("format") != "binary":
                assert "$ref" in str(content["schema"]) or media_type.startswith("text/")
                assert "example" in content or status == "default"
    referenced = set(re.findall(r'#/components/schemas/([^"]+)', json.dumps(description)))
    assert referenced == description["components"]["schemas"].keys()


def test_every_described_default_of_a_number_or_an_id_obeys_its_schema(api):
    schemas = api.get("/openapi.json").json()["components"]["schemas"]

    assert schemas["Item"]["properties"]["weight"]["default"] == 0
    assert "default" not in schemas["Item"]["properties"]["id"]


def test_the_described_examples_are_true(api):
    paths = api.get("/openapi.json").json()["paths"]

    def bodies(path):
        named = paths[path]["post"]["requestBody"]["content"]["application/json"]["examples"]
        return [example["value"] for example in named.values()]

    for request in bodies("/v1/jobs"):
        request["options"]["time_limit"] = 0.5
        await_success(api, submit(api, request))
    for body in bodies("/v1/check"):
        assert api.post("/v1/check", json=body).json() == examples.VERDICT
    Job.parse(examples.QUEUED_JOB)
    UploadedJob.parse(examples.UPLOADED_JOB)
    Conversion.parse(examples.CONVERSION)
    JobPage.parse(examples.JOB_PAGE)
    IterationList.parse(examples.ITERATIONS)


def test_the_docs_page_loads_its_files_from_the_api_itself(api):
    files = re.findall(r'(?:src|href)="([^"]+)"', api.get("/docs").text)
    assert files
    assert all(file.startswith("./") and api.get(file).is_success for file in files)


def test_a_listed_preset_gives_a_job_its_container(api):
    pallet = next(
        each for each in api.get("/v1/presets").json()["presets"] if each["name"] == "463l"
    )
    request = worked_example() | {"containers": [{"preset": "463l"}], "units": pallet["units"]}
    path = submit(api, request)
    await_success(api, path)
    loaded = api.get(f"{path}/plan").json()["containers"][0]
    assert all(loaded[key] == pallet[key] for key in ("length", "width", "height", "max_weight"))


def test_head_answers_as_get_does_without_the_body(api):
    head, get = api.head("/healthz"), api.get("/healthz")
    assert (head.status_code, head.content) == (200, b"")
    assert head.headers["Content-Length"] == str(len(get.content))
