"""The ``LOADPLAN_*`` environment variables."""

from pathlib import Path
from typing import Any

from platformdirs import user_data_path
from pydantic import Field, ValidationError, field_validator
from pydantic_core import ErrorDetails
from pydantic_settings import BaseSettings, SettingsConfigDict

from loadplan.errors import Fault, InvalidInputError, LoadplanError
from loadplan.model.limits import MAX_PARALLELISM


class MissingSettingError(LoadplanError):
    """A role was started without an address that it needs."""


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
    url: str = "http://127.0.0.1:8000"
    api_keys: str | None = Field(default=None, repr=False)
    retention_days: str | None = None

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as invalid:
            raise InvalidInputError(map(_fault, invalid.errors())) from None

    @field_validator("api_keys", "retention_days")
    @classmethod
    def _refuse_unsupported(cls, value: str | None) -> None:
        # Ignoring these would leave an operator believing in a protection that is not there.
        if value is not None:
            raise ValueError

    def require_database_url(self) -> str:
        return _require(self.database_url, "LOADPLAN_DATABASE_URL", "postgresql://host/loadplan")

    def require_broker_url(self) -> str:
        return _require(self.broker_url, "LOADPLAN_BROKER_URL", "redis://host:6379/0")


def _fault(error: ErrorDetails) -> Fault:
    variable = f"LOADPLAN_{error['loc'][0]}".upper()
    if error["type"] == "value_error":
        return Fault(variable, "is not supported yet")  # The value may be a secret.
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
