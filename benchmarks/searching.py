"""Searching among 200,000 articles and as many jobs, through the API.

Both are stored directly. The worst search is for a text that nothing holds. With `--imports`, the
articles come from item masters, which takes some minutes and is timed too.
"""

import argparse
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import httpx
import psutil
from sqlalchemy import select

from benchmarks.measuring import print_table
from benchmarks.storage import fresh_storage
from harness import servers
from loadplan import pack
from loadplan.jobs.db.bulk_insert import insert_rows
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import jobs, name_columns
from loadplan.jobs.library import OwnedLibrary
from loadplan.jobs.library.importing import import_articles
from loadplan.jobs.records import NO_OWNER
from loadplan.model.library import Kind
from loadplan.model.library_entries import parse_entry

_ITEMS, _JOBS = "/v1/library/items", "/v1/jobs"
_GOODS = ("Mineral water 6x1.5l", "Äpfel, rot, 10 kg", "Straßenbesen mit Stiel", "Гвозди 100 мм")
_REPEATS = 9
_ROWS_AT_ONCE = 10_000
_CUBE = {"length": 1, "width": 1, "height": 1}


def _master(count: int, weight: float) -> bytes:
    header = "Item No.;Description;Length (mm);Width (mm);Height (mm);Weight (kg);This side up\n"
    rows = (
        f"A{n * 7919 % count:06};{_GOODS[n % 4]} no. {n};{300 + n % 300};270;120;{weight};yes\n"
        for n in range(count)
    )
    return (header + "".join(rows)).encode()


def _store_articles(database: Database, count: int) -> None:
    box = {"length": 400, "width": 270, "height": 120, "weight": 8.6, "rotation": "upright"}
    entry = dict(parse_entry(Kind.ITEMS, {"id": "A"} | box))
    articles = [
        entry | {"id": f"A{n:06}", "description": f"{_GOODS[n % 4]} no. {n}"} for n in range(count)
    ]
    import_articles(OwnedLibrary(database, NO_OWNER), articles, ())


def _store_jobs(api: httpx.Client, database: Database, count: int) -> None:
    request = {"items": [_CUBE], "containers": [{"preset": "20ft"}]}
    api.post(_JOBS, json=request).raise_for_status()
    summary = pack(request | {"options": {"algorithm": "laff"}}).summary.to_dict()
    for start in range(0, count, _ROWS_AT_ONCE):
        with database.write() as transaction:
            first = dict(transaction.connection.execute(select(jobs).limit(1)).mappings().one())
            del first["sequence"]
            first |= {"status": "succeeded", "finished_at": transaction.now, "summary": summary}
            rows = [
                first | {"id": f"{n:032x}"} | name_columns(f"Tour {n:06}: {_GOODS[n % 4]}")
                for n in range(start, min(start + _ROWS_AT_ONCE, count))
            ]
            insert_rows(transaction.connection, jobs, rows)


def _imported(api: httpx.Client, database: Database, masters: list[bytes]) -> list[object]:
    """The counts, the seconds, and the longest that another process waits to write meanwhile."""

    def send(master: bytes) -> str:
        response = api.post(f"{_ITEMS}/upload", files={"file": ("master.csv", master)}, timeout=900)
        answer = response.raise_for_status().json()
        return " / ".join(f"{answer[key]:,}" for key in ("added", "changed", "unchanged"))

    started, longest = time.perf_counter(), 0.0
    with ThreadPoolExecutor() as pool:
        answers = [pool.submit(send, master) for master in masters]
        while not all(answer.done() for answer in answers):
            asked = time.perf_counter()
            with database.write():
                longest = max(longest, time.perf_counter() - asked)
            time.sleep(0.05)
    counts = "; ".join(answer.result() for answer in answers)
    return [counts, time.perf_counter() - started, longest]


def _imports(api: httpx.Client, database: Database, count: int) -> Iterator[list[object]]:
    process = next(each for each in psutil.Process().children() if "api" in each.cmdline())
    cases = {"New": [8.6], "The same again": [8.6], "Two at once, all changed": [9.1, 9.7]}
    for name, weights in cases.items():
        before = sum(process.cpu_times()[:2])
        row = _imported(api, database, [_master(count, weight) for weight in weights])
        yield [name, *row, sum(process.cpu_times()[:2]) - before]


def _searches(api: httpx.Client, count: int) -> Iterator[list[object]]:
    for path, key in ((_ITEMS, "entries"), (_JOBS, "jobs")):
        for text in ("nothing holds this", f"{count - 1:06}", "STRASSENBESEN"):
            seconds = []
            for _ in range(_REPEATS):
                started = time.perf_counter()
                response = api.get(path, params={"q": text})
                seconds.append(time.perf_counter() - started)
            found = len(response.raise_for_status().json()[key])
            yield [path, text, found, statistics.median(seconds), max(seconds)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=200_000)
    parser.add_argument("--postgresql", action="store_true")
    parser.add_argument("--imports", action="store_true")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        folder, settings = stack.enter_context(fresh_storage(postgresql=arguments.postgresql))
        database = stack.enter_context(closing(Database(settings["database_url"])))
        api = stack.enter_context(servers.api_server(folder, **settings))
        headers = ["Import", "Added / changed / unchanged", "Seconds", "A writer's longest wait"]
        if arguments.imports:
            print_table([*headers, "API's CPU seconds"], _imports(api, database, arguments.count))
        else:
            _store_articles(database, arguments.count)
        _store_jobs(api, database, arguments.count)
        headers = ["Route", "Text", "On the page", "Median seconds", "Longest"]
        print_table(headers, _searches(api, arguments.count))


if __name__ == "__main__":
    main()
