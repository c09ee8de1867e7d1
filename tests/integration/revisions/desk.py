"""A planner's side of the API, on which a test decides each job's plan and when it ends.

A plan is written as a word for each container, with a letter for each box from the front wall on.
"""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import loadplan
from tests.integration.stand_in import StandIn

KEY, OTHER_KEY = "key-of-ada", "key-of-bo"
COST = 7654321


def bearer(secret):
    return {"Authorization": f"Bearer {secret}"}


def request_for(*words):
    return {
        "name": "Tour 1",
        "containers": [{"id": "van", "length": 12, "width": 1, "height": 1, "cost": COST}],
        "items": [
            {"id": letter, "length": 1, "width": 1, "height": 1, "quantity": count}
            for letter, count in sorted(Counter("".join(words)).items())
        ],
    }


def layout_of(*words):
    cube = {"y": 0, "z": 0, "dx": 1, "dy": 1, "dz": 1}
    rows = [[cube | {"item": item, "x": x} for x, item in enumerate(word)] for word in words]
    return {"containers": [{"id": "van", "placements": row} for row in rows]}


def to_take_off(answer):
    """The letters of the boxes that must come off, by their container's present number."""
    return {
        entry["container"]: "".join(box["item"] for box in entry["placements"])
        for entry in answer.get("take_off", [])
    }


class Desk:
    def __init__(self, api, database):
        self.api, self.database, self.worker = api, database, StandIn(database)

    def get(self, job_id, route=""):
        return self.api.get(f"/v1/jobs/{job_id}{route}").raise_for_status().json()

    def planned(self, *words):
        job_id = self.api.post("/v1/jobs", json=request_for(*words)).json()["id"]
        return self.succeed(job_id, *words)

    def batch(self, *words):
        """A batch that has succeeded, with a job for each word."""
        batch = self.api.post("/v1/batches", json={"jobs": list(map(request_for, words))}).json()
        return batch["id"], list(map(self.succeed, batch["jobs"], words))

    def post_revision(self, job_id, body, **headers):
        return self.api.post(f"/v1/jobs/{job_id}/revisions", json=body, headers=headers)

    def revise(self, job_id, *words, **fields):
        """A revision that is under way."""
        body = {"request": request_for(*words), **fields}
        return self.post_revision(job_id, body).raise_for_status().json()["id"]

    def revised(self, job_id, *words, **fields):
        return self.succeed(self.revise(job_id, *words, **fields), *words)

    def start(self, job_id, *words):
        plan = loadplan.review(request_for(*words), layout_of(*words)).plan
        self.worker.start(job_id, plan=plan)

    def succeed(self, job_id, *words):
        self.start(job_id, *words)
        self.worker.finish(job_id)
        return job_id

    def put(self, job_id, **body):
        return self.api.put(f"/v1/jobs/{job_id}/on_board", json=body)

    def tick(self, job_id, *counts):
        return self.put(job_id, containers=counts).raise_for_status().json()

    def do(self, job_id, action):
        return self.api.post(f"/v1/jobs/{job_id}/{action}")

    def delete(self, job_id):
        return self.api.delete(f"/v1/jobs/{job_id}")

    def crew(self, job_id):
        """The headers of the job's crew."""
        return bearer(self.do(job_id, "link").json()["secret"])


def together(*calls):
    """Runs the calls at the same moment, and gives their results."""
    start = Barrier(len(calls))

    def run(call):
        start.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as threads:
        return list(threads.map(run, calls))
