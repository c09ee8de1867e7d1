"""What was submitted to each release, by key. Changing one needs the dumps to be written again."""

import subprocess
import sys

import loadplan

LATER = "2999-01-01T00:00:00Z"
QUICK = {"algorithm": "blocks", "effort": 1, "parallelism": 1}
FIRST_PRESETS = ["20ft", "40ft", "40hc", "45hc", "trailer-13.6m", "trailer-53ft"]
PALLETS = ["eur-pallet", "eur2-pallet", "gma-pallet", "463l"]
SECOND_PRESETS = ["20ft-reefer", "40hc-reefer", "truck-7.5t", "van-3.5t"]
THPACK = "2\n1 1\n50 40 30\n1\n1 20 1 20 1 10 1 {0}\n2 2\n50 40 30\n1\n1 25 1 20 1 15 1 2\n"


def load(quantity, *presets, **fields):
    box = {"length": 600, "width": 400, "height": 250, "weight": 12.5, "quantity": quantity}
    containers = [{"preset": preset} for preset in presets]
    return {"containers": containers, "items": [box], "options": QUICK} | fields


def packing_list(quantity, group=False):
    header, row = "Item,Length (mm),Width (mm),Height (mm),Quantity", f"S,600,400,250,{quantity}"
    return f"{header},Group\n{row},PO1\n" if group else f"{header}\n{row}\n"


class Senders:
    """Each method submits so many boxes under its own name as the key, and returns the id."""

    FIRST = ("job", "own_door", "batch", "upload", "group_column", "thpack", "client", "command")
    SECOND = (*FIRST, "pallets", "groups", "upload_pallets")

    def __init__(self, api, folder):
        self._api, self._folder, self._url = api, folder, str(api.base_url)

    def post(self, key, path, **body):
        answer = self._api.post(path, headers={"Idempotency-Key": key}, **body)
        if not answer.is_success:
            raise ValueError(answer.text)
        return answer.json()["id"]

    def post_file(self, key, text, **fields):
        form = fields | {"not_before": LATER}
        return self.post(key, "/v1/jobs/upload", files={"file": ("list", text)}, data=form)

    def job(self, boxes):
        return self.post("job", "/v1/jobs", json=load(boxes, "20ft"))

    def own_door(self, boxes):
        own = {"preset": "40hc", "max_weight": 20_000, "door": {"width": 2000, "height": 2100}}
        body = load(boxes, containers=[own, {"preset": "40ft"}], not_before=LATER)
        return self.post("own_door", "/v1/jobs", json=body)

    def batch(self, boxes):
        inches = {"length": "in", "weight": "lb"}
        jobs = [load(boxes, *FIRST_PRESETS, *PALLETS), load(1, *FIRST_PRESETS, units=inches)]
        body = {"name": "night", "jobs": jobs, "priority": "low", "not_before": LATER}
        return self.post("batch", "/v1/batches", json=body)

    def upload(self, boxes):
        return self.post_file("upload", packing_list(boxes), container="40hc")

    def group_column(self, boxes, **fields):
        text = packing_list(boxes, group=True)
        return self.post_file("group_column", text, container="20ft", **fields)

    def thpack(self, boxes):
        return self.post_file("thpack", THPACK.format(boxes), container="45hc")

    def client(self, boxes):
        with loadplan.Client(self._url) as client:
            requests = [load(boxes, "40ft"), loadplan.Request.parse(load(1, "20ft"))]
            return client.submit_batch(requests, not_before=LATER, idempotency_key="client").id

    def command(self, boxes):
        (self._folder / "order.csv").write_text(packing_list(boxes))
        flags = ["--container=40hc", f"--not-before={LATER}", "--idempotency-key=command"]
        command = [sys.executable, "-m", "loadplan", "submit", "order.csv", f"--url={self._url}"]
        ended = subprocess.run(
            command + flags, cwd=self._folder, capture_output=True, text=True, check=False
        )
        if ended.returncode:
            raise ValueError(ended.stderr)
        return ended.stdout.strip()

    def pallets(self, boxes):
        jobs = [
            load(boxes, "40hc", pallets=[{"preset": "eur-pallet", "tare": 0}]),
            load(1, *SECOND_PRESETS, pallets=[{"preset": p} for p in PALLETS], not_before=LATER),
            load(1, containers=[{"preset": "van-3.5t", "length": 4300}], not_before=LATER),
        ]
        return self.post("pallets", "/v1/batches", json={"jobs": jobs})

    def groups(self, boxes, order="BA"):
        groups = {name: {"together": True} for name in order}
        body = load(boxes, "20ft", groups=groups, not_before=LATER)
        return self.post("groups", "/v1/jobs", json=body)

    def upload_pallets(self, boxes):
        text = packing_list(boxes, group=True)
        fields = {"container": "20ft", "pallet": "eur-pallet", "together": "true"}
        return self.post_file("upload_pallets", text, **fields)
