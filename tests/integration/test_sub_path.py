"""What the API tells a client whose proxy serves it under a sub-path."""

import re
from urllib.parse import urljoin

import pytest

from harness.loads import faults_of, worked_example

PROXIED = {"X-Forwarded-Prefix": "/tools/loadplan"}


def test_locations_and_the_description_name_the_sub_path(api):
    for path, body in (
        ("/v1/jobs", worked_example()),
        ("/v1/batches", {"jobs": [worked_example()]}),
    ):
        answer = api.post(path, json=body, headers=PROXIED)
        assert answer.headers["Location"] == f"/tools/loadplan{path}/{answer.json()['id']}"
    assert api.get("/jobs/", headers=PROXIED).next_request.url.path == "/tools/loadplan/jobs"
    assert api.get("/openapi.json", headers=PROXIED).json()["servers"] == [
        {"url": "/tools/loadplan"}
    ]
    assert "servers" not in api.get("/openapi.json").json()


@pytest.mark.parametrize("page", ["/", "/jobs", "/jobs/1", "/batches/1", "/docs"])
def test_a_page_links_only_within_the_sub_path(api, page):
    links = re.findall(r'(?:href|src)="(.*?)"', api.get(page).text)
    assert links
    for link in links:
        before, _, path = urljoin(f"/sub{page}", link).partition("/sub")
        assert before == ""
        assert api.get(path).status_code == 200


def test_a_prefix_that_is_no_path_is_refused(api):
    answer = api.get("/healthz", headers={"X-Forwarded-Prefix": "//loadplan"})
    assert "X-Forwarded-Prefix" in faults_of(answer, 400)
