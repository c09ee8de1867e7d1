"""Times a small plan's steps behind four downloads of a large workbook. They must come within 1 s.

The large plan is that of the request file given, or else one of 450,000 generated boxes.
"""

import json
import os
import socket
import statistics
import sys
import tempfile
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import httpx
import psutil

from benchmarks.measuring import print_table
from harness import servers
from harness.loads import await_success, submit, worked_example
from harness.reference import Json
from loadplan.migrations.main import upgrade

MOST_SECONDS = 1

_DOWNLOADS = 4
_SAMPLES = 30
_PAUSE_SECONDS = 0.2


def _large_request() -> Json:
    if len(sys.argv) > 1:
        request: Json = json.loads(Path(sys.argv[1]).read_text())
        return request
    box = {"width": 300, "height": 250, "weight": 5, "quantity": 4500}
    items = [box | {"length": 350 + line} for line in range(100)]
    return {"containers": [{"preset": "40hc"}], "items": items}


def _start_download(api: httpx.Client, path: str) -> socket.socket:
    client = socket.create_connection((api.base_url.host, api.base_url.port))
    client.sendall(f"GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
    return client


def _export_megabytes() -> list[float]:
    sizes = []
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            if "export_process" in " ".join(process.cmdline()):
                sizes.append(process.memory_info().rss / 2**20)
    return sizes


def _sample(api: httpx.Client, path: str) -> tuple[float, float, float, int]:
    """The median and longest seconds, the exports' peak MB, and their processes at the end."""
    seconds, peak = [], 0.0
    for _ in range(_SAMPLES):
        started = time.perf_counter()
        api.get(path).raise_for_status()
        seconds.append(time.perf_counter() - started)
        peak = max(peak, sum(_export_megabytes()))
        time.sleep(_PAUSE_SECONDS)
    return statistics.median(seconds), max(seconds), peak, len(_export_megabytes())


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="loadplan-") as folder, ExitStack() as running:
        upgrade(url := f"sqlite:///{folder}/loadplan.db")
        api = running.enter_context(servers.whole_stack(Path(folder), url)).api
        small, large = submit(api, worked_example()), submit(api, _large_request())
        await_success(api, small)
        while not api.get(large, params={"wait": 60}).json()["finished_at"]:
            pass
        boxes = await_success(api, large)["summary"]["items_loaded"]
        print(f"{boxes:,} boxes. Load average before the downloads: {os.getloadavg()[0]:.1f}")
        steps, workbook = f"{small}/steps", f"{large}/plan.xlsx"
        rows = [("None", *_sample(api, steps))]
        for are_abandoned in (True, False):
            with ExitStack() as downloads:
                for _ in range(_DOWNLOADS):
                    downloads.enter_context(_start_download(api, workbook))
                if are_abandoned:
                    time.sleep(2)
                    downloads.close()
                rows.append(("Abandoned" if are_abandoned else "Wanted", *_sample(api, steps)))
    print_table(("Downloads", "Median s", "Longest s", "Exports' MB", "Processes left"), rows)
    if any(longest >= MOST_SECONDS for _, _, longest, *_ in rows):
        raise SystemExit(f"The steps took over {MOST_SECONDS} s.")


if __name__ == "__main__":
    main()
