"""Bad input exits with 2, names its place, and stores nothing."""

import json
from pathlib import Path

import pytest

from harness.servers import LOADPLAN
from loadplan.model.limits import MAX_BODY_BYTES
from tests.acceptance.commands import WORKED_EXAMPLE, run_to_end

BOX = {"length": 1, "width": 1, "height": 1}


def load(*items, container=BOX):
    return json.dumps({"containers": [container], "items": items})


BAD_FILES = {
    "zero": (load(BOX | {"length": 0}), "items[0].length: "),
    "negative": (load(BOX, container=BOX | {"width": -1}), "containers[0].width: "),
    "missing": (load({"length": 1, "width": 1}), "items[0].height: is required"),
    "text": (load(BOX | {"width": "wide"}), 'items[0].width: must be a number, got "wide"'),
    "nan": (load(BOX | {"height": float("nan")}), "items[0].height: must be a finite"),
    "infinite": (load(BOX | {"height": float("inf")}), "items[0].height: must be a finite"),
    "duplicate": (load(BOX | {"id": "A"}, BOX | {"id": "A"}), "items[1].id: must be unique"),
    "malformed": ('{"items": ]', "line 1, column 11: is not valid JSON"),
    "boxes": (load(*[BOX | {"quantity": 300_000}] * 2), "items: each quantity added up"),
    "lines": (load(*[BOX] * 10_001), "items: must have at most 10,000 lines"),
    "bytes": (load(BOX).ljust(MAX_BODY_BYTES + 1), "must be at most 20 MB"),
    "classic": ("9 9 9\n1. 1, 0, 1, 1", "line 2, width: "),
}


@pytest.mark.parametrize("kind", BAD_FILES)
def test_every_command_names_the_fault_and_no_job_is_stored(remote, kind):
    content, fault = BAD_FILES[kind]
    Path("bad").write_text(content)
    newest_job = remote("jobs", "--limit=1").out

    for command in (
        ("pack", "bad"),
        ("convert", "bad"),
        ("check", "bad", WORKED_EXAMPLE),
        ("run", WORKED_EXAMPLE, "bad", "--data-dir=data"),
        ("submit", WORKED_EXAMPLE, "bad"),
    ):
        code, out, err = remote(*command)
        assert (code, out) == (2, ""), command
        assert err.startswith(f"error: bad: {fault}"), command

    assert remote("jobs", "--limit=1").out == newest_job
    assert not Path("data").exists()


def test_the_process_prints_every_fault_of_every_file_and_nothing_else(tmp_path):
    (tmp_path / "a.json").write_text(load({"length": 1}))

    done = run_to_end(LOADPLAN, "run", "a.json", "b.json", folder=tmp_path)

    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.splitlines() == [
        "error: a.json: items[0].width: is required",
        "error: a.json: items[0].height: is required",
        "error: b.json: cannot be read: No such file or directory",
    ]


@pytest.mark.parametrize(
    "flag",
    [
        "--min-support=1.5",
        "--min-support=nan",
        "--time-limit=0",
        "--iterations-per-task=0",
        "--algorithm=magic",
        "--arrangement=tidy",
        "--container=big",
        "--output=plan.pdf",
        "--output=order.json",
        "--output=order.json/plan.json",
    ],
)
def test_a_wrong_flag_is_named_and_the_input_is_left_alone(cli, flag):
    Path("order.json").write_text(load(BOX))

    code, out, err = cli("pack", "order.json", flag)

    assert (code, out) == (2, "")
    assert flag.partition("=")[0] in err
    assert Path("order.json").read_text() == load(BOX)


def test_check_names_the_fault_in_a_plan(cli):
    Path("plan.json").write_text("{}")

    code, _, err = cli("check", WORKED_EXAMPLE, "plan.json")

    assert code == 2
    assert "plan.json: summary: is required" in err


def test_a_wrong_setting_is_named(cli, monkeypatch):
    monkeypatch.setenv("LOADPLAN_LEASE_SECONDS", "soon")

    code, _, err = cli("run", WORKED_EXAMPLE)

    assert code == 2
    assert err.splitlines()[-1].startswith("error: LOADPLAN_LEASE_SECONDS: must be")
