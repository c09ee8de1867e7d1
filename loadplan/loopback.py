"""What protects a server that asks for no key or password: only this machine may use it."""

from ipaddress import ip_address
from urllib.parse import urlsplit

from loadplan.errors import Fault


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def foreign_header(host: str | None, origin: str | None) -> Fault | None:
    """Tells a request that another site's page made through a browser on this machine.

    Such a page either names its origin, or has pointed its own host name at loopback.
    """
    if host is not None and not _names_loopback(host):
        return Fault("Host", f"must be localhost or a loopback address, got {host[:100]!r}")
    if origin is not None and origin.lower() != f"http://{host}".lower():
        return Fault("Origin", f"must be this server's own, got {origin[:100]!r}")
    return None


def _names_loopback(host: str) -> bool:
    try:
        return is_loopback(urlsplit(f"//{host}").hostname or "")
    except ValueError:
        return False
