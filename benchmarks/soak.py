"""Many jobs on PostgreSQL, with a random fault every few seconds. Exits with 1 if any suffers.

python -m benchmarks.soak [--jobs 1000] [--seed 1]

A restart would hide a leak, so a second API and a second worker are never killed. They meet every
outage of the broker and the database, and theirs is the memory to watch.
"""

import argparse
import random
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import psutil

from benchmarks.measuring import print_table
from loadplan import Client, LoadplanError
from tests import servers
from tests.faults.faults import FAULTS, count_strays
from tests.faults.orders import order, outcome
from tests.faults.stacks import Deployment, audited, ended_once

ORDERS = [order(seed, effort=200) for seed in range(20)]
BATCHES_AHEAD = 3
CALM_SECONDS = (1, 3)
STUCK_SECONDS = 120


class Planner:
    """Keeps a few batches queued, and compares each plan with that of an undisturbed run."""

    def __init__(self, submitter: Client, reader: Client, jobs: int) -> None:
        self._submitter, self._reader, self._jobs = submitter, reader, jobs
        self._expected = [outcome(job) for job in submitter.submit_batch(ORDERS).jobs]
        self.accepted: list[str] = []
        self.verdicts: Counter[str] = Counter()

    def work(self) -> None:
        for index in range(self._jobs):
            while len(self.accepted) < min(self._jobs, index + BATCHES_AHEAD * len(ORDERS)):
                batch = self._submitter.submit_batch(ORDERS[: self._jobs - len(self.accepted)])
                self.accepted += [job.id for job in batch.jobs]
            self.verdicts[
                self._judge(self.accepted[index], self._expected[index % len(ORDERS)])
            ] += 1

    def _judge(self, job_id: str, expected: Any) -> str:
        try:
            found = outcome(self._reader.job(job_id), STUCK_SECONDS)
        except TimeoutError:
            return "stuck"
        except LoadplanError:
            return "lost"
        return "same plan" if found == expected else "other plan"


def memory(stack: Deployment) -> dict[str, tuple[int, float]]:
    """Each process's id and resident megabytes."""
    processes = dict(stack.parts())
    for child in psutil.Process().children():
        with suppress(psutil.Error):
            for role in ("api", "worker"):
                if f"loadplan.{role}.main" in " ".join(child.cmdline()):
                    processes[f"spared {role}"] = child
    for name, process in list(processes.items()):
        processes |= {f"{name}, pool child": child for child in process.children()}
    return {name: (each.pid, each.memory_info().rss / 2**20) for name, each in processes.items()}


def shuffled_faults(dice: random.Random) -> Iterator[Any]:
    while True:
        yield from dice.sample(FAULTS, len(FAULTS))


def soak(stack: Deployment, planner: Planner, jobs: int, seed: int) -> bool:
    dice, started, early = random.Random(seed), time.monotonic(), None
    faults, struck = shuffled_faults(dice), Counter[str]()
    with ThreadPoolExecutor() as background:
        working = background.submit(planner.work)
        while not working.done():
            time.sleep(dice.uniform(*CALM_SECONDS))
            if early is None and planner.verdicts.total() >= jobs / 5:
                early = memory(stack)
            # A fault needs work to strike at.
            if len(stack.sql("SELECT 1 FROM jobs WHERE finished_at IS NULL")) >= len(ORDERS):
                fault = next(faults)
                fault(stack)
                struck[fault.__name__.replace("_", " ")] += 1
        working.result()
    seconds, late = time.monotonic() - started, memory(stack)
    stored = len(stack.sql("SELECT 1 FROM jobs")) - len(ORDERS) - count_strays(stack)
    ended = {job_id for (job_id,) in stack.sql("SELECT id FROM jobs WHERE finished_at IS NOT NULL")}
    doubled = max(0, stored - jobs) + len(ended - ended_once(stack))
    print(f"{jobs:,} jobs and {struck.total()} faults in {seconds:.0f} s\n")
    print_table(("Fault", "Times"), sorted(struck.items()))
    print()
    verdicts = ("same plan", "other plan", "lost", "stuck")
    print_table((*verdicts, "doubled"), [(*(planner.verdicts[each] for each in verdicts), doubled)])
    print()
    print_table(
        ("Process", "MB after a fifth", "MB at the end", "Restarted between"),
        (
            (name, size, late[name][1], "no" if late[name][0] == pid else "yes")
            for name, (pid, size) in sorted((early or late).items())
            if name in late
        ),
    )
    return planner.verdicts["same plan"] == jobs and not doubled


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1, help="of the order of faults")
    arguments = parser.parse_args()
    with ExitStack() as cleanup:
        hold = cleanup.enter_context
        folder = Path(hold(tempfile.TemporaryDirectory(prefix="loadplan-")))
        stack = hold(audited(Deployment(folder, hold(servers.postgres_instance()), workers=1)))
        (spared := folder / "spared").mkdir()
        api = hold(servers.api_server(spared, **stack.settings))
        hold(servers.worker_server(spared, 1, **stack.settings))
        submitter = hold(Client(stack.url, retry_seconds=STUCK_SECONDS))
        planner = Planner(submitter, hold(Client(str(api.base_url))), arguments.jobs)
        unharmed = soak(stack, planner, arguments.jobs, arguments.seed)
    raise SystemExit(0 if unharmed else 1)


if __name__ == "__main__":
    main()
