"""Requests that tests and benchmarks submit, and the steps that most of them take."""

import random


def worked_example(**options):
    """The example in the thesis that describes HI-BHA."""
    return {
        "containers": [{"id": "store", "length": 104, "width": 84, "height": 96, "quantity": 1}],
        "items": [
            {"id": "A", "length": 70, "width": 104, "height": 24, "quantity": 4},
            {"id": "B", "length": 14, "width": 104, "height": 48, "quantity": 2},
            {"id": "C", "length": 40, "width": 52, "height": 36, "quantity": 3},
        ],
        "options": {"algorithm": "hibha", "min_support": 0, **options},
    }


def slow_load(seconds):
    """One task with more iterations than its time limit allows."""
    sizes = random.Random(1)
    items = [
        {side: sizes.randint(100, 900) for side in ("length", "width", "height")} | {"quantity": 8}
        for _ in range(1500)
    ]
    return {
        "containers": [{"length": 12000, "width": 9000, "height": 9000, "quantity": 1}],
        "items": items,
        "options": {"algorithm": "hibha", "time_limit": seconds, "iterations_per_task": 10**6},
    }


def submit(api, request):
    """Gives the job's path."""
    response = api.post("/v1/jobs", json=request)
    assert response.status_code == 202, response.text
    return response.headers["Location"]


def await_success(api, path):
    job = api.get(path, params={"wait": 60}).json()
    assert job["status"] == "succeeded", job
    return job


def faults_of(response, status):
    """Checks that the answer is a problem document, and gives its messages by field."""
    assert response.status_code == status, response.text
    assert response.headers["Content-Type"] == "application/problem+json"
    problem = response.json()
    assert problem["status"] == status
    assert problem["title"]
    assert problem["detail"]
    return {error["field"]: error["message"] for error in problem["errors"]}
