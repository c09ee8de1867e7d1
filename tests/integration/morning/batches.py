"""What the tests of a night's batch submit."""

NAMES = ["Zoë 東京", "Zoë 東京", "../..\\CON\n", "=1+1", None, "later"]


def submit_batch(api, requests):
    batch = api.post("/v1/batches", json={"name": "Tuesday night", "jobs": requests}).json()
    return f"/v1/batches/{batch['id']}", batch["jobs"]
