"""Headless Chromium, watched for errors and for requests that leave the page's origin."""

import shutil
from dataclasses import dataclass
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from harness import servers
from loadplan.formats.html.assets import STATIC
from loadplan.migrations.main import upgrade

PATIENCE_MS = 60_000
# The headless shell has the same engine and no window, which takes most of the time of a new page.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")

expect.set_options(timeout=PATIENCE_MS)


# Playwright keeps an event loop running, which a longer scope would leave to other tests.
@pytest.fixture(scope="package")
def browser():
    program = next(filter(None, map(shutil.which, PROGRAMS)), None)
    if program is None:
        pytest.skip("needs `chromium-headless-shell` or `chromium` on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])
        yield browser
        browser.close()


@pytest.fixture
def refusals():
    """The HTTP statuses that a test provokes, or "offline". Chromium logs each as an error."""
    return set()


@pytest.fixture
def locale():
    return "en-GB"


@pytest.fixture
def page(browser, refusals, locale):
    context = browser.new_context(viewport={"width": 1280, "height": 900}, locale=locale)
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    errors, urls = [], []
    page.on("console", lambda line: errors.append(line.text) if line.type == "error" else None)
    page.on("pageerror", lambda error: errors.append(str(error)))
    context.on("request", lambda request: urls.append(urlsplit(request.url)))
    yield page
    context.close()
    provoked = tuple(
        "Failed to load resource: net::ERR_"
        if status == "offline"
        else f"Failed to load resource: the server responded with a status of {status}"
        for status in refusals
    )
    assert [error for error in errors if not error.startswith(provoked)] == []
    origins = {(url.scheme, url.netloc) for url in urls if url.scheme not in ("data", "blob")}
    assert len(origins) <= 1, origins


@dataclass(frozen=True)
class Site:
    stack: servers.Stack
    log: Path
    """The API's."""

    def address(self, name):
        """What `loadplan serve` prints after "Page", "API" or "Flower"."""
        api, flower = self.stack.api.base_url, self.stack.flower.base_url
        return {"Page": f"{api}/", "API": str(api), "Flower": str(flower)}[name]


@pytest.fixture(scope="package")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    upgrade(url := f"sqlite:///{folder}/loadplan.db")
    with servers.whole_stack(folder, url, concurrency=1) as stack:
        yield Site(stack, folder / "api.log")


@pytest.fixture
def modules(page):
    """A page that can import the view's modules, without the time that a whole stack takes."""
    files = partial(SimpleHTTPRequestHandler, directory=STATIC)
    with ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        Thread(target=server.serve_forever).start()
        try:
            body = '<link rel="icon" href="data:,"><link rel="stylesheet" href="plan-view.css">'
            page.route("**/empty", lambda route: route.fulfill(content_type="text/html", body=body))
            page.goto(f"http://127.0.0.1:{server.server_port}/empty")
            yield page
        finally:
            server.shutdown()


@pytest.fixture
def home(page, site):
    page.goto(site.address("Page"))
    return page


@pytest.fixture
def api(site):
    with servers.http_client(site.address("API")) as client:
        yield client
