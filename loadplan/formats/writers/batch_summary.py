"""A batch as a table with one row a job, in CSV or as a workbook."""

import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from decimal import Decimal

from loadplan.formats.writers.box_rows import Row
from loadplan.formats.writers.plan_csv import csv_file, never_a_formula
from loadplan.formats.writers.worksheet import Sheet, Styles, new_workbook
from loadplan.model.batch import STATUS_IN_TOTALS
from loadplan.model.job import Job
from loadplan.model.numbers import plain
from loadplan.model.plan import Summary

_FIGURES = ("containers", "cost", "boxes loaded", "boxes left", "full (%)")
_HEADERS = (
    *("number", "job", "name", "status", "attention"),
    *_FIGURES,
    *("warnings", "error", "started (UTC)", "finished (UTC)"),
)
_OPTIONAL_HEADERS = ("pallets", "filler not needed")
# Last, so that the columns of earlier releases keep their places.
_REVIEW_HEADERS = ("needs review", "concerns", "accepted (UTC)", "in totals")
_ADDED_UP = ("containers", "cost", "boxes loaded", "boxes left", *_OPTIONAL_HEADERS)


def write_csv(jobs: Iterable[Job]) -> bytes:
    headers, table = _table(jobs)
    rows = (
        [never_a_formula(cell) if isinstance(cell, str) else cell for cell in row] for row in table
    )
    return csv_file(headers, rows)


def write_workbook(jobs: Iterable[Job]) -> bytes:
    content = io.BytesIO()
    headers, rows = _table(jobs)
    with new_workbook(content) as book:
        styles = Styles.of(book)
        Sheet(book, styles, "Jobs").fill(headers, rows)
        totals = _totals(headers, rows)
        Sheet(book, styles, "Totals").add_table(tuple(totals), [tuple(totals.values())])
    return content.getvalue()


def _totals(headers: Sequence[str], rows: Sequence[Row]) -> dict[str, int | float]:
    """Adds up the rows that are `in totals`, which gives the batch's own figures."""
    jobs = [dict(zip(headers, row, strict=True)) for row in rows]
    counted = [job for job in jobs if job["in totals"] == _yes_or_no(True)]
    sums = {
        header: plain(sum((Decimal(str(job[header] or 0)) for job in counted), Decimal()))
        for header in _ADDED_UP
        if header in headers
    }
    to_review = sum(job["needs review"] == _yes_or_no(True) for job in jobs)
    return {"jobs": len(jobs), "need review": to_review, "jobs in totals": len(counted), **sums}


def _table(jobs: Iterable[Job]) -> tuple[tuple[str, ...], list[Row]]:
    """An optional column is there only if some job has its figure."""
    headers, rows = (*_HEADERS, *_OPTIONAL_HEADERS, *_REVIEW_HEADERS), list(_rows(jobs))
    kept = [
        column
        for column, header in enumerate(headers)
        if header not in _OPTIONAL_HEADERS or any(row[column] is not None for row in rows)
    ]
    return tuple(headers[at] for at in kept), [tuple(row[at] for at in kept) for row in rows]


def _rows(jobs: Iterable[Job]) -> Iterator[Row]:
    for number, job in enumerate(jobs, 1):
        yield (
            *(number, job.id, job.name, job.status.value, _yes_or_no(job.attention)),
            *_figures(job.summary),
            *(" ".join(job.warnings), job.error, _time(job.started_at), _time(job.finished_at)),
            job.summary.pallets if job.summary else None,
            job.summary.filler_left if job.summary else None,
            *(_yes_or_no(job.needs_review), " ".join(job.concerns), _time(job.accepted_at)),
            _yes_or_no(job.status is STATUS_IN_TOTALS),
        )


def _yes_or_no(holds: bool) -> str:
    return "yes" if holds else "no"


def _figures(plan: Summary | None) -> Row:
    if plan is None:
        return (None,) * len(_FIGURES)
    full = round(100 * plan.utilisation, 2)
    return plan.containers, plan.cost, plan.items_loaded, plan.shortfall, full


def _time(moment: datetime | None) -> str | None:
    return f"{moment:%Y-%m-%d %H:%M:%S}" if moment else None
