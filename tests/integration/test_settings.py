import pytest

from loadplan.errors import InvalidInputError
from loadplan.jobs.database import Database
from loadplan.settings import Settings


def test_a_bad_setting_is_named_with_its_value(monkeypatch):
    monkeypatch.setenv("LOADPLAN_LEASE_SECONDS", "soon")
    with pytest.raises(InvalidInputError, match=r"LOADPLAN_LEASE_SECONDS: .*'soon'"):
        Settings()


def test_api_keys_are_refused_rather_than_ignored_and_never_shown(monkeypatch):
    monkeypatch.setenv("LOADPLAN_API_KEYS", "depot:secret")
    with pytest.raises(InvalidInputError, match=r"^LOADPLAN_API_KEYS: is not supported yet$"):
        Settings()


@pytest.mark.parametrize("url", ["mysql://user:secret@host/name", "secret", "sqlite://"])
def test_an_unusable_database_url_is_refused_without_being_shown(url):
    with pytest.raises(InvalidInputError, match="LOADPLAN_DATABASE_URL") as refusal:
        Database(url)
    assert "secret" not in str(refusal.value)
