"""`GET /metrics`: the figures that Prometheus scrapes."""

import math
from collections.abc import Iterable, Iterator, Mapping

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
        now = read_statistics(self._database)
        yield _labelled_gauge("status", "jobs", "Jobs stored.", now.jobs.items())
        yield _labelled_gauge(
            "state", "tasks", "Tasks that have not ended.", now.open_tasks.items()
        )
        yield GaugeMetricFamily(
            "loadplan_oldest_waiting_task_seconds",
            "How long the oldest task that is due has waited.",
            now.oldest_wait_seconds,
        )
        yield _labelled_gauge(
            "status", "recent_jobs", "Jobs that ended recently.", now.recent_jobs.items()
        )
        for name, meaning, seconds in (
            ("wait", "From being due to starting", now.recent_wait_seconds),
            ("run", "From starting to ending", now.recent_run_seconds),
        ):
            samples = _quantiles(seconds).items()
            yield _labelled_gauge(
                "quantile", f"job_{name}_seconds", f"{meaning}, of recent jobs.", samples
            )
        yield GaugeMetricFamily(
            "loadplan_task_retries",
            "Attempts after a task's first, in running and recent jobs.",
            now.recent_retries,
        )
        backlog = read_backlog(self._database)
        yield GaugeMetricFamily(
            "loadplan_webhook_events", "Events that no receiver has taken yet.", backlog.events
        )
        yield GaugeMetricFamily(
            "loadplan_oldest_webhook_event_seconds",
            "The age of the oldest event that no receiver has taken yet.",
            backlog.oldest_seconds,
        )


def _labelled_gauge(
    label: str, name: str, meaning: str, samples: Iterable[tuple[str, float]]
) -> GaugeMetricFamily:
    family = GaugeMetricFamily(f"loadplan_{name}", meaning, labels=[label])
    for key, value in samples:
        family.add_metric([key], value)
    return family


def _quantiles(values: Iterable[float]) -> Mapping[str, float]:
    ordered = sorted(values) or [math.nan]
    return {f"{share:g}": ordered[math.ceil(share * len(ordered)) - 1] for share in _QUANTILES}
