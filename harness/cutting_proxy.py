"""A proxy on loopback that breaks connections to a test's own server, as a bad network does."""

import re
import socket
import struct
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from socketserver import StreamRequestHandler, ThreadingTCPServer
from threading import Event, Semaphore, Thread

from harness.servers import HOST

PIECES = 4


@dataclass(frozen=True)
class Cut:
    request: str
    """A pattern that is searched for in the request's first line."""
    how: str
    """`close`, `reset` or `stall`; `drip` sends the body in pieces, each when it is released."""
    after: str
    """`nothing`, so that the server never hears of it; `headers`; or `half` of the body."""


class _Relay(StreamRequestHandler):
    """Takes one request a connection, so that every cut is the client's to deal with."""

    def handle(self):
        with suppress(OSError):
            lines = list(iter(lambda: self.rfile.readline().rstrip(), b""))
            if lines:
                self._relay(lines)

    def _relay(self, lines):
        cut = self.server.rule
        if cut and not re.search(cut.request, lines[0].decode()):
            cut = None
        if cut and cut.after == "nothing":
            return self._break(cut)
        head, body = self._ask_server(lines)
        self.wfile.write(head)
        if cut is None:
            self.wfile.write(body)
        elif cut.how == "drip":
            for piece in range(PIECES):
                self.server.has_cut.set()
                self.server.pieces.acquire()
                start, end = (len(body) * each // PIECES for each in (piece, piece + 1))
                self.wfile.write(body[start:end])
        else:
            self.wfile.write(body[: len(body) // 2] if cut.after == "half" else b"")
            self._break(cut)
        return None

    def _ask_server(self, lines):
        # As by nginx's default, an answer of unknown length then ends where its connection does.
        first = lines[0].replace(b"HTTP/1.1", b"HTTP/1.0")
        headers = [line for line in lines[1:] if not line.lower().startswith(b"connection:")]
        head = b"\r\n".join([first, *headers, b"Connection: close", b"", b""])
        length = re.search(rb"(?im)^content-length: (\d+)", head)
        with socket.create_connection((HOST, self.server.target_port)) as server:
            server.sendall(head + self.rfile.read(int(length[1]) if length else 0))
            with server.makefile("rb") as answer:
                head, gap, body = answer.read().partition(b"\r\n\r\n")
        return head + gap, body

    def _break(self, cut):
        self.server.has_cut.set()
        if cut.how == "stall":
            self.rfile.read()  # Until the client gives up.
        elif cut.how == "reset":
            self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            self.connection.close()


class CuttingProxy(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 64

    def __init__(self, target_port):
        super().__init__((HOST, 0), _Relay)
        self.target_port = target_port
        self.url = f"http://{HOST}:{self.server_address[1]}"
        self.rule = None
        self.has_cut = Event()
        self.pieces = Semaphore(0)

    def cut(self, request, how, after="half"):
        """Breaks every such request until `mend`. The arguments are those of `Cut`."""
        self.has_cut.clear()
        self.rule = Cut(request, how, after)

    def mend(self):
        """Serves new connections again. Those that have stalled stay so."""
        self.rule = None


@contextmanager
def cutting_proxy(target_port):
    with CuttingProxy(target_port) as proxy:
        Thread(target=proxy.serve_forever, args=(0.05,)).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()
