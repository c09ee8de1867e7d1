"""The shipped nginx configuration, with loadplan under a sub-path."""

import os
import shutil
from pathlib import Path

import httpx
import pytest
from playwright.sync_api import expect

from harness import servers
from harness.loads import worked_example
from loadplan import Client

LOCATION = Path(__file__).parents[2] / "deploy" / "nginx.conf"
FOLDERS = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@pytest.fixture(scope="module")
def site(site, tmp_path_factory):
    nginx = shutil.which("nginx", path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))
    if nginx is None:
        pytest.skip("needs nginx")
    folder, address = tmp_path_factory.mktemp("nginx"), f"{servers.HOST}:{servers.free_port()}"
    api = httpx.URL(site.address("API")).netloc.decode()
    (file := folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; events {} http { access_log off;"
        + "".join(f"{name}_temp_path {name};" for name in FOLDERS)
        + f"server {{ listen {address}; location / {{ return 404; }}\n"
        + LOCATION.read_text().replace("127.0.0.1:8000", api)
        + "}}"
    )
    url, log = f"http://{address}/loadplan", folder / "nginx.log"
    with servers.running([nginx, "-p", folder, "-c", file, "-e", "stderr"], log) as process:
        servers.wait_for_start(process, log, lambda: httpx.get(url, trust_env=False))
        yield url


def test_a_large_body_passes_and_its_location_leads_to_the_job(site):
    with httpx.Client(trust_env=False, timeout=60) as http:
        request = http.build_request("POST", f"{site}/v1/jobs", json=worked_example())
        body, headers = request.content + b" " * 2**21, {"Content-Type": "application/json"}
        answer = http.post(request.url, content=body, headers=headers)
        assert http.get(answer.url.join(answer.headers["Location"])).status_code == 200


def test_the_pages_stay_under_the_sub_path(site, page):
    with Client(site) as client:
        batch = client.submit_batch([worked_example() | {"name": "crates"}])
        batch.wait(60)
    page.goto(f"{site}/batches/{batch.id}")
    page.get_by_role("link", name="crates").click()
    expect(page.locator(".plan-view")).to_be_visible()
    page.get_by_role("link", name="Jobs").click()
    expect(page.get_by_role("link", name="Jobs")).to_have_attribute("aria-current", "page")
    page.get_by_role("link", name="API").click()
    expect(page.locator(".servers select")).to_have_value("/loadplan")
