import pytest

from loadplan.errors import InvalidInputError
from loadplan.jobs.broker.task_queue import celery_app
from loadplan.jobs.db.database import Database
from loadplan.settings import Settings


def test_a_bad_setting_is_named_with_its_value(monkeypatch):
    monkeypatch.setenv("LOADPLAN_LEASE_SECONDS", "soon")
    with pytest.raises(InvalidInputError, match=r"LOADPLAN_LEASE_SECONDS: .*'soon'"):
        Settings()


@pytest.mark.parametrize("entry", ["secret", ":secret", "port:", "port:a secret", "port:secret"])
def test_a_bad_api_key_is_named_by_its_position_and_never_shown(monkeypatch, entry):
    monkeypatch.setenv("LOADPLAN_API_KEYS", f"depot:secret,{entry}")
    with pytest.raises(InvalidInputError, match=r"^LOADPLAN_API_KEYS: entry 2 must") as refusal:
        Settings()
    assert "secret" not in str(refusal.value)


def test_printed_settings_show_no_secret():
    settings = Settings(
        database_url="postgresql://user:secret@host/name",
        broker_url="redis://:secret@host",
        api_keys="depot:secret",
        api_key="secret",
        flower_password="secret",
    )
    assert "secret" not in f"{settings} {settings!r}"


@pytest.mark.parametrize("url", ["mysql://user:secret@host/name", "secret", "sqlite://"])
def test_an_unusable_database_url_is_refused_without_being_shown(url):
    with pytest.raises(InvalidInputError, match="LOADPLAN_DATABASE_URL") as refusal:
        Database(url)
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize(
    "url",
    [
        "amqp://:secret@host",
        "redis://:secret@host:port/0",
        "redis://:secret/more@host/0",
        "redis://:secret@host/loadplan",
        "redis://:secret@host/0?colour=red",
    ],
)
def test_an_unusable_broker_url_is_refused_without_being_shown(url):
    with pytest.raises(InvalidInputError, match="LOADPLAN_BROKER_URL") as refusal:
        celery_app(url)
    assert "secret" not in str(refusal.value)


@pytest.mark.parametrize(
    "url",
    [
        "redis://host",
        "redis://user:a%2Fb@host:6380/12",
        "rediss://host/0",
        "redis+socket:///run/broker.sock?virtual_host=1",
    ],
)
def test_each_form_of_broker_url_is_taken(url):
    assert celery_app(url).conf.broker_url == url
