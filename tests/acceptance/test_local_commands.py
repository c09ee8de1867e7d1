import io
import json
import re
import sys
from pathlib import Path

import pytest

from loadplan import Request
from tests.acceptance.commands import CHECKOUT, EXAMPLES, HIBHA, WORKED_EXAMPLE, run_to_end

COMMANDS = (
    "run serve pack fit check convert presets submit status result jobs api worker flower migrate"
    " cancel retry delete accept library"
)


@pytest.mark.parametrize("command", COMMANDS.split())
def test_a_command_is_listed_and_it_and_its_flags_are_documented(cli, monkeypatch, command):
    monkeypatch.setattr("typer.rich_utils.MAX_WIDTH", 200)
    manual = (CHECKOUT / "docs" / "commands.md").read_text()
    flags = set(re.findall(r"--[a-z-]+", cli(command, "--help").out))

    assert f" {command} " in cli("--help").out
    assert f"`loadplan {command}" in manual
    assert "--help" in flags
    assert flags <= set(re.findall(r"--[a-z-]+", manual))


def test_the_module_is_the_command(tmp_path):
    done = run_to_end(sys.executable, "-m", "loadplan", "--version", folder=tmp_path)

    assert re.fullmatch(r"loadplan \d+\.\d+\S*\n", done.stdout)


def test_pack_sums_up_the_plan(cli):
    code, out, err = cli("pack", WORKED_EXAMPLE, *HIBHA)

    assert code == 0
    assert "Loaded 6 of 9 boxes in 1 container, 100.00% full" in out
    assert re.search(r"C +no space left +3", out)
    assert re.search(r"hibha +36 +838,656 mm³ +0 mm³", out)
    assert "36/36" in err


def test_an_algorithm_is_scored_by_all_of_its_containers(cli):
    Path("cubes.txt").write_text("2 2 2\n1 1 1 12")

    out = cli("pack", "cubes.txt", *HIBHA, "--container=2x2x2").out

    assert re.search(r"hibha .* 12 mm³ +4 mm³ +75.00%", out)


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.*")), ids=lambda path: path.name)
def test_every_example_gives_a_plan_that_is_printed_saved_and_sound(cli, example):
    flags = ["--container=40hc"] if example.stem == "packing-list" else []
    plan = cli("pack", example, *flags, *HIBHA, "--json", "-o", "new/plan.json").json()

    assert plan["summary"]["items_loaded"] > 0
    assert json.loads(Path("new/plan.json").read_text()) == plan
    verdict = cli("check", example, "new/plan.json", *flags, "--json").json()
    assert verdict == {"sound": True, "violations": []}


def test_check_lists_what_a_plan_breaks_and_exits_with_1(cli):
    plan = cli("pack", WORKED_EXAMPLE, *HIBHA, "--json").json()
    placements = plan["containers"][0]["placements"]
    placements[1] = placements[0]
    Path("plan.json").write_text(json.dumps(plan))

    code, out, _ = cli("check", WORKED_EXAMPLE, "plan.json")

    assert code == 1
    assert re.search("container 1: .*overlap", out)


def test_review_completes_bare_placements_and_saves_only_a_sound_plan(cli):
    [container] = cli("pack", WORKED_EXAMPLE, *HIBHA, "--json").json()["containers"]
    placements = container["placements"][::-1]
    for name, boxes in {"good": placements, "bad": [*placements[1:], placements[1]]}.items():
        layout = {"containers": [{"id": container["id"], "placements": boxes}]}
        Path(f"{name}.json").write_text(json.dumps(layout))

    assert cli("review", WORKED_EXAMPLE, "good.json", "-o", "plan.json").code == 0
    assert cli("check", WORKED_EXAMPLE, "plan.json").code == 0
    assert cli("review", WORKED_EXAMPLE, "good.json", "--json").json()["sound"]
    code, out, _ = cli("review", WORKED_EXAMPLE, "bad.json", "-o", "bad.html")
    assert (code, Path("bad.html").exists()) == (1, False)
    assert re.search("container 1: .*overlap", out)


def test_convert_prints_a_request_that_converts_to_itself(cli):
    flags = ("--container=1x2x3m", "--container=50x50x50", "--length-unit=cm", "--min-support=0")
    request = cli("convert", EXAMPLES / "worked-example.txt", *flags).json()
    Path("request.json").write_text(json.dumps(request))

    assert [container["height"] for container in request["containers"]] == [300, 50]
    assert (request["units"]["length"], request["options"]["min_support"]) == ("cm", 0)
    assert cli("convert", "request.json").json() == request


def test_the_arrangement_flag_replaces_the_files_and_only_when_given(cli):
    def arrangement(file, *flags):
        return Request.parse(cli("convert", file, *flags).json()).options.arrangement

    Path("compact.json").write_text(cli("convert", WORKED_EXAMPLE, "--arrangement=Compact").out)

    assert arrangement("compact.json") == "compact"
    assert arrangement("compact.json", "--arrangement=stable") == "stable"


def test_a_dash_reads_standard_input(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"2 2 2\n1 1 1 9")))

    assert cli("pack", "-", *HIBHA, "--json").json()["summary"]["items_loaded"] == 8


def test_names_are_shown_as_text_and_never_obeyed(cli):
    request = json.loads(WORKED_EXAMPLE.read_text()) | {"name": "\x1b[2J"}
    request["items"][2]["id"] = "[/red]:smile:\n"
    Path("[bold].json").write_text(json.dumps(request))

    _, out, err = cli("pack", "[bold].json", *HIBHA)

    assert "\x1b" not in out
    assert r"\x1b[2J" in out
    assert r"[/red]:smile:\n" in out
    assert "[bold].json" in err


def test_migrate_creates_the_database_and_may_be_repeated(cli, monkeypatch):
    monkeypatch.setenv("LOADPLAN_DATABASE_URL", "sqlite:///jobs.db")

    assert [cli("migrate").code, cli("migrate").code] == [0, 0]
    assert b"CREATE TABLE jobs" in Path("jobs.db").read_bytes()


@pytest.mark.parametrize("command", ["migrate", "worker", "api --port=0", "flower --port=0"])
def test_a_role_without_its_settings_says_which_to_set(cli, command):
    code, _, err = cli(*command.split())

    assert code == 1
    assert re.search("LOADPLAN_(DATABASE|BROKER)_URL is not set", err)


def test_each_listed_preset_can_be_named_as_the_container(cli):
    table = cli("presets").out
    names = [preset["name"] for preset in cli("presets", "--json").json()["presets"]]
    flags = [f"--container={name.upper()}" for name in names]

    containers = cli("convert", WORKED_EXAMPLE, *flags).json()["containers"]

    assert [container["id"] for container in containers] == names
    assert all(name in table for name in names)
    assert re.search("40hc .* 12032x2350x2697 mm +26,620 kg +2338x2585 mm", table)
    assert re.search("eur-pallet .* 1,500 kg +144 mm +25 kg", table)
    assert re.search("eu-semi .* trailer-13.6m-curtain .* 11,500 / 24,000 kg +40,000 kg", table)
    assert 'did you mean "40hc"?' in cli("convert", WORKED_EXAMPLE, "--container=40hq").err


def test_the_summary_groups_equal_containers_and_shows_the_bound_and_the_axles(cli):
    cube = {"length": 2, "width": 2, "height": 2}
    axles = {"front": {"x": 0, "max_load": 9}, "rear": {"x": 4, "max_load": 9}}
    request = {
        "containers": [cube | {"id": "van", "cost": 50, "axles": axles}],
        "items": [cube | {"quantity": 30, "weight": 8}],
    }
    Path("cubes.json").write_text(json.dumps(request))

    out = cli("pack", "cubes.json").out

    assert "The lower bound on cost is 1,500, and is met" in out
    assert re.search(r"1-30 +van +1 +100.00% +8 +2 of 2 +1 / 1 / 1 +6 / 2", out)


def test_the_summary_claims_no_proof_for_a_plan_that_leaves_boxes_behind(cli):
    cube = {"length": 2, "width": 2, "height": 2}
    request = {"containers": [cube | {"quantity": 1}], "items": [cube | {"quantity": 2}]}
    Path("cubes.json").write_text(json.dumps(request))

    out = cli("pack", "cubes.json", "-o", "plan.json").out

    assert json.loads(Path("plan.json").read_text())["summary"]["meets_lower_bound"]
    assert "The lower bound on cost is 1 for the loaded boxes only" in out
    assert "is met" not in out


def test_the_template_converts_and_is_never_replaced(cli):
    cli("template", "--length-unit=mm")
    request = cli("convert", "packing-list.xlsx", "--container=20ft").json()

    assert (request["units"]["length"], request["items"][0]["length"]) == ("mm", 600)
    assert "must not exist yet" in cli("template").err


def test_an_order_is_read_with_its_item_master(cli):
    master = f"--item-master={EXAMPLES / 'orders' / 'item-master.csv'}"
    result = cli("convert", EXAMPLES / "orders" / "order.csv", master, "--container=20ft")

    assert [(item["id"], item["quantity"]) for item in result.json()["items"]] == [
        ("00310", 80),
        ("00417", 63),
        ("00952", 6),
    ]
    assert '"00417" (250 at 4 a box: 63)' in result.err
