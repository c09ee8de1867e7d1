"""The package, installed away from the checkout with only the dependencies that it declares."""

import json
import shutil
import sys
import sysconfig
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.acceptance.commands import CHECKOUT, HIBHA, WORKED_EXAMPLE, run_to_end

SITE_PACKAGES = Path(sysconfig.get_path("purelib"))


def succeed(*command, folder, **variables):
    done = run_to_end(*command, folder=folder, **variables)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def dependencies(requirements, extras=("",)):
    for requirement in map(Requirement, requirements or ()):
        marker = requirement.marker
        if marker is None or any(marker.evaluate({"extra": extra}) for extra in extras):
            yield requirement.name
            yield from dependencies(metadata.requires(requirement.name), ("", *requirement.extras))


def install(target, folder):
    """Gives the command. Dependencies are linked, not fetched, so no network is needed."""
    venv.create(folder, symlinks=True)
    pip = (folder / "bin" / "python", "-m", "pip", "install", "--no-index", "--no-deps")
    flags = ("--no-build-isolation", "--ignore-installed", "--no-cache-dir", "--no-compile")
    succeed(*pip, *flags, target, folder=folder, PYTHONPATH=str(SITE_PACKAGES))
    (site_packages,) = folder.glob("lib/*/site-packages")
    (installed,) = metadata.distributions(name="loadplan", path=[str(site_packages)])
    files = (
        file for name in set(dependencies(installed.requires)) for file in metadata.files(name)
    )
    for entry in {file.parts[0] for file in files} - {"..", "__pycache__"}:
        (site_packages / entry).symlink_to(SITE_PACKAGES / entry)
    return folder / "bin" / "loadplan"


def boxes_loaded_by(*command, folder):
    shutil.copy(WORKED_EXAMPLE, folder / "order.json")
    plan = succeed(*command, "order.json", *HIBHA, "--json", folder=folder)
    return json.loads(plan)["summary"]["items_loaded"]


def files_to_ship(source):
    return {
        "loadplan/" + file.relative_to(source).as_posix().removeprefix("loadplan/")
        for package in ("loadplan", "api", "worker", "migrations")
        for file in (source / package).rglob("*.*")
    }


@pytest.fixture
def source(tmp_path):
    """A copy of the checkout without what git ignores, since a build writes into its source."""
    ignored = (line.rstrip("/") for line in (CHECKOUT / ".gitignore").read_text().split())
    copy = tmp_path / "source"
    return shutil.copytree(CHECKOUT, copy, ignore=shutil.ignore_patterns(".git", *ignored))


@pytest.mark.thorough
def test_the_wheel_is_whole_and_runs_in_a_project_with_its_own_api_and_worker(source, tmp_path):
    succeed(sys.executable, "-m", "build", "--wheel", "--no-isolation", folder=source)
    (wheel,) = source.glob("dist/*.whl")
    project = tmp_path / "project"
    for module in ("api/__init__", "worker/__init__", "migrations/__init__", "flowerconfig"):
        file = project / f"{module}.py"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(f"raise SystemExit('{module} belongs to another project')")

    with zipfile.ZipFile(wheel) as archive:
        shipped = {name for name in archive.namelist() if name.startswith("loadplan/")}
    assert shipped == files_to_ship(source)
    command = install(wheel, tmp_path / "venv")
    assert boxes_loaded_by(command, "run", "--workers=1", folder=project) == 6


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_an_install_from_a_git_url_is_whole_and_packs(source, tmp_path):
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid")
    for step in ("init", "add .", "commit --no-gpg-sign --no-verify --message=All"):
        succeed(*git, *step.split(), folder=source)

    command = install(f"git+{source.as_uri()}", tmp_path / "venv")
    (installed,) = tmp_path.glob("venv/lib/*/site-packages")
    assert [name for name in files_to_ship(source) if not (installed / name).exists()] == []
    shutil.rmtree(source)

    assert boxes_loaded_by(command, "pack", folder=tmp_path) == 6
