import re

import pytest

from tests.acceptance.commands import CHECKOUT
from tests.docs.manual import CONTRIBUTOR_PAGES, PAGES, prose


def relative_links(page):
    return [link for link in re.findall(r"\]\(([^)\s]+)\)", prose(page)) if "://" not in link]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def resolves(link, page):
    path, _, anchor = link.partition("#")
    target = (CHECKOUT / page).parent / path if path else CHECKOUT / page
    return target.exists() and (not anchor or anchor in anchors(target))


@pytest.mark.parametrize("page", PAGES + CONTRIBUTOR_PAGES)
def test_every_relative_link_leads_to_a_file_and_its_heading(page):
    assert [link for link in relative_links(page) if not resolves(link, page)] == []


def test_the_readme_links_to_every_page():
    assert set(PAGES) - set(relative_links("README.md")) == {"README.md"}


@pytest.mark.parametrize("page", [*CONTRIBUTOR_PAGES, "docs/architecture.md"])
def test_every_source_file_that_is_named_exists(page):
    folders = "loadplan", "api", "worker", "migrations", "tests", "benchmarks", "harness"
    files = [f"/{path}" for folder in folders for path in (CHECKOUT / folder).rglob("*.py")]
    named = re.findall(r"`([\w/]+\.py)`", prose(page))
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []
