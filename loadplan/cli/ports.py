"""Reserves the ports that servers will listen on."""

import errno
import socket

from loadplan.errors import InvalidInputError, LoadplanError

_LOOPBACK_FOR = {"": "127.0.0.1", "0.0.0.0": "127.0.0.1", "::": "::1"}


class PortReservation:
    """Holds a port until its server starts, so that a port in use gives a clear error early."""

    def __init__(self, host: str, port: int, flag: str) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            self._socket = socket.create_server((host, port), family=family)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise LoadplanError(
                    f"Port {port} on {host} is already in use, perhaps by another loadplan. "
                    f"Stop that program, or choose another port with {flag}."
                ) from None
            if error.errno == errno.EACCES:
                rule = f"must be a port that this user may open, got {port}"
                raise InvalidInputError.at(flag, rule) from None
            rule = f'must be an address of this machine, got "{host}"'
            raise InvalidInputError.at("--host", rule) from None
        self.host = host
        self.port: int = self._socket.getsockname()[1]

    @property
    def url(self) -> str:
        """The address at which this machine reaches the server."""
        host = _LOOPBACK_FOR.get(self.host, self.host)
        return f"http://[{host}]:{self.port}" if ":" in host else f"http://{host}:{self.port}"

    def close(self) -> None:
        self._socket.close()
