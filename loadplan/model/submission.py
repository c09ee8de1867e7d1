"""What is sent to the service: requests, alone or in a batch, and when they are to run."""

from contextlib import suppress
from datetime import UTC, datetime
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, PlainSerializer, model_validator
from pydantic_core import PydanticCustomError

from loadplan.errors import InvalidInputError
from loadplan.model.document import Document, quote, refusal, until_enough_faults
from loadplan.model.fields import Rule, Text
from loadplan.model.job import Priority
from loadplan.model.request import Request

MAX_BATCH_JOBS = 10_000

_YEARS = range(1970, 9999)


def _moment(value: object) -> datetime:
    moment = value
    if isinstance(value, str):
        with suppress(ValueError):
            moment = datetime.fromisoformat(value.upper())
    if not isinstance(moment, datetime) or moment.tzinfo is None:
        raise refusal(
            f'must be a time with its zone, such as "2030-03-03T22:00:00+01:00", got {quote(value)}'
        )
    if moment.year not in _YEARS:
        raise refusal(f"must lie in the years {_YEARS[0]} to {_YEARS[-1]}, got {quote(value)}")
    return moment.astimezone(UTC)


def parse_moment(text: str, place: str) -> datetime:
    """Reads a time that stands outside a document. Raises InvalidInputError at `place`."""
    try:
        return _moment(text)
    except PydanticCustomError as error:
        raise InvalidInputError.at(place, error.message()) from None


Moment = Annotated[
    datetime,
    Rule(_moment, type="string", format="date-time"),
    PlainSerializer(lambda moment: moment.isoformat(), str, when_used="json"),
]


def _within_limit(jobs: object) -> object:
    if isinstance(jobs, list | tuple) and not 1 <= len(jobs) <= MAX_BATCH_JOBS:
        raise refusal(f"must have from 1 to {MAX_BATCH_JOBS:,} jobs, got {len(jobs):,}")
    return jobs


class Schedule(Document):
    """When a job runs."""

    priority: Priority = Priority.NORMAL
    """A free worker takes a task of the highest priority that has one waiting."""
    not_before: Moment | None = None
    """The job starts no earlier than this."""


Order = tuple[Request, Schedule]

AT_ONCE = Schedule()
_SCHEDULE_KEYS = frozenset(Schedule.model_fields)
_REQUEST_KEYS = tuple(Request.model_fields)


class Submission(Schedule, Request):
    """A request, and when it is to run."""

    def to_order(self, defaults: Schedule = AT_ONCE) -> Order:
        request = Request.model_construct(**{key: vars(self)[key] for key in _REQUEST_KEYS})
        own = {key: vars(self)[key] for key in _SCHEDULE_KEYS & self.model_fields_set}
        given = {key: value for key, value in own.items() if value is not None}
        return request, defaults.model_copy(update=given) if given else defaults


class BatchSubmission(Schedule):
    """Jobs to store together. A job's own `priority` and `not_before` win over the batch's."""

    name: Text | None = None
    finish_by: Moment | None = None
    """Searches are shortened so that every job has a plan by then."""
    comparison: bool = False
    """The jobs are alternatives for one cargo. They need no review, and lists can omit them."""
    jobs: Annotated[
        tuple[Submission, ...],
        until_enough_faults(Submission),
        BeforeValidator(_within_limit),
    ] = Field(json_schema_extra={"minItems": 1, "maxItems": MAX_BATCH_JOBS})

    @model_validator(mode="after")
    def _starts_before_it_must_end(self) -> Self:
        starts = (job.not_before or self.not_before for job in self.jobs)
        latest = max(filter(None, starts), default=None)
        if latest and self.finish_by and self.finish_by <= latest:
            raise refusal(
                f"finish_by must be later than every not_before, such as {latest.isoformat()}, "
                f"got {self.finish_by.isoformat()}"
            )
        return self

    def to_orders(self) -> list[Order]:
        defaults = Schedule(priority=self.priority, not_before=self.not_before)
        return [job.to_order(defaults) for job in self.jobs]
