"""`GET /metrics`: the figures that Prometheus scrapes."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector

from loadplan.jobs.db.database import Database
from loadplan.jobs.lifecycle.outbox import read_backlog
from loadplan.jobs.results.metrics import read_statistics

from ..openapi.description import responses
from ..state.app_state import State

_QUANTILES = (0.5, 0.95, 1.0)
_EXAMPLE = 'loadplan_jobs{status="queued"} 12.0\n'

router = APIRouter(tags=["health"])


@router.get(
    "/metrics",
    summary="Get the metrics",
    response_class=PlainTextResponse,
    responses=responses("Prometheus's text format.", _EXAMPLE, problems=(503,)),
)
def get_metrics(state: State) -> Response:
    """Figures of all owners together. Recent jobs are the last 1,000 that ended within an hour."""
    text = generate_latest(_JobMetrics(state.database))
    return Response(text, media_type=CONTENT_TYPE_PLAIN_0_0_4)


class _JobMetrics(Collector):
    """Reads the metrics from the database. All are gauges, since deleting jobs lowers them."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def collect(self) -> Iterator[GaugeMetricFamily]:
        now, backlog = read_statistics(self._database), read_backlog(self._database)
        waits, runs = _quantiles(now.recent_wait_seconds), _quantiles(now.recent_run_seconds)
        yield _gauge("jobs", "Jobs stored.", now.jobs, "status")
        yield _gauge("tasks", "Tasks that have not ended.", now.open_tasks, "state")
        meaning = "How long the oldest task that is due has waited."
        yield _gauge("oldest_waiting_task_seconds", meaning, now.oldest_wait_seconds)
        yield _gauge("recent_jobs", "Jobs that ended recently.", now.recent_jobs, "status")
        meaning = "From being due to starting, of recent jobs."
        yield _gauge("job_wait_seconds", meaning, waits, "quantile")
        meaning = "From starting to ending, of recent jobs."
        yield _gauge("job_run_seconds", meaning, runs, "quantile")
        meaning = "Attempts after a task's first, in running and recent jobs."
        yield _gauge("task_retries", meaning, now.recent_retries)
        yield _gauge("webhook_events", "Events that no receiver has taken yet.", backlog.events)
        meaning = "The age of the oldest event that no receiver has taken yet."
        yield _gauge("oldest_webhook_event_seconds", meaning, backlog.oldest_seconds)


def _gauge(
    name: str, meaning: str, values: float | Mapping[Any, float], label: str = ""
) -> GaugeMetricFamily:
    """Makes a gauge of one value, or of a value for each text that `label` can have."""
    if not isinstance(values, Mapping):
        return GaugeMetricFamily(f"loadplan_{name}", meaning, values)
    family = GaugeMetricFamily(f"loadplan_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family


def _quantiles(values: Iterable[float]) -> Mapping[str, float]:
    ordered = sorted(values) or [math.nan]
    return {f"{share:g}": ordered[math.ceil(share * len(ordered)) - 1] for share in _QUANTILES}
