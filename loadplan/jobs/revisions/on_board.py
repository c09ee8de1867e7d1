"""Stores and reads what a crew has loaded.

The stored loading names the plan that it counts, and is carried over to the current one when it
is next read or written. So a revision's success writes no tick, and can lose none. Plans are
compared outside any transaction, and the result is stored only if the history is still the same.
"""

import zlib
from collections.abc import Callable
from functools import cache
from itertools import pairwise

from sqlalchemy import RowMapping

from loadplan.jobs.db.database import Database, Transaction
from loadplan.jobs.db.tables import compress
from loadplan.jobs.errors import ConflictError, JobNotFoundError, NoPlanError
from loadplan.jobs.results.plans import read_plan_gzip
from loadplan.jobs.results.queries import read_request_json
from loadplan.jobs.revisions.comparison import compare, start_of
from loadplan.jobs.revisions.history import History, change_crew, lock_history, read_history
from loadplan.jobs.revisions.loading import Loading, Transition
from loadplan.model.request import Request
from loadplan.model.revision import OnBoard, Ticks
from loadplan.model.start import Start
from loadplan.reviewing.changes import Changes


class Plans:
    """The plans of a history, each of which is read when it is first needed."""

    def __init__(self, database: Database, history: History) -> None:
        self.history = history
        self._database = database
        self.start = cache(self._start)

    def loading_for(self, job_id: str) -> Loading | None:
        """What is on board, in terms of this job's plan. None if nothing says that anything is."""
        crew = self.history.crew
        if not (crew and crew["loading"]):
            return self._by_its_start(job_id)
        loading = Loading.from_json(zlib.decompress(crew["loading"]))
        if loading.job_id == job_id:
            return loading
        return loading.carried(self.transition(loading.job_id, job_id))

    def transition(self, before_id: str, after_id: str) -> Transition:
        """Follows each container through the revisions between two jobs, forwards or backwards."""
        ids = [job["id"] for job in self.history.adopted]
        first, last = sorted((ids.index(before_id), ids.index(after_id)))
        targets = {at: at for at in range(len(self.start(ids[first]).containers))}
        for earlier, later in pairwise(self.history.adopted[first : last + 1]):
            plans = self.start(earlier["id"]), self.start(later["id"])
            origins = compare(*plans, later["was_on_board"]).origins
            step = {origin: at for at, origin in enumerate(origins)}
            targets = {source: step[at] for source, at in targets.items() if at in step}
        if ids[first] != before_id:
            targets = {at: source for source, at in targets.items()}
        return Transition(before_id, self.start(before_id), after_id, self.start(after_id), targets)

    def _by_its_start(self, job_id: str) -> Loading | None:
        """Until the crew reports, the boxes on board are those that the request's start names."""
        if not has_final_plan(self.history.job(job_id)):
            return None
        stored = read_request_json(self._database, job_id)
        # The first test spares most requests their parsing.
        if b'"on_board"' not in stored or not (start := Request.from_json(stored).start):
            return None
        plan = self.start(job_id)
        origins = Changes(start, plan).origins
        counts = [0 if at is None else start.containers[at].on_board for at in origins]
        return Loading.empty(job_id, plan).ticked(counts)

    def _start(self, job_id: str) -> Start:
        job = self.history.job(job_id)
        return start_of(job["summary"] and read_plan_gzip(self._database, job_id, job["owner"]))


def has_final_plan(job: RowMapping) -> bool:
    return bool(job["finished_at"] and job["summary"])


def change_loading(
    database: Database,
    history: History,
    decide: Callable[[Plans], Loading | None],
    then: Callable[[Transaction, History], None] = lambda _transaction, _history: None,
) -> tuple[History, Loading | None]:
    """Stores the loading that `decide` gives, and calls `then` in the same transaction.

    If a plan or a tick has changed meanwhile, it decides again. Returns what it decided on last.
    """
    while True:
        try:
            loading = decide(Plans(database, history))
        except (JobNotFoundError, NoPlanError):  # A plan may have been deleted as it was read.
            with database.read() as connection:
                seen, history = history, read_history(connection, history.original)
            if history.has_same_plans_and_ticks(seen):
                raise
            continue
        stored = loading and compress(loading.to_json())
        with database.write() as transaction:
            seen, history = history, lock_history(transaction, history.original)
            if history.has_same_plans_and_ticks(seen):
                if loading:
                    change_crew(transaction, history, job_id=loading.job_id, loading=stored)
                then(transaction, history)
                return history, loading


def read_on_board(
    database: Database, history: History, job_id: str | None = None
) -> tuple[History, OnBoard]:
    """Returns what is on board by this job's plan, or by the current one, with the history then."""
    _require_loadable(history, job_id or history.current["id"])
    crew, loading = history.crew, None
    is_stored = crew and crew["loading"]
    is_outdated = crew and is_stored and not crew["is_current"]
    if not is_outdated:
        loading = _current_loading(Plans(database, history))
    if is_outdated or (loading and not is_stored):  # Stored, so that it is worked out only once.
        history, loading = change_loading(database, history, _current_loading)
    return history, describe(history, loading, job_id)


def record_ticks(
    database: Database, history: History, job_id: str, ticks: Ticks
) -> tuple[History, Loading | None]:
    """Records a report on this job's plan, even if a revision has replaced it since."""

    def decide(plans: Plans) -> Loading:
        _require_loadable(plans.history, job_id)
        current = plans.history.current["id"]
        loading = plans.loading_for(current) or Loading.empty(current, plans.start(current))
        loading = loading.confirmed(ticks.taken_off)
        if ticks.containers is None:
            return loading
        if job_id == current:
            return loading.ticked(ticks.containers)
        return loading.ticked_late(plans.transition(job_id, current), ticks.containers)

    return change_loading(database, history, decide)


def describe(history: History, loading: Loading | None, job_id: str | None = None) -> OnBoard:
    """The answer for this job, or for the current one. `loading` counts the current plan."""
    job = history.job(job_id) if job_id else history.current
    counts = loading and (loading.counts if job["is_current"] else loading.earlier.get(job["id"]))
    return OnBoard(
        containers=counts or (0,) * job["summary"]["containers"],
        take_off=loading.take_off if loading else (),
        current=None if job["is_current"] else history.current["id"],
    )


def _current_loading(plans: Plans) -> Loading | None:
    return plans.loading_for(plans.history.current["id"])


def _require_loadable(history: History, job_id: str) -> None:
    job, current = history.job(job_id), history.current
    if not (job["is_current"] or job["replaced_by"]):
        raise ConflictError(
            f"This revision is not to be loaded: its status is {job['status']}. "
            f"The current job is {current['id']}."
        )
    for each in (job, current):
        if not has_final_plan(each):
            raise NoPlanError(f"The job has no plan to load: its status is {each['status']}.")
