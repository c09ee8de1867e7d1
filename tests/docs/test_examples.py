"""Runs the manual's examples. Those of the library are run by tests/acceptance/test_client.py."""

import json
import os
import re
import shutil

import httpx
import pytest

import loadplan
from harness.servers import LOADPLAN, POSTGRES_BIN, whole_stack
from loadplan.migrations.main import upgrade
from tests.acceptance.commands import CHECKOUT, EXAMPLES, run_to_end
from tests.docs.manual import PAGES, code_in, examples, prose

# The fixture is the server, the path is set already, and `make test` is what runs this.
ALREADY_DONE = re.compile(r"^(loadplan serve|source \.venv/bin/activate|make test)\b.*", re.M)

# Any failure ends the script, an HTTP error included. `make` uses the loadplan under test.
# Searches are cut short, as the examples promise no particular plan.
PREAMBLE = f"""
set -euo pipefail
curl() {{ command curl --fail-with-body --noproxy '*' "$@"; }}
loadplan() {{
    case $1 in
        fit | pack | run | submit) command loadplan "$@" --time-limit=0.3 ;;
        *) command loadplan "$@" ;;
    esac
}}
make() {{ MAKEFLAGS= command make --old-file=.venv/has-loadplan BIN='{LOADPLAN.parent}' "$@"; }}
"""


@pytest.fixture(scope="module")
def data_dir(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    upgrade(f"sqlite:///{folder}/loadplan.db")
    return folder


@pytest.fixture(scope="module")
def server(data_dir):
    with whole_stack(data_dir, f"sqlite:///{data_dir}/loadplan.db", concurrency=1) as stack:
        yield stack


@pytest.fixture
def checkout(tmp_path):
    """What the examples use of the checkout, with the search of `make demo` cut short."""
    shutil.copy(CHECKOUT / "Makefile", tmp_path)
    warehouse = shutil.copytree(EXAMPLES, tmp_path / "examples") / "warehouse.json"
    request = json.loads(warehouse.read_text())
    warehouse.write_text(json.dumps(request | {"options": {"time_limit": 0.3}}))
    return tmp_path


def aimed_at(server, script):
    ours = {"http://127.0.0.1:8000": "API", "http://127.0.0.1:5555": "Flower"}
    return re.sub(r"https?://[\w.:-]+", lambda url: origin(server, ours[url[0]]), script)


def origin(server, role):
    return str(getattr(server, role.lower()).base_url).rstrip("/")


def with_its_marks(page):
    is_slow = page in ("docs/commands.md", "docs/pallets.md")
    return pytest.param(page, marks=[pytest.mark.thorough] * is_slow)


@pytest.mark.parametrize("page", [with_its_marks(page) for page in PAGES if code_in(page, "sh")])
def test_a_pages_shell_examples_run_in_order(page, server, data_dir, checkout, request):
    script = aimed_at(server, ALREADY_DONE.sub("", code_in(page, "sh")))
    for tool in ("curl", "jq", "make", "sqlite3"):
        if f"{tool} " in script and not shutil.which(tool):
            pytest.skip(f"needs {tool}")
    variables = {
        # pg_dump must be as new as the server.
        "PATH": os.pathsep.join(map(str, [LOADPLAN.parent, POSTGRES_BIN, os.environ["PATH"]])),
        "LOADPLAN_URL": origin(server, "API"),
        "LOADPLAN_DATA_DIR": str(data_dir),
    }
    if "$LOADPLAN_DATABASE_URL" in script:
        variables["LOADPLAN_DATABASE_URL"] = request.getfixturevalue("create_postgres_database")()
        upgrade(variables["LOADPLAN_DATABASE_URL"])

    done = run_to_end("bash", "-c", PREAMBLE + script, folder=checkout, **variables)

    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("page", ["docs/groupage.md", "docs/requests.md", "docs/road.md"])
def test_the_example_request_is_loaded_whole(page):
    request = json.loads(code_in(page, "json"))

    boxes = sum(item["quantity"] for item in request["items"])
    assert loadplan.pack(request).summary.items_loaded == boxes


def test_the_example_of_groups_takes_a_container_for_each():
    assert loadplan.pack(json.loads(code_in("docs/rules.md", "json"))).summary.containers == 2


def test_the_examples_of_a_start_and_a_review_print_what_they_say(capsys):
    code = code_in("docs/changing.md", "python")

    exec(code, {})

    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*  # (.*)", code)


def test_the_example_error_is_what_the_api_answers(server):
    request = {
        "containers": [{"preset": "20ft"}],
        "items": [{"length": 0, "width": 1, "height": 1}],
    }

    answer = httpx.post(f"{origin(server, 'API')}/v1/jobs", json=request, trust_env=False)

    assert answer.json() == json.loads(code_in("docs/api.md", "json"))


def test_the_api_page_names_every_route(server):
    routes = httpx.get(f"{origin(server, 'API')}/openapi.json", trust_env=False).json()["paths"]
    named = re.sub(r"\{\w+\}", "{id}", " ".join(routes)).split()
    page = prose("docs/api.md")

    # The plan's other formats are named by their last part.
    assert [route for route in named if re.sub(r".*/(?=plan\.)", "", route) not in page] == []


def test_the_classic_example_is_read_with_its_height_second(tmp_path):
    (tmp_path / "order.txt").write_text(code_in("docs/files.md", "text"))

    request = json.loads(run_to_end(LOADPLAN, "convert", "order.txt", folder=tmp_path).stdout)

    assert request["containers"][0]["height"] == 96
    assert [item["id"] for item in request["items"]] == ["A", "B"]


def test_no_example_escapes_the_tests():
    others = {(page, each.language) for page in PAGES for each in examples(page)}

    assert {(page, language) for page, language in others if language != "sh"} == {
        ("docs/api.md", "json"),
        ("docs/architecture.md", "text"),  # A diagram.
        ("docs/changing.md", "python"),
        ("docs/files.md", "text"),
        ("docs/groupage.md", "json"),
        ("docs/library.md", "python"),
        ("docs/requests.md", "json"),
        ("docs/road.md", "json"),
        ("docs/rules.md", "json"),
    }
