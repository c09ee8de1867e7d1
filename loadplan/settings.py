"""The ``LOADPLAN_*`` environment variables."""

from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict

from loadplan.errors import LoadplanError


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
    parallelism: int = Field(default=2, ge=1)
    url: str = "http://127.0.0.1:8000"

    def require_database_url(self) -> str:
        return _require(self.database_url, "LOADPLAN_DATABASE_URL", "postgresql://host/loadplan")

    def require_broker_url(self) -> str:
        return _require(self.broker_url, "LOADPLAN_BROKER_URL", "redis://host:6379/0")


def _require(value: str | None, variable: str, example: str) -> str:
    if value is None:
        raise MissingSettingError(
            f"{variable} is not set. Set it to a URL such as {example}, "
            "or use `loadplan serve`, which needs no settings."
        )
    return value
