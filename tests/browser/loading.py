"""An order that is being loaded, for the tests of revisions and of the crew's page."""

from tests.acceptance.commands import CHECKOUT
from tests.browser.page_actions import MARKUP

AXE = CHECKOUT / ".venv" / "axe.js"
CARTON = {"length": 400, "width": 400, "height": 400, "weight": 10, "rotation": "upright"}
PUMPS = CARTON | {"id": MARKUP, "quantity": 60}
HOSES = CARTON | {"id": "hose", "height": 300, "weight": 4, "quantity": 6}
VALVES = CARTON | {"id": "valve", "height": 200, "weight": 2, "quantity": 4}
ORDER = {
    "name": f"Order {MARKUP}",
    "containers": [{"id": "van", "length": 3600, "width": 1600, "height": 1600, "cost": 7654}],
    "items": [PUMPS, HOSES],
    "options": {"time_limit": 0.2},
}


def finished(api, answer):
    """The path of the job that this answer accepted, once it has succeeded."""
    path = f"/v1/jobs/{answer.raise_for_status().json()['id']}"
    while (job := api.get(path, params={"wait": 4}).json())["finished_at"] is None:
        pass
    assert job["status"] == "succeeded", job
    return path


def planned(api, **fields):
    return finished(api, api.post("/v1/jobs", json=ORDER | fields))


def revised(api, path, afresh=False, **fields):
    body = {"request": ORDER | fields, "afresh": afresh}
    return finished(api, api.post(f"{path}/revisions", json=body))


def load(api, path, *counts):
    api.put(f"{path}/on_board", json={"containers": counts}).raise_for_status()


def placements(api, path):
    return api.get(f"{path}/plan").json()["containers"][0]["placements"]


def page_of(site, path):
    return site.address("Page") + path.removeprefix("/v1/")


def serious_faults(page):
    """What axe-core finds, if `make test` has fetched it."""
    if not AXE.exists():
        return []
    page.evaluate(f"{AXE.read_text()}; null")
    found = page.evaluate("axe.run({ resultTypes: ['violations'] })")["violations"]
    serious = (each for each in found if each["impact"] in ("serious", "critical"))
    return [(each["id"], each["nodes"][0]["html"]) for each in serious]
