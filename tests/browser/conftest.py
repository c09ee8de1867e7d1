"""Headless Chromium, watched for errors and for requests that leave the page's origin."""

import shutil
from dataclasses import dataclass
from functools import cache, partial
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
# With one renderer for all tabs, a test finds the scripts compiled by the test before it.
FLAGS = ["--disable-gpu", "--renderer-process-limit=1"]

expect.set_options(timeout=PATIENCE_MS)


# Playwright keeps an event loop running, which a longer scope would leave to other tests.
@pytest.fixture(scope="package")
def browser():
    program = next(filter(None, map(shutil.which, PROGRAMS)), None)
    if program is None:
        pytest.skip("needs `chromium-headless-shell` or `chromium` on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield browser
        browser.close()


@pytest.fixture
def refusals():
    """The HTTP statuses that a test provokes, or "offline". Chromium logs each as an error."""
    return set()


@pytest.fixture
def locale():
    return "en-GB"


def new_context(browser, locale):
    context = browser.new_context(viewport={"width": 1280, "height": 900}, locale=locale)
    context.set_default_timeout(PATIENCE_MS)
    return context


@pytest.fixture(scope="package")
def blank_tab(browser):
    """Gives a locale's tab that stays open, and so keeps its context's renderer alive."""
    return cache(lambda locale: new_context(browser, locale).new_page())


@pytest.fixture
def requested():
    """The URLs that the test's tabs ask for."""
    return []


@pytest.fixture
def context(browser, blank_tab, locale, requested, request):
    """Shared, as a new one is slow. Each test still gets new tabs and empty storage."""

    def note(asked):
        requested.append(urlsplit(asked.url))

    if request.node.get_closest_marker("own_context"):
        with new_context(browser, locale) as context:
            context.on("request", note)
            yield context
        return
    blank = blank_tab(locale)
    context = blank.context
    context.on("request", note)
    yield context
    for tab in set(context.pages) - {blank}:
        tab.close()
    context.remove_listener("request", note)
    context.clear_permissions()
    context.set_offline(False)
    session = context.new_cdp_session(blank)
    for origin in origins_of(requested):
        session.send("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "all"})
    session.detach()


def origins_of(urls):
    return {f"{url.scheme}://{url.netloc}" for url in urls if url.scheme not in ("data", "blob")}


@pytest.fixture
def page(context, requested, refusals):
    page = context.new_page()
    errors = []
    page.on("console", lambda line: errors.append(line.text) if line.type == "error" else None)
    page.on("pageerror", lambda error: errors.append(str(error)))
    yield page
    page.close()
    provoked = tuple(
        "Failed to load resource: net::ERR_"
        if status == "offline"
        else f"Failed to load resource: the server responded with a status of {status}"
        for status in refusals
    )
    assert [error for error in errors if not error.startswith(provoked)] == []
    assert len(origins_of(requested)) <= 1, origins_of(requested)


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
