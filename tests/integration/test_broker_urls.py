"""The broker URLs that providers hand out: over TLS, through sentinels, and with parameters."""

import re
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import UTC, datetime

import pytest
import redis

from harness import servers
from harness.servers import HOST
from loadplan.errors import InvalidInputError
from loadplan.jobs.broker.priority_lanes import LANES
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.errors import BrokerUnavailableError
from loadplan.jobs.records import Message, TaskKey


def reach(url):
    with closing(Broker(url)) as broker:
        assert broker.oldest_message_times() == {}


@pytest.fixture(scope="module")
def tls(tmp_path_factory):
    """The port of a broker whose certificate names 127.0.0.1 alone, and the file of its CA."""
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    folder, port = tmp_path_factory.mktemp("tls"), servers.free_port()
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = ["-addext", f"subjectAltName=IP:{HOST}", "-out", certificate, "-keyout", key]
    subprocess.run([*command.split(), *files], check=True, capture_output=True)
    flags = ["--tls-port", str(port), "--tls-cert-file", certificate, "--tls-key-file", key]
    with ExitStack() as stack:
        try:
            stack.enter_context(
                servers.broker_server(folder, flags=[*flags, "--tls-auth-clients", "no"])
            )
        except AssertionError as refusal:
            if not re.search("Bad directive|Failed finding TLS support", str(refusal)):
                raise
            pytest.skip("needs a broker built with TLS, in LOADPLAN_TEST_REDIS_SERVER")
        yield port, certificate


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("rediss://127.0.0.1:{port}/0", "self.signed certificate"),
        ("redis://127.0.0.1:{port}/0?ssl=true", "self.signed certificate"),
        ("rediss://localhost:{port}/0?ssl_ca_certs={ca}", "Hostname mismatch"),
    ],
)
def test_an_unknown_or_misnamed_certificate_is_refused(tls, url, cause):
    with pytest.raises(BrokerUnavailableError, match=cause):
        reach(url.format(port=tls[0], ca=tls[1]))


@pytest.mark.parametrize(
    "url",
    [
        "rediss://127.0.0.1:{port}/0?ssl_ca_certs={ca}",
        "valkeys://127.0.0.1:{port}?ssl_ca_certs={ca}&ssl_cert_reqs=CERT_REQUIRED",
        "rediss://localhost:{port}/0?ssl_ca_certs={ca}&ssl_check_hostname=false",
        "rediss://localhost:{port}/0?ssl_cert_reqs=none",
    ],
)
def test_a_url_may_name_a_ca_or_opt_out(tls, url):
    reach(url.format(port=tls[0], ca=tls[1]))


@contextmanager
def frozen_server(takes_connections):
    """Gives a port that never answers. With its backlog full, it does not even connect."""
    with socket.create_server((HOST, 0), backlog=0) as listener, ExitStack() as others:
        with suppress(TimeoutError):
            while not takes_connections:
                others.enter_context(socket.create_connection(listener.getsockname(), 0.2))
        yield listener.getsockname()[1]


@pytest.mark.parametrize(
    ("read", "connect", "cause"),
    [(2.5, 1, "Timeout reading"), (1, 2.5, "Timeout connecting")],
    ids=["socket_timeout", "socket_connect_timeout"],
)
def test_timeouts_in_the_url_are_taken(read, connect, cause):
    with frozen_server(takes_connections=read > connect) as port:
        url = f"redis://{HOST}:{port}?socket_timeout={read}&socket_connect_timeout={connect}"
        with closing(Broker(url)) as broker:
            started = time.monotonic()
            with pytest.raises(BrokerUnavailableError, match=cause):
                broker.oldest_message_times()
            # The default is 2 s. A busy machine can only make the wait longer.
            assert time.monotonic() - started >= 2.5


def test_a_url_with_the_usual_parameters_reaches_the_broker(broker_url):
    reach(f"{broker_url}?socket_timeout=5&socket_connect_timeout=2.5&health_check_interval=30")


@pytest.mark.parametrize(
    ("url", "named"),
    [
        ("redis://:secret@127.0.0.1/0?colour=red", "'colour'"),
        ("redis://:secret@127.0.0.1/0?socket_timeout=soon", "socket_timeout .* 'soon'"),
        ("redis://:secret@127.0.0.1/0?master_name=main", "master_name .* sentinel://"),
        ("rediss://:secret@127.0.0.1/0?ssl_cert_reqs=maybe", "ssl_cert_reqs .* 'maybe'"),
        ("rediss://:secret@127.0.0.1/0?ssl_ca_certs=/no/ca.pem", "ssl_ca_certs .*/no/ca.pem"),
        ("rediss://:secret@127.0.0.1/0?ssl=false", "ssl=false"),
        ("redis://:secret@127.0.0.1:1,127.0.0.1:2/0", "one host"),
        ("redis+cluster://:secret@127.0.0.1", r"redis\+cluster://"),
        ("sentinel://:secret@127.0.0.1/0", "master_name"),
        ("redis://:1?secret=1@127.0.0.1/0", "password"),
    ],
)
def test_what_cannot_work_is_refused_by_name(url, named):
    with pytest.raises(InvalidInputError, match=f"^LOADPLAN_BROKER_URL: .*{named}") as refusal:
        Broker(url)
    assert "secret" not in str(refusal.value)


@contextmanager
def watched_pair(folder):
    """A primary, its replica, and a sentinel. Gives the sentinel's port and client."""
    primary, port = servers.free_port(), servers.free_port()
    (file := folder / "sentinel.conf").write_text(
        f"bind {HOST}\nport {port}\nrequirepass watchword\n"
        f"sentinel monitor main {HOST} {primary} 1\n"
    )
    command, log = [servers.broker_command(port)[0], file, "--sentinel"], folder / "sentinel.log"
    at_once = ["--repl-diskless-sync-delay", "0"]
    with (
        servers.broker_server(folder, primary, at_once),
        servers.broker_server(folder, flags=["--replicaof", HOST, str(primary), *at_once]),
        redis.Redis(HOST, primary) as first,
        redis.Redis(HOST, port, password="watchword", retry=None, protocol=2) as sentinel,
    ):
        servers.wait_until(lambda: first.info()["connected_slaves"])
        with servers.running(command, log) as process:
            servers.wait_for_start(process, log, lambda: sentinel.sentinel_slaves("main"))
            yield port, sentinel, first


def begin_failover(sentinel):
    with suppress(redis.ResponseError):  # Until it has heard from the replica.
        return sentinel.execute_command("SENTINEL", "FAILOVER", "main")
    return False


def test_messages_go_to_the_primary_that_the_sentinels_name(tmp_path):
    message = Message(TaskKey("job", 0), "label", LANES[0], datetime.now(UTC))
    with watched_pair(tmp_path) as (port, sentinel, first):
        hosts = f"{HOST}:{servers.free_port()},{HOST}:{port}"  # The first sentinel is down.
        url = f"sentinel://{hosts}/1?master_name=main&sentinel_password=watchword"
        reach(url.replace(",", ";sentinel://"))  # As Celery writes it.
        with closing(Broker(url)) as broker:
            assert broker.oldest_message_times() == {}
            old = sentinel.sentinel_get_master_addr_by_name("main")
            servers.wait_until(lambda: begin_failover(sentinel))
            servers.wait_until(lambda: sentinel.sentinel_master("main")["port"] != old[1])
            # The sentinel would do so itself, some seconds later.
            first.replicaof(*sentinel.sentinel_get_master_addr_by_name("main"))
            broker.publish([message])  # Finds a replica at the end of its connection.
            broker.publish([message])
            # It may read from the old primary, once that has caught up.
            assert servers.wait_until(broker.oldest_message_times) == {
                message.lane: message.published_at
            }
