"""A stand-in for a worker, with which a test decides when and how each job ends."""

from functools import cache

from sqlalchemy import update

from loadplan import pack
from loadplan.jobs.db.tables import TaskState, tasks
from loadplan.jobs.lifecycle.completion import fail_attempt, finish_cut, finish_task
from loadplan.jobs.records import CUT_NUMBER, TaskKey, Work
from loadplan.jobs.results.plans import offer_plan
from loadplan.jobs.scheduling.claims import claim_task, is_task
from loadplan.model.warning import PlanWarning

WARNING = PlanWarning(code="time_limit", message="Out of time.")


def cubes(quantity=8, name=None):
    """Eight fit."""
    return {
        "name": name,
        "containers": [{"length": 2, "width": 2, "height": 2, "quantity": 1}],
        "items": [{"length": 1, "width": 1, "height": 1, "quantity": quantity}],
        "options": {"algorithm": "hibha", "arrangement": "compact"},
    }


@cache
def plan_of(quantity):
    return pack(cubes(quantity))


class StandIn:
    """Cuts each job into two tasks. The first finds the plan, and the second ends the job."""

    def __init__(self, database):
        self._database = database

    def start(self, job_id, quantity=8, warnings=(), plan=None):
        works = [Work("hibha", first, 1, f"search {first}") for first in (1, 2)]
        claim = self._claim(job_id, CUT_NUMBER)
        finish_cut(self._database, claim, works, claim.seconds)
        claim = self._claim(job_id, 1)
        offer_plan(self._database, claim, (1,), (plan or plan_of(quantity)).with_warnings(warnings))
        finish_task(self._database, claim, [], [])

    def finish(self, job_id, warnings=()):
        finish_task(self._database, self._claim(job_id, 2), [], warnings)

    def solve(self, job_id, quantity=8, warnings=()):
        self.start(job_id, quantity)
        self.finish(job_id, warnings)

    def give_up(self, job_id, number=CUT_NUMBER):
        while claim := self._claim(job_id, number):
            fail_attempt(self._database, claim, "out of memory")

    def _claim(self, job_id, number):
        """Takes the task even out of its turn."""
        key = TaskKey(job_id, number)
        with self._database.write() as transaction:
            is_held = is_task(key) & (tasks.c.state == TaskState.HELD)
            transaction.connection.execute(
                update(tasks).where(is_held).values(state=TaskState.WAITING)
            )
        return claim_task(self._database, key, "test", 600)
