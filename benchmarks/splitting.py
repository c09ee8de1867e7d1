"""How long the API takes to accept one export of many shipments, and the memory that it needs.

python -m benchmarks.splitting

Each file meets a new API on SQLite. No worker runs, since only the taking in is measured.
"""

import re
import tempfile
import time
from pathlib import Path
from random import Random

import psutil

from benchmarks.measuring import print_table
from benchmarks.reading import Rows, workbook
from harness import servers
from loadplan.migrations.main import upgrade

SHIPMENTS, ROWS, ARTICLES = 2_000, 100_000, 5_000
ARTICLE = ("Item No.", "Description", "L (cm)", "W (cm)", "H (cm)", "G.W./ctn (kg)", "Stackable")
ORDER = ("Shipment No.", "Truck", "Cartons")
TRUCKS = ("trailer-13.6m", "truck-7.5t", "20ft + 40hc")
FIELDS = {"split_by": "Shipment No.", "column": "container=Truck"}


def export_and_master() -> tuple[Rows, Rows]:
    """The export has each article's sizes. Its first four columns alone are an order."""
    random = Random(0)
    articles = [
        (
            *(f"A{number:05}", f"Product {number}"),
            *(random.randint(200, 800) / 10 for _ in range(3)),
            *(random.randint(100, 2500) / 100, random.choice(["Yes", "No"])),
        )
        for number in range(ARTICLES)
    ]
    rows = [
        (f"SH{number:05}", TRUCKS[number % len(TRUCKS)], random.randint(1, 40), *article)
        for number in range(SHIPMENTS)
        for article in random.sample(articles, ROWS // SHIPMENTS)
    ]
    return [ORDER + ARTICLE, *rows], [ARTICLE, *articles]


def csv(rows: Rows) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def take_in(files: dict[str, bytes], saved: bytes | None = None) -> tuple[float, float, int]:
    """Returns the seconds until the answer, the API's seconds of CPU, and its peak in MB."""
    with tempfile.TemporaryDirectory(prefix="loadplan-") as name:
        folder = Path(name)
        upgrade(url := f"sqlite:///{folder / 'loadplan.db'}")
        with (
            servers.broker_server(folder) as broker_url,
            servers.api_server(folder, broker_url=broker_url, database_url=url) as api,
        ):
            if saved:
                api.post("/v1/library/items/upload", files={"file": saved}).raise_for_status()
            (server,) = (each for each in psutil.Process().children() if "api" in each.cmdline())
            busy, started = sum(server.cpu_times()[:4]), time.perf_counter()
            headers = {"Idempotency-Key": "night"}
            answer = api.post(
                "/v1/jobs/upload", data=FIELDS, files=files, headers=headers, timeout=300
            )
            seconds, cpu = time.perf_counter() - started, sum(server.cpu_times()[:4]) - busy
            batch = answer.raise_for_status().json()
            assert (len(batch["jobs"]), batch["reading"]["lines"]) == (SHIPMENTS, ROWS)
            status = Path(f"/proc/{server.pid}/status").read_text()
            return seconds, cpu, int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) // 1024


def main() -> None:
    export, articles = export_and_master()
    order, master = csv([row[:4] for row in export]), csv(articles)
    cases = {
        "An order as CSV, with an item master": lambda: take_in(
            {"file": order, "item_master": master}
        ),
        "The same, joined to the library": lambda: take_in({"file": order}, master),
        "A list with sizes, as CSV": lambda: take_in({"file": csv(export)}),
        "The same as XLSX": lambda: take_in({"file": workbook(export)}),
    }
    measured = ((name, *case()) for name, case in cases.items())
    print_table(("File", "Seconds", "CPU seconds", "API's MB"), measured)


if __name__ == "__main__":
    main()
