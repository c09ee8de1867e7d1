"""The crew's link through the API."""

from functools import partial

from tests.integration.revisions.desk import (
    COST,
    OTHER_KEY,
    bearer,
    together,
)


class TestLink:
    def test_a_job_and_its_revisions_share_one_link_until_it_is_withdrawn(self, desk):
        job = desk.planned("a")
        assert desk.api.get(f"/v1/jobs/{job}/link").status_code == 404
        (url,) = {each.json()["url"] for each in together(*[partial(desk.do, job, "link")] * 3)}
        revision = desk.revised(job, "ab")
        link = desk.api.post(f"/v1/jobs/{revision}/link", headers={"X-Forwarded-Prefix": "/lp"})
        assert link.json()["url"] == url.replace("/crew#", "/lp/crew#")
        crew = bearer(url.partition("#")[2])
        assert desk.api.get("/v1/crew", headers=crew).json()["revision"] == revision

        desk.api.delete(f"/v1/jobs/{job}/link")

        assert desk.crew(job) != crew
        assert desk.api.get("/v1/crew", headers=crew).status_code == 401

    def test_it_gives_the_plan_without_any_cost(self, desk):
        job = desk.revised(desk.planned("a"), "ab")
        answer = desk.api.get("/v1/crew", headers=desk.crew(job))
        assert str(COST) in desk.api.get(f"/v1/jobs/{job}/plan").text
        assert not any(word in answer.text for word in (str(COST), "lower_bound"))
        assert '"cost"' not in answer.text
        assert answer.json()["plan"]["containers"] == desk.get(job, "/plan")["containers"]
        assert answer.headers["Cache-Control"] == "no-store"

    def test_it_opens_no_other_route_or_job_and_is_in_no_log(self, desk, server_folder):
        job, other = desk.planned("a"), desk.planned("a")
        crew, opened = desk.crew(job), set()
        paths = desk.api.get("/openapi.json").json()["paths"]
        for path, operations in (paths | {"/v1/jobs/{id}/presentation": {"get": {}}}).items():
            for method in operations:
                if desk.api.request(method, path.format(id=job), headers=crew).status_code != 401:
                    opened.add(path)
        assert opened == {"/v1/crew", "/v1/crew/on_board", "/healthz", "/readyz", "/v1/server"}

        tick = partial(desk.api.put, "/v1/crew/on_board", headers=crew)
        assert tick(json={"revision": other, "containers": [1]}).status_code == 409
        assert tick(json={"revision": job, "containers": [1]}).is_success
        assert desk.get(other, "/on_board") == {"containers": [0]}
        log = (server_folder / "api.log").read_text()
        assert "PUT /v1/crew/on_board 200" in log
        assert desk.get(job, "/link")["secret"] not in log

    def test_another_owner_finds_none_of_these_routes(self, desk):
        job = desk.revised(desk.planned("a"), "ab")
        routes = "POST revisions, GET revisions, GET changes, GET on_board, PUT on_board"
        for route in f"{routes}, POST link, GET link, DELETE link".split(", "):
            method, name = route.split()
            answer = desk.api.request(method, f"/v1/jobs/{job}/{name}", headers=bearer(OTHER_KEY))
            assert answer.status_code == 404, route


def test_a_phone_counts_as_the_planner_does_or_is_told_how_many_changes_it_missed(desk):
    first = desk.planned("abc")
    second = desk.revised(first, "bac")
    third = desk.revised(second, "acb")

    def since(job_id):
        address = f"/v1/crew/presentation?since={job_id}"
        answer = desk.api.get(address, headers=desk.crew(third)).json()
        return answer["revisions_since"], answer["changes"]["moved"]

    assert (
        since(second) == (1, desk.get(third, "/changes")["moved"]) == (1, dict.fromkeys("abc", 1))
    )
    assert since(first) == (2, {"b": 1, "c": 1})
