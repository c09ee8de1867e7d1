import json
import re
import shutil
from pathlib import Path

import pytest

from tests.acceptance.commands import HIBHA, WORKED_EXAMPLE


def test_a_job_is_submitted_followed_saved_and_listed_by_its_id(remote):
    (job_id,) = remote("submit", WORKED_EXAMPLE, *HIBHA).out.splitlines()

    assert "Loaded 6 of 9 boxes" in remote("result", job_id, "--wait", "-o", "plan.json").out
    assert remote("result", job_id, "--json").json() == json.loads(Path("plan.json").read_text())
    assert remote("check", WORKED_EXAMPLE, "plan.json").code == 0
    assert re.search("Status +succeeded\nProgress +36 of 36", remote("status", job_id).out)
    assert re.search(f"{job_id} +The worked example +succeeded .* 100.00%", remote("jobs").out)
    job = remote("status", job_id, "--json").json()
    assert remote("jobs", "--limit=1", "--json").json() == [job]
    assert remote("jobs", "--status=failed").out == "No jobs.\n"


def test_json_is_the_job_or_after_waiting_the_plan(remote):
    job = remote("submit", WORKED_EXAMPLE, *HIBHA, "--json").json()
    plan = remote("submit", WORKED_EXAMPLE, *HIBHA, "--json", "--wait").json()

    assert job["name"] == "The worked example"
    assert plan["summary"]["utilisation"] == 1


def test_a_folder_gives_a_plan_a_file_and_its_saved_plans_are_not_submitted(remote):
    Path("orders").mkdir()
    Path("orders/a.txt").write_text("2 2 2\n1 1 1 8")
    shutil.copy(WORKED_EXAMPLE, "orders/b.json")

    for _ in range(2):
        plans = remote("submit", "orders", *HIBHA, "-o", "orders", "--json").json()
        assert [plan["summary"]["items_loaded"] for plan in plans] == [8, 6]
    assert json.loads(Path("orders/b.plan.json").read_text()) == plans[1]


def test_two_plans_never_share_a_file(remote):
    files = WORKED_EXAMPLE, WORKED_EXAMPLE.with_suffix(".txt")

    code, out, err = remote("submit", *files, "-o", "plans")

    assert (code, out) == (2, "")
    assert "would both be plans/worked-example.plan.json" in err


@pytest.mark.parametrize("command", ["status", "result"])
def test_an_unknown_id_is_explained(remote, command):
    code, _, err = remote(command, "nothing")

    assert code == 1
    assert "no job with the id 'nothing'" in err


def test_the_url_flag_wins_and_a_silent_server_is_explained(remote, dead_url):
    code, _, err = remote("jobs", "--url", dead_url)

    assert code == 1
    assert err.startswith(f"error: No answer from {dead_url}")
