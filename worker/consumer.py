"""Celery's consumer, made to wait for a broker that answers but refuses commands."""

import time

from celery.worker.consumer import Consumer
from redis import ResponseError

_PAUSE_SECONDS = 1


class PatientConsumer(Consumer):  # type: ignore[misc]
    """A replica or a full broker takes connections, so Celery would reconnect without a pause."""

    def on_connection_error_after_connected(self, error: Exception) -> None:
        super().on_connection_error_after_connected(error)
        if isinstance(error, ResponseError):
            time.sleep(_PAUSE_SECONDS)
