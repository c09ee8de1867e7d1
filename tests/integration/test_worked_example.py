"""The thesis's example, through HTTP, the broker and real workers."""

import pytest

from harness.loads import await_success, submit, worked_example
from harness.servers import wait_until
from loadplan import pack


@pytest.fixture(scope="module")
def job(stack):
    """The example, with a task for each iteration."""
    return await_success(stack.api, submit(stack.api, worked_example(iterations_per_task=1)))


@pytest.fixture(scope="module")
def iterations(stack, job):
    return stack.api.get(f"/v1/jobs/{job['id']}/iterations").json()["iterations"]


def test_six_boxes_fill_the_space(api, job):
    plan = api.get(f"/v1/jobs/{job['id']}/plan").json()
    assert len(plan["containers"][0]["placements"]) == 6
    assert plan["unloaded"] == [{"item": "C", "quantity": 3, "reason": "no_space"}]
    assert plan["summary"]["utilisation"] == 1
    assert job["summary"] == plan["summary"]


def test_all_36_iterations_are_recorded(job, iterations):
    assert [iteration["number"] for iteration in iterations] == list(range(1, 37))
    assert job["progress"] == {"done": 36, "total": 36}


def test_the_first_frame_has_the_seven_thicknesses_and_scores_of_the_thesis(iterations):
    assert [
        (iteration["layer_thickness"], iteration["thickness_score"])
        for iteration in iterations
        if iteration["orientation"] == [104, 96, 84]
    ] == [(24, 56), (36, 72), (40, 80), (52, 80), (70, 98), (48, 100), (14, 106)]


def test_36_tasks_run_on_more_than_one_process(iterations):
    assert len({iteration["task_id"] for iteration in iterations}) == 36
    assert len({iteration["worker"] for iteration in iterations}) > 1


def test_flower_finds_each_task_by_job_id_with_its_iterations_and_score(stack, job, iterations):
    def all_finished():
        query = {"search": job["id"], "taskname": "loadplan.solve", "state": "SUCCESS"}
        tasks = stack.flower.get("/api/tasks", params=query).json()
        return len(tasks) == 36 and tasks

    tasks = wait_until(all_finished)
    for iteration in iterations:
        task = tasks[iteration["task_id"]]
        assert f" {iteration['number']}" in task["args"].removeprefix(f"job {job['id']}")
        assert f"best utilisation {iteration['utilisation']:.2%}" in task["result"]


@pytest.mark.parametrize("iterations_per_task", [1, 5, 36, None])
@pytest.mark.parametrize("min_support", [0, 0.8])
def test_the_plan_is_that_of_pack_however_iterations_are_grouped(
    api, iterations_per_task, min_support
):
    path = submit(
        api, worked_example(iterations_per_task=iterations_per_task, min_support=min_support)
    )
    await_success(api, path)
    expected = pack(worked_example(min_support=min_support)).to_dict()
    assert api.get(f"{path}/plan").json()["containers"] == expected["containers"]
