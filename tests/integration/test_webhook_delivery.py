"""Delivering the outbox to receivers that misbehave. Time is moved on in the table."""

import base64
import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta

import pytest
from sqlalchemy import delete, select, update

from harness.servers import wait_until
from loadplan.api.webhooks.dispatcher import Dispatcher, deliver_due
from loadplan.api.webhooks.receiver import Receiver
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import outbox
from loadplan.jobs.lifecycle.outbox import (
    Failure,
    add_event,
    claim_events,
    drop_expired,
    read_backlog,
    settle,
)
from loadplan.migrations.main import upgrade
from loadplan.webhook_settings import Webhook, parse_secret
from tests.receivers import SECRET, inbox


@pytest.fixture(scope="module")
def database_url(create_database):
    url = create_database()
    upgrade(url)
    return url


@pytest.fixture
def database(database_url):
    with closing(Database(database_url)) as database:
        with database.write() as transaction:
            transaction.connection.execute(delete(outbox))
        yield database


def receiver(url, owner="ada", seconds=30):
    return Receiver(Webhook(owner, url), parse_secret(SECRET), seconds)


def add_events(database, count, owner="ada"):
    with database.write() as transaction:
        for number in range(count):
            add_event(transaction, owner, "job.ended", {"id": number})


def make_due(database):
    """Gives the seconds that each event had yet to wait."""
    with database.write() as transaction:
        times = transaction.connection.scalars(select(outbox.c.due_at)).all()
        transaction.connection.execute(update(outbox).values(due_at=transaction.now))
    return [(time - transaction.now).total_seconds() for time in times]


@pytest.mark.parametrize("fault", ["down", 500, 410, "silence", "trickle"])
def test_a_faulty_receiver_gets_every_event_in_the_end(database, fault):
    add_events(database, 6)
    with inbox(*[fault] * 4 * (fault != "down"), is_open=fault != "down") as box:
        assert not deliver_due(database, receiver(box.url, seconds=0.3))
        assert read_backlog(database).events == 6
        if fault == "down":
            box.open()
        else:
            wait_until(lambda: len(box.posts) == 4)
        make_due(database)
        assert deliver_due(database, receiver(box.url))
    assert sorted(post.verified()["data"]["id"] for post in box.taken) == list(range(6))
    assert len({(post.id, post.body) for post in box.posts}) == 6
    assert read_backlog(database).events == 0


def test_the_wait_doubles_up_to_ten_minutes(database):
    add_events(database, 1)
    for longest in (2, 4, 8, 16, 32, 64, 128, 256, 512, 600, 600):
        (attempt,) = claim_events(database, "ada", 9)
        settle(database, [(attempt, Failure("down"))])
        (wait,) = make_due(database)
        assert 0.75 * longest - 1.4 < wait <= longest


@pytest.mark.parametrize(("asked", "expected"), [("90", 90), ("99999", 600), ("soon", 0)])
def test_retry_after_is_heeded_up_to_the_longest_wait(database, asked, expected):
    add_events(database, 1)
    with inbox((429, {"Retry-After": asked})) as box:
        deliver_due(database, receiver(box.url))
    assert make_due(database) == [pytest.approx(expected, abs=10)]


def test_a_redirect_is_a_failure_and_is_not_followed(database):
    add_events(database, 1)
    with inbox() as elsewhere, inbox((307, {"Location": elsewhere.url})) as box:
        assert not deliver_due(database, receiver(box.url))
    assert (len(box.posts), elsewhere.posts) == (1, [])


def test_senders_that_run_together_send_each_event_once(database):
    add_events(database, 24)
    with inbox() as box, ThreadPoolExecutor() as pool:
        assert all(pool.map(deliver_due, [database] * 3, [receiver(box.url)] * 3))
    assert len(box.posts) == len({post.id for post in box.posts}) == 24


def test_a_lease_that_ran_out_passes_to_the_next_sender_for_good(database):
    add_events(database, 1)
    (first,) = claim_events(database, "ada", 9)
    assert claim_events(database, "ada", 9) == []
    make_due(database)
    (second,) = claim_events(database, "ada", 9)
    settle(database, [(first, Failure("late"))])
    assert second.event_id == first.event_id
    assert make_due(database) == [pytest.approx(30, abs=10)]


def test_a_silent_receiver_delays_no_other_owner(database):
    add_events(database, 4, "ada")
    with inbox(*["silence"] * 4) as silent, inbox() as healthy:
        owners = [receiver(silent.url, "ada", 60), receiver(healthy.url, "bo")]
        dispatcher = Dispatcher(database, owners)
        dispatcher.dispatch()
        wait_until(lambda: len(silent.posts) == 4)
        add_events(database, 9, "bo")
        dispatcher.dispatch()
        wait_until(lambda: len(healthy.taken) == 9, seconds=30)
    dispatcher.wait(30)
    assert {post.verified()["owner"] for post in healthy.posts} == {"bo"}


def test_a_stopping_api_sends_what_has_just_come_due(database):
    with inbox() as box:
        with Dispatcher(database, [receiver(box.url)]).running():
            add_events(database, 1)
        wait_until(lambda: box.taken and not read_backlog(database).events)


def test_a_refused_event_holds_up_no_other(database):
    add_events(database, 9)
    with inbox(500) as box:
        deliver_due(database, receiver(box.url))
    assert len(box.taken) >= 8


def test_events_without_an_address_wait_for_fourteen_days(database):
    add_events(database, 1, "removed")
    for days, left in ((13.9, 1), (14.1, 0)):
        with database.write() as transaction:
            created = transaction.now - timedelta(days=days)
            transaction.connection.execute(update(outbox).values(created_at=created))
        assert read_backlog(database).oldest_seconds == pytest.approx(days * 86400, abs=60)
        drop_expired(database)
        assert read_backlog(database).events == left


def test_a_urls_credentials_are_sent_and_never_logged(database, caplog):
    caplog.set_level(logging.INFO)
    add_events(database, 1)
    with inbox(500, is_open=False) as box:
        url = box.url.replace("//", "//hush:hush%40@") + "/hush?token=hush"
        deliver_due(database, receiver(url))
        box.open()
        for _ in range(2):
            make_due(database)
            deliver_due(database, receiver(url))
    (post,) = box.taken
    assert post.path == "/hook/hush?token=hush"
    assert base64.b64decode(post.headers["authorization"].removeprefix("Basic ")) == b"hush:hush@"
    assert "cannot be reached" in caplog.text
    assert "answered 500" in caplog.text
    assert "hush" not in caplog.text
