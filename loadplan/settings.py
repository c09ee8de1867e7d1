"""The ``LOADPLAN_*`` environment variables."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import unquote

from platformdirs import user_data_path
from pydantic import Field, ValidationError, field_validator
from pydantic_core import ErrorDetails
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from loadplan.errors import Fault, InvalidInputError, LoadplanError
from loadplan.loopback import is_loopback
from loadplan.model.limits import MAX_PARALLELISM
from loadplan.webhook_settings import SECRET_RULE, Webhook, parse_secret, parse_webhooks

_OWNER_AND_KEY = re.compile(r"([\w.@-]{1,64}):([!-~]+)")
_URL_PASSWORD = re.compile(r"://[^:/]*:(.+)@")


class MissingSettingError(LoadplanError):
    """A role was started without an address that it needs."""


@dataclass(frozen=True)
class ApiKey:
    owner: str
    secret: str = field(repr=False)


class Settings(BaseSettings):
    """Where the servers are and how jobs run. An empty variable counts as unset."""

    model_config = SettingsConfigDict(
        env_prefix="LOADPLAN_", env_ignore_empty=True, frozen=True, hide_input_in_errors=True
    )

    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    data_dir: Path = Field(default_factory=lambda: user_data_path("loadplan"))
    lease_seconds: float = Field(default=30, ge=1, le=3600)
    parallelism: int = Field(default=2, ge=1, le=MAX_PARALLELISM)
    max_task_seconds: float = Field(default=3600, ge=1, le=7 * 86_400)
    max_waiting_jobs: int | None = Field(default=None, ge=1)
    high_priority_owners: Annotated[frozenset[str] | None, NoDecode] = None
    url: str = "http://127.0.0.1:8000"
    api_key: str | None = Field(default=None, repr=False)
    api_keys: Annotated[tuple[ApiKey, ...], NoDecode] = ()
    webhooks: Annotated[tuple[Webhook, ...], NoDecode] = ()
    webhook_secret: bytes | None = Field(default=None, repr=False)
    flower_url: str | None = Field(default=None, pattern="^https?://")
    flower_password: str | None = Field(default=None, repr=False)
    retention_days: float | None = Field(default=None, gt=0, le=36_500)

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as invalid:
            raise InvalidInputError(map(_fault, invalid.errors())) from None

    @field_validator("api_keys", mode="before")
    @classmethod
    def _read_keys(cls, value: object) -> object:
        return _parse_keys(value) if isinstance(value, str) else value

    @field_validator("high_priority_owners", mode="before")
    @classmethod
    def _read_owners(cls, value: object) -> object:
        return (
            {name.strip() for name in value.split(",")} - {""} if isinstance(value, str) else value
        )

    @field_validator("webhooks", mode="before")
    @classmethod
    def _read_webhooks(cls, value: object) -> object:
        return parse_webhooks(value) if isinstance(value, str) else value

    @field_validator("webhook_secret", mode="before")
    @classmethod
    def _read_webhook_secret(cls, value: object) -> object:
        return parse_secret(value) if isinstance(value, str) else value

    @property
    def webhook_owners(self) -> frozenset[str]:
        return frozenset(webhook.owner for webhook in self.webhooks)

    @property
    def secrets(self) -> list[str]:
        """What a log must never show."""
        found = _URL_PASSWORD.findall(f"{self.database_url}\n{self.broker_url}")
        found += (webhook.url for webhook in self.webhooks)
        keys = (key.secret for key in self.api_keys)
        return [*found, *map(unquote, found), *keys, *filter(None, [self.flower_password])]

    def require_keys_beyond_loopback(self, host: str) -> None:
        if not self.api_keys and not is_loopback(host):
            raise InvalidInputError.at(
                "--host",
                f"must be a loopback address while LOADPLAN_API_KEYS is not set, got {host!r}. "
                "Set it to owner:key to serve other machines.",
            )

    def require_deliverable_webhooks(self) -> None:
        """For an API alone: workers have neither the secret nor the keys."""
        if not self.webhooks:
            return
        if self.webhook_secret is None:
            raise InvalidInputError.at(
                "LOADPLAN_WEBHOOK_SECRET", f"is needed with LOADPLAN_WEBHOOKS, and {SECRET_RULE}"
            )
        if bool(self.api_keys) != bool(self.webhooks[0].owner):
            raise InvalidInputError.at(
                "LOADPLAN_WEBHOOKS",
                "must be owner=URL,... while LOADPLAN_API_KEYS is set"
                if self.api_keys
                else "must be one URL without an owner while LOADPLAN_API_KEYS is not set",
            )

    def require_database_url(self) -> str:
        return _require(self.database_url, "LOADPLAN_DATABASE_URL", "postgresql://host/loadplan")

    def require_broker_url(self) -> str:
        return _require(self.broker_url, "LOADPLAN_BROKER_URL", "redis://host:6379/0")


def _parse_keys(text: str) -> tuple[ApiKey, ...]:
    # An entry is named by its position, since any part of it may be a key.
    owners: dict[str, str] = {}
    for position, entry in enumerate(text.split(","), start=1):
        match = _OWNER_AND_KEY.fullmatch(entry.strip())
        if match is None:
            raise ValueError(
                f"entry {position} must be owner:key, with an owner of up to 64 letters, digits "
                "and . _ @ -, and a key in ASCII without spaces"
            )
        owner, secret = match.groups()
        if owners.setdefault(secret, owner) != owner:
            raise ValueError(f"entry {position} must not repeat the key of another owner")
    return tuple(ApiKey(owner, secret) for secret, owner in owners.items())


def _fault(error: ErrorDetails) -> Fault:
    variable = f"LOADPLAN_{error['loc'][0]}".upper()
    if error["type"] == "value_error":
        return Fault(variable, str(error["ctx"]["error"]))  # The value is a secret.
    return Fault(
        variable, f"{error['msg'].replace('Input should', 'must')}, got {error['input']!r}"
    )


def _require(value: str | None, variable: str, example: str) -> str:
    if value is None:
        raise MissingSettingError(
            f"{variable} is not set. Set it to a URL such as {example}, "
            "or use `loadplan serve`, which needs no settings."
        )
    return value
