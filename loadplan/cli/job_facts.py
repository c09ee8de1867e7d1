"""Words the state of a job or a batch for the terminal."""

from collections.abc import Mapping
from datetime import datetime

from loadplan.cli.plan_summary import counts_line
from loadplan.cli.terminal import show, show_json
from loadplan.model.batch import Batch
from loadplan.model.job import Job
from loadplan.model.plan import Summary


def show_state(state: Job | Batch, as_json: bool) -> None:
    if as_json:
        show_json(state.to_json())
        return
    for label, value in (_facts(state) if isinstance(state, Job) else _batch_facts(state)).items():
        if value:
            show(f"{label:<10}{value}")


def _batch_facts(batch: Batch) -> Mapping[str, str | None]:
    totals = batch.totals
    return {
        "Batch": batch.id,
        "Name": batch.name,
        "Jobs": ", ".join(f"{n:,} {status}" for status, n in batch.counts.items() if n),
        "Plans": counts_line(
            totals.containers,
            totals.items_loaded,
            totals.items_left - (totals.filler_left or 0),
            totals.pallets,
        ),
        "Attention": f"{batch.attention:,} of {batch.total:,} jobs" if batch.attention else None,
        "Created": _local(batch.created_at),
        "Late": lateness_of(batch),
    }


def lateness_of(batch: Batch) -> str | None:
    if not batch.is_late:
        return None
    verb = "was not" if batch.done else "will not be"
    return f"The batch {verb} ready by {_local(batch.finish_by)}."


def _facts(job: Job) -> Mapping[str, str | None]:
    done, total = job.progress.done, job.progress.total
    return {
        "Job": job.id,
        "Name": job.name,
        "Status": job.status,
        "Progress": f"{done:,} of {total:,} iterations" if total else None,
        "Best plan": _totals(job.summary) if job.summary else None,
        "Warnings": ", ".join(job.warnings),
        "Error": job.error,
        "Batch": job.batch,
        "Replaces": job.replaces,
        "Replaced": job.replaced_by and f"by {job.replaced_by}",
        "Priority": job.priority,
        "Due": _local(job.not_before),
        "Created": _local(job.created_at),
        "Started": _local(job.started_at),
        "Finished": _local(job.finished_at),
    }


def _totals(plan: Summary) -> str:
    counts = counts_line(plan.containers, plan.items_loaded, plan.shortfall, plan.pallets)
    filler = f", filler not needed {plan.filler_left:,}" if plan.filler_left else ""
    return f"{plan.utilisation:.2%} full; {counts}{filler}"


def row_of(job: Job) -> tuple[str, ...]:
    full = f"{job.summary.utilisation:.2%}" if job.summary else ""
    return job.id, job.name or "", job.status, _local(job.created_at), full


def reasons_of(job: Job) -> str:
    boxes = job.summary.shortfall if job.summary else 0
    left = f"boxes left {boxes:,}" if boxes else None
    return ", ".join(reason for reason in (job.error, left, *job.warnings) if reason)


def _local(moment: datetime | None) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M:%S}" if moment else ""
