"""A webhook receiver on loopback, which the published Standard Webhooks library guards."""

import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from standardwebhooks import Webhook

from harness.servers import HOST

SECRET = "whsec_b25seS1mb3ItdGVzdHMtb2YtbG9hZHBsYW4/Pj8+MTI="


@dataclass(frozen=True)
class Post:
    path: str
    headers: dict[str, str]
    body: bytes

    @property
    def id(self):
        return self.headers["webhook-id"]

    def verified(self):
        return Webhook(SECRET).verify(self.body, self.headers)


class Inbox(ThreadingHTTPServer):
    """Refuses connections until `open`. Gives each of `answers` once, and 204 after them.

    An answer is a status, a status with headers, "silence" or "trickle".
    """

    request_queue_size = 64

    def __init__(self, answers):
        super().__init__((HOST, 0), _Handler, bind_and_activate=False)
        self.server_bind()
        self.url = f"http://{HOST}:{self.server_port}/hook"
        self.answers = iter(answers)
        self.posts = []
        self.taken = []
        self.closing = threading.Event()
        self.thread = threading.Thread(target=self.serve_forever, args=[0.01])

    def open(self):
        self.server_activate()
        self.thread.start()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        post = Post(self.path, dict(self.headers), body)
        answer = next(self.server.answers, 204)
        self.server.posts.append(post)
        if answer == "silence":
            self.server.closing.wait()
        elif answer == "trickle":
            with suppress(ConnectionError):
                self.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
                while not self.server.closing.wait(0.02):
                    self.wfile.write(b"z")
        else:
            status, headers = answer if isinstance(answer, tuple) else (answer, {})
            if status == 204:
                self.server.taken.append(post)
            self.send_response(status)
            for name, value in headers.items():
                self.send_header(name, value)
            self.end_headers()

    def do_GET(self):
        self.do_POST()

    def log_message(self, *_):
        pass


@contextmanager
def inbox(*answers, is_open=True):
    with Inbox(answers) as server:
        if is_open:
            server.open()
        try:
            yield server
        finally:
            server.closing.set()
            if server.thread.is_alive():
                server.shutdown()
