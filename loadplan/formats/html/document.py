"""plan.html: the view and the plan in one file, which needs no network."""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from html import escape
from string import Template

from loadplan.formats.html.assets import STATIC, inline_script, without_markup
from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.model.plan import Plan
from loadplan.model.request import Request


def write_html(request: Request, plan: Plan) -> bytes:
    page = Template((STATIC / "plan.html").read_text(encoding="utf-8")).substitute(
        policy=security_policy(),
        title=escape(request.name or "Load plan"),
        style=_style(),
        data=without_markup(write_presentation(request, plan).decode()),
        script=_script(),
    )
    return page.encode()


@cache
def security_policy() -> str:
    """Lets the file run its own script and style, and fetch nothing.

    Only a script that already runs can make a blob address, so markup cannot bring one in.
    """
    return (
        f"default-src 'none'; script-src {_digest(_script())} blob:; "
        f"style-src {_digest(_style())}; img-src data:; base-uri 'none'; form-action 'none'"
    )


@cache
def _script() -> str:
    return inline_script(STATIC / "plan-file.js")


@cache
def _style() -> str:
    return "".join(path.read_text(encoding="utf-8") for path in sorted(STATIC.glob("*.css")))


def _digest(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
