"""The servers' logs: one JSON object a line, with the job's id and without secrets."""

import json
import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

_MASK = "***"
_URL_PASSWORD = re.compile(r"(://[^\s:/]{0,256}:)\S{1,1024}(?=@)|(password=)[^\s&]+", re.I)
# Masking a password such as "postgres" wherever it stands would garble the log and reveal it.
_SHORTEST_SECRET = 10

_job_id: ContextVar[str | None] = ContextVar("job_id", default=None)


@contextmanager
def job_context(job_id: str | None) -> Iterator[None]:
    """Puts the id on every record that this thread or coroutine logs during the block."""
    token = _job_id.set(job_id)
    try:
        yield
    finally:
        _job_id.reset(token)


def without_secrets(text: str, secrets: Iterable[str] = ()) -> str:
    """Masks the given secrets, and the password of any URL."""
    for secret in sorted(secrets, key=len, reverse=True):
        if len(secret) >= _SHORTEST_SECRET:
            text = text.replace(secret, _MASK)
    return _URL_PASSWORD.sub(rf"\1\2{_MASK}", text)


def start_logging(role: str, secrets: Iterable[str]) -> None:
    """Sends every library's records and warnings to standard error."""
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines(role, tuple(secrets)))
    logging.basicConfig(level=logging.INFO, handlers=[handler], force=True)
    logging.captureWarnings(True)


class _JsonLines(logging.Formatter):
    def __init__(self, role: str, secrets: tuple[str, ...]) -> None:
        super().__init__()
        self._role = role
        self._secrets = secrets

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "role": self._role,
            "pid": record.process,
            "logger": record.name,
            "message": without_secrets(record.getMessage(), self._secrets),
        }
        if job_id := getattr(record, "job_id", None) or _job_id.get():
            line["job_id"] = job_id
        if record.exc_info:
            traceback = self.formatException(record.exc_info)
            line["exception"] = without_secrets(traceback, self._secrets)
        return json.dumps(line)
