"""An export that the API splits into a batch, with trucks and articles from the library."""

import secrets

TRUCK = {"length": 7200, "width": 2450, "height": 2400, "max_weight": 5500}
BOX = {"length": 600, "width": 400, "height": 300}
LATER = {"not_before": "2099-01-01T00:00:00Z"}


def test_an_export_becomes_one_batch_whatever_the_library_does_meanwhile(api):
    # Their lone letters must not be taken for the initials of sides.
    truck, code = (f"{kind}-566b069d8{secrets.token_hex(4)}" for kind in ("DAF", "A"))
    saved = {f"/v1/library/containers/{truck}": TRUCK, f"/v1/library/items/{code}": BOX}
    for path, entry in saved.items():
        api.put(path, json=entry).raise_for_status()
    export = f"Shipment,Truck,Item No.,Cartons\nS2,{truck},{code},2\nS1,20ft,{code},3"
    fields = {"split_by": "Shipment", "column": "container=Truck", "name": "Tuesday", **LATER}

    def send(path="/v1/jobs/upload", **more):
        files, headers = {"file": ("night.csv", export)}, {"Idempotency-Key": truck}
        return api.post(path, data=fields | more, files=files, headers=headers)

    for path in ("/v1/convert", "/v1/form/file"):
        assert [request["name"] for request in send(path).json()["requests"]] == ["S2", "S1"]
    assert send(finish_by="2098-01-01T00:00:00Z").json()["errors"][0]["field"] == "finish_by"
    batch = send().json()
    assert (batch["name"], batch["reading"]["shipments"]) == ("Tuesday", 2)
    requests = [api.get(f"/v1/jobs/{job}/request").json() for job in batch["jobs"]]
    assert [(each["name"], each["containers"][0]["id"]) for each in requests] == [
        ("S2", truck),
        ("S1", "20ft"),
    ]

    for path, entry in saved.items():
        api.put(path, json=entry | {"height": 1000}).raise_for_status()
        assert send().json()["jobs"] == batch["jobs"]
        api.delete(path).raise_for_status()
        assert send().json()["jobs"] == batch["jobs"]
    assert send(name="Wednesday").status_code == 422
    api.delete(f"/v1/batches/{batch['id']}").raise_for_status()


def test_one_shipment_is_still_a_batch(api):
    files = {"file": ("night.csv", "Shipment,L cm,W cm,H cm\nS1,60,40,30")}
    fields = {"split_by": "Shipment", "container": "20ft", "finish_by": "2099-01-02T00:00:00Z"}
    answer = api.post("/v1/jobs/upload", data=fields | LATER, files=files)
    batch = answer.json()
    assert (batch["name"], len(batch["jobs"])) == ("night.csv", 1)
    assert batch["finish_by"].startswith("2099-01-02")
    api.delete(answer.headers["Location"]).raise_for_status()
