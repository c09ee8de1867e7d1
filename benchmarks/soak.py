"""Many jobs on PostgreSQL, with a random fault every few seconds. Exits with 1 if any suffers.

python -m benchmarks.soak [--jobs 1000] [--seed 1] [--calm 2] [--logs FOLDER]

A restart would hide a leak, so a second API and a second worker are never killed. They meet every
outage of the broker and the database, and theirs is the memory to watch. A leak in it
is a failure too.
"""

import argparse
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import psutil

from benchmarks.measuring import print_table
from harness import servers
from harness.faults import FAULTS, NoWorkError, count_strays
from harness.leaks import growth_of, own_megabytes
from harness.orders import order, outcome
from harness.stacks import Deployment, audited, ended_once
from loadplan import Client, LoadplanError
from loadplan.jobs.periodic import run_periodically

ORDERS = [order(seed, effort=200) for seed in range(20)]
BATCHES_AHEAD = 3
SAMPLE_SECONDS = 0.5
STUCK_SECONDS = 120
WORKERS = 2  # One to kill, and one to spare.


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


class MemoryWatch:
    def __init__(self, processes: Mapping[str, psutil.Process]) -> None:
        self._processes = processes
        self._samples: dict[str, list[float]] = {name: [] for name in processes}

    def sample(self) -> None:
        for name, process in self._processes.items():
            if process.is_running():
                self._samples[name].append(own_megabytes(process))

    def report(self, jobs: int) -> bool:
        """Whether every process has lasted, and without a leak."""
        rows = [(name, *self._judge(name, jobs)) for name in self._processes]
        figures = ("Own MB after a fifth", "At the end", "Largest step", "Other growth")
        print_table(("Never killed", *figures, "Memory"), rows)
        return not any(row[-1] in ("leaks", "died") for row in rows)

    def _judge(self, name: str, jobs: int) -> tuple[float | str, ...]:
        if not self._processes[name].is_running():
            return "", "", "", "", "died"
        if (growth := growth_of(self._samples[name])) is None:
            return "", "", "", "", "too short a run"
        return *growth, growth.steady, growth.verdict(jobs)


def shuffled_faults(dice: random.Random) -> Iterator[Any]:
    while True:
        yield from dice.sample(FAULTS, len(FAULTS))


def soak(stack: Deployment, planner: Planner, jobs: int, seed: int, calm: float) -> bool:
    dice, started = random.Random(seed), time.monotonic()
    faults, struck = shuffled_faults(dice), Counter[str]()
    with ThreadPoolExecutor() as background:
        working = background.submit(planner.work)
        while wait([working], dice.uniform(0.5, 1.5) * calm).not_done:
            # A fault needs work to strike at.
            if len(stack.sql("SELECT 1 FROM jobs WHERE finished_at IS NULL")) >= len(ORDERS):
                fault = next(faults)
                try:
                    fault(stack)
                except NoWorkError:
                    if not working.done():
                        raise
                    break  # The last jobs ended while it took aim.
                struck[fault.__name__.replace("_", " ")] += 1
                seconds, judged = time.monotonic() - started, dict(planner.verdicts)
                print(f"{seconds:5.0f} s  {fault.__name__}: {judged}", file=sys.stderr)
        working.result()
    seconds = time.monotonic() - started
    stored = len(stack.sql("SELECT 1 FROM jobs")) - len(ORDERS) - count_strays(stack)
    ended = {job_id for (job_id,) in stack.sql("SELECT id FROM jobs WHERE finished_at IS NOT NULL")}
    doubled = max(0, stored - jobs) + len(ended - ended_once(stack))
    print(f"{jobs:,} jobs and {struck.total()} faults in {seconds:.0f} s\n")
    print_table(("Fault", "Times"), sorted(struck.items()))
    print()
    verdicts = ("same plan", "other plan", "lost", "stuck")
    print_table((*verdicts, "doubled"), [(*(planner.verdicts[each] for each in verdicts), doubled)])
    print()
    return planner.verdicts["same plan"] == jobs and not doubled


def every_worker_works(stack: Deployment, client: Client) -> bool:
    """One worker would finish all jobs, and so hide that a fault has left the other idle."""
    batch = client.submit_batch(ORDERS)
    batch.wait(STUCK_SECONDS)
    rows = stack.sql(
        f"SELECT worker FROM tasks JOIN jobs ON jobs.id = job_id WHERE batch = '{batch.id}'"
    )
    working = len({worker for (worker,) in rows if worker})
    print(f"\n{working} of {WORKERS} workers still take tasks.")
    return working >= WORKERS


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1, help="of the order of faults")
    parser.add_argument("--calm", type=float, default=2, help="mean seconds between two faults")
    parser.add_argument("--logs", type=Path, help="a new folder in which the servers' logs stay")
    arguments = parser.parse_args()
    with ExitStack() as cleanup:
        hold = cleanup.enter_context
        folder = arguments.logs or Path(hold(tempfile.TemporaryDirectory(prefix="loadplan-")))
        folder.mkdir(exist_ok=True)
        stack = hold(audited(Deployment(folder, hold(servers.postgres_instance()), workers=1)))
        (spared := folder / "spared").mkdir()
        others = set(psutil.Process().children())
        api = hold(servers.api_server(spared, **stack.settings))
        (api_process,) = set(psutil.Process().children()) - others
        worker = psutil.Process(hold(servers.worker_server(spared, 1, **stack.settings)).pid)
        (child,) = worker.children()
        memory = MemoryWatch({"API": api_process, "worker": worker, "its pool child": child})
        submitter = hold(Client(stack.url, retry_seconds=STUCK_SECONDS))
        planner = Planner(submitter, hold(Client(str(api.base_url))), arguments.jobs)
        with run_periodically(memory.sample, SAMPLE_SECONDS):
            unharmed = soak(stack, planner, arguments.jobs, arguments.seed, arguments.calm)
        is_flat = memory.report(arguments.jobs)
        all_work = every_worker_works(stack, submitter)
    raise SystemExit(0 if unharmed and is_flat and all_work else 1)


if __name__ == "__main__":
    main()
