"""Reads `LOADPLAN_WEBHOOKS` and `LOADPLAN_WEBHOOK_SECRET`. No message shows a part of either."""

import base64
import re
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import unquote, urlsplit

SECRET_RULE = (
    "must be whsec_ and 24 to 64 random bytes in base64. "
    "Make one with: echo whsec_$(openssl rand -base64 32)"
)

_KEY_BYTES = range(24, 64 + 1)  # As the Standard Webhooks specification says.
_SECRET_PREFIX = "whsec_"
_ENTRY = re.compile(r"(?:([^\s:=]+)=)?(https?://[!-~]+)")


@dataclass(frozen=True)
class Webhook:
    """Where an owner's events go. The owner is empty for a server without keys."""

    owner: str
    url: str = field(repr=False)

    @property
    def login(self) -> str | None:
        """The URL's `user:password`, decoded."""
        parts = urlsplit(self.url)
        if parts.username is None:
            return None
        return unquote(f"{parts.username}:{parts.password or ''}")


def parse_webhooks(text: str) -> tuple[Webhook, ...]:
    """Reads `owner=URL,...`, or one URL. Raises ValueError, which names an entry by position."""
    entries = text.split(",")
    webhooks: dict[str, Webhook] = {}
    for position, entry in enumerate(entries, start=1):
        match = _ENTRY.fullmatch(entry.strip())
        if match is None or not _names_a_server(match[2]):
            raise ValueError(
                f"entry {position} must be owner=URL, with an http:// or https:// URL in ASCII. "
                "Percent-encode its password, and any comma or space"
            )
        owner = match[1] or ""
        if not owner and len(entries) > 1:
            raise ValueError(f"entry {position} must be owner=URL, since it is not the only one")
        if owner in webhooks:
            raise ValueError(f"entry {position} must not repeat the owner of an earlier one")
        webhooks[owner] = Webhook(owner, match[2])
    return tuple(webhooks.values())


def parse_secret(text: str) -> bytes:
    """Returns the signing key. Like the receivers' libraries, it needs no prefix or padding."""
    digits = text.strip().removeprefix(_SECRET_PREFIX).rstrip("=")
    with suppress(ValueError):
        key = base64.b64decode(digits + "=" * (-len(digits) % 4), validate=True)
        if len(key) in _KEY_BYTES:
            return key
    raise ValueError(SECRET_RULE)


def _names_a_server(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
