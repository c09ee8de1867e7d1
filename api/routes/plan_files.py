"""`GET /v1/jobs/{id}/plan.EXTENSION`: a job's plan as a file, with a route for each format."""

from functools import partial

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool

from loadplan.formats.presentation.replaced import write_replaced
from loadplan.formats.writing import EXPORTS, PlanFormat
from loadplan.jobs.results.queries import read_job

from ..http.authentication import Owner
from ..http.file_names import file_name_parameters
from ..http.spooling import spooled_response
from ..openapi.description import file_responses
from ..state.app_state import State
from .parameters import ResourceId
from .plan_export import export_plan

router = APIRouter(prefix="/v1/jobs", tags=["jobs"])


def _add_route(form: PlanFormat) -> None:
    @router.get(
        f"/{{id}}/plan.{form.extension}",
        name=f"get_plan_{form.extension}",
        summary=f"Get a job's plan as {form.extension.upper()}",
        description=f"{form.description} While the job runs, this is the best plan so far.",
        response_class=Response,
        responses=file_responses("The best plan.", form.media_type, problems=(404, 409, 503)),
    )
    async def export(job_id: ResourceId, http: Request, state: State, owner: Owner) -> Response:
        job = await run_in_threadpool(read_job, state.database, job_id, owner)
        write = partial(write_replaced, form.write) if job.replaced_by else form.write
        name, content = await export_plan(http, state, (job_id, owner), write, form.cost)
        headers = {"X-Content-Type-Options": "nosniff"}
        if policy := form.security_policy():
            headers["Content-Security-Policy"] = f"{policy}; frame-ancestors 'none'"
        # A CSV file has no place for a warning, so its name must tell.
        stem = "replaced-plan" if job.replaced_by else "plan"
        names = file_name_parameters(name, job_id, f"{stem}.{form.extension}")
        headers["Content-Disposition"] = f"{'inline' if policy else 'attachment'}; {names}"
        return spooled_response(content, headers, form.media_type)


for _form in EXPORTS:
    _add_route(_form)
