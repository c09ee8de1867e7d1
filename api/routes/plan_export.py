"""Writes a job's stored plan, for the routes that give it as a file or as steps."""

from functools import partial

from fastapi import Request
from fastapi.concurrency import run_in_threadpool

from loadplan.formats.writing import PlanWriter
from loadplan.jobs.results import plans, queries

from ..http.disconnection import while_connected
from ..state.app_state import AppState
from ..state.export_queues import Compute
from ..state.export_work import write_stored


async def export_plan(
    http: Request, state: AppState, job: queries.OwnedId, write: PlanWriter, cost: int = 1
) -> tuple[str | None, bytes]:
    """Returns the job's name, and what `write` makes of its best plan."""
    job_id, owner = job

    def work(compute: Compute) -> bytes:
        plan = plans.read_plan_gzip(state.database, job_id, owner)
        request = queries.read_request_json(state.database, job_id)
        return compute(partial(write_stored, write, request, plan))

    name, size = await run_in_threadpool(plans.read_name_and_size, state.database, job_id, owner)
    return name, await while_connected(http, state.exports.run(size * cost, work))
