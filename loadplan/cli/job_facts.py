"""Words the state of a job or a batch for the terminal."""

from collections.abc import Mapping
from datetime import datetime

from loadplan.cli.plan_summary import counts_line
from loadplan.cli.terminal import show, show_json
from loadplan.model.batch import Batch
from loadplan.model.job import Concern, Job
from loadplan.model.plan import Summary
from loadplan.model.warning import Severity, severity_of

_SEVERITY_OF = {Concern.DANGER: Severity.DANGER, Concern.UNFINISHED: Severity.INCOMPLETE}


def show_state(state: Job | Batch, as_json: bool) -> None:
    if as_json:
        show_json(state.to_json())
        return
    for label, value in (_facts(state) if isinstance(state, Job) else _batch_facts(state)).items():
        if value:
            show(f"{label:<10}{value}")


def _batch_facts(batch: Batch) -> Mapping[str, str | None]:
    return {
        "Batch": batch.id,
        "Name": batch.name,
        "Jobs": ", ".join(f"{n:,} {status}" for status, n in batch.counts.items() if n),
        "Plans": totals_line(batch),
        "Review": review_line(batch) if batch.needs_review else None,
        "Attention": f"{batch.attention:,} of {batch.total:,} jobs" if batch.attention else None,
        "Due": _local(batch.not_before),
        "Created": _local(batch.created_at),
        "Late": lateness_of(batch),
    }


def totals_line(batch: Batch) -> str:
    totals = batch.totals
    left = totals.items_left - (totals.filler_left or 0)
    return counts_line(totals.containers, totals.items_loaded, left, totals.pallets)


def review_line(batch: Batch) -> str:
    command = f"loadplan jobs --needs-review --batch {batch.id}"
    return f"{batch.needs_review:,} of {batch.total:,} jobs; see `{command}`"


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
        "Review": concerns_of(job),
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
        "Accepted": _local(job.accepted_at),
    }


def _totals(plan: Summary) -> str:
    counts = counts_line(plan.containers, plan.items_loaded, plan.shortfall, plan.pallets)
    filler = f", filler not needed {plan.filler_left:,}" if plan.filler_left else ""
    return f"{plan.utilisation:.2%} full; {counts}{filler}"


def row_of(job: Job) -> tuple[str, ...]:
    full = f"{job.summary.utilisation:.2%}" if job.summary else ""
    return job.id, job.name or "", job.status, _local(job.created_at), full


def concerns_of(job: Job) -> str:
    """Says why the job needs review, or did until it was accepted."""
    words = ", ".join(_worded(concern, job) for concern in job.concerns)
    return f"accepted ({words})" if words and job.accepted_at else words


def _worded(concern: Concern, job: Job) -> str:
    if concern is Concern.FAILED and job.error:
        return f"failed: {job.error}"
    if concern is Concern.BOXES_LEFT and job.summary:
        return f"boxes left {job.summary.shortfall:,}"
    severity = _SEVERITY_OF.get(concern)
    codes = [code for code in job.warnings if severity_of(code) is severity and code != concern]
    return f"{concern}: {' and '.join(codes)}" if codes else concern


def reasons_of(job: Job) -> str:
    boxes = job.summary.shortfall if job.summary else 0
    left = f"boxes left {boxes:,}" if boxes else None
    return ", ".join(reason for reason in (job.error, left, *job.warnings) if reason)


def _local(moment: datetime | None) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M:%S}" if moment else ""
