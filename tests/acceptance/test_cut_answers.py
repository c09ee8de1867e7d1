"""The client, when an answer breaks off half way."""

import io
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from zipfile import ZipFile

import pytest

from harness.servers import HOST
from loadplan import Client, ServiceError
from loadplan.client import BatchHandle

FRAMINGS = {
    "length": lambda body: (f"Content-Length: {len(body)}\r\n", body),
    "chunks": lambda body: (
        "Transfer-Encoding: chunked\r\n",
        b"%x\r\n%b\r\n0\r\n\r\n" % (len(body), body),
    ),
    "none": lambda body: ("", body),  # As through a proxy that speaks HTTP/1.0.
}


def zipped():
    content = io.BytesIO()
    with ZipFile(content, "w") as archive:
        archive.writestr("plan.json", "{}")
    return content.getvalue()


@contextmanager
def answering(body, media_type, framing, shares):
    """Gives the address of a server that sends each of these shares of the body, and hangs up."""
    header, framed = FRAMINGS[framing](body)
    head = f"HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Type: {media_type}\r\n{header}\r\n"

    def serve():
        for share in shares:
            with listener.accept()[0] as connection:
                connection.recv(65536)
                connection.sendall(head.encode() + framed[: int(len(framed) * share)])

    with socket.create_server((HOST, 0)) as listener, ThreadPoolExecutor() as background:
        listener.settimeout(10)
        serving = background.submit(serve)
        yield f"http://{HOST}:{listener.getsockname()[1]}"
        serving.result()


@pytest.mark.parametrize("framing", FRAMINGS)
def test_a_call_is_repeated(framing):
    with answering(b'{"jobs": [], "next": null}', "application/json", framing, (0.5, 1)) as url:
        assert list(Client(url).jobs()) == []


@pytest.mark.parametrize("framing", FRAMINGS)
def test_a_download_fails_clearly_or_is_repeated_and_leaves_no_half(framing, tmp_path):
    target = tmp_path / "plans.zip"

    def download(url, seconds):
        BatchHandle(Client(url, retry_seconds=seconds)._connection, "b", ()).save_plans(target)

    with answering(zipped(), "application/zip", framing, (0.5, 0.9, 1)) as url:
        with pytest.raises(ServiceError, match="was cut short"):
            download(url, 0)
        assert list(tmp_path.iterdir()) == []
        download(url, 10)

    assert ZipFile(target).read("plan.json") == b"{}"
