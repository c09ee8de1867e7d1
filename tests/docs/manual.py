"""The manual's pages, and the examples in them."""

import re
from typing import NamedTuple

from tests.acceptance.commands import CHECKOUT

PAGES = ["README.md", *sorted(f"docs/{page.name}" for page in CHECKOUT.glob("docs/*.md"))]
# Their commands are for a developer's checkout, so only their links and paths are tested.
CONTRIBUTOR_PAGES = [
    "CHANGELOG.md",
    "CONTRIBUTING.md",
    *sorted(f"docs/contributing/{page.name}" for page in CHECKOUT.glob("docs/contributing/*.md")),
]

_FENCED = re.compile(
    r"^(?P<excuse><!-- not run: [^\n]+ -->\n)?```(?P<language>\w*)\n(?P<code>.*?)^```$",
    re.MULTILINE | re.DOTALL,
)


class Example(NamedTuple):
    language: str
    code: str


def examples(page):
    """All but those under a comment `<!-- not run: REASON -->`."""
    blocks = _FENCED.finditer((CHECKOUT / page).read_text())
    return [Example(block["language"], block["code"]) for block in blocks if not block["excuse"]]


def code_in(page, language):
    return "".join(example.code for example in examples(page) if example.language == language)


def prose(page):
    return _FENCED.sub("", (CHECKOUT / page).read_text())
