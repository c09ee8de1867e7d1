"""Posts events to one address, signed as the Standard Webhooks specification says."""

import asyncio
import base64
import hmac
import re
import ssl
import time
from collections.abc import Sequence
from functools import cache

import httpx

from loadplan.jobs.lifecycle.outbox import ATTEMPT_SECONDS, Attempt, Failure
from loadplan.webhook_settings import Webhook

_SECONDS = re.compile("[0-9]{1,9}")


class Receiver:
    """An owner's address. `seconds` limits an attempt as a whole, however its answer trickles."""

    def __init__(self, webhook: Webhook, key: bytes, seconds: float = ATTEMPT_SECONDS) -> None:
        self.owner = webhook.owner
        self._webhook = webhook
        self._key = key
        self._seconds = seconds
        self._tls = _tls_context()

    async def post(self, attempts: Sequence[Attempt]) -> list[Failure | None]:
        """Makes the attempts at the same time. Gives None for each that the receiver took."""
        # httpx's client would log the URL, whose path may be a credential, and would read the
        # body of the answer. The bare transport also follows no redirect and keeps no cookie.
        async with httpx.AsyncHTTPTransport(verify=self._tls) as transport:
            return await asyncio.gather(*(self._post(transport, attempt) for attempt in attempts))

    async def _post(self, transport: httpx.AsyncHTTPTransport, attempt: Attempt) -> Failure | None:
        try:
            request = httpx.Request(
                "POST", self._webhook.url, headers=self._headers(attempt), content=attempt.body
            )
            async with asyncio.timeout(self._seconds):
                answer = await transport.handle_async_request(request)
                await answer.aclose()
        except TimeoutError:
            return Failure(f"it did not answer within {self._seconds:g} s")
        except httpx.ConnectError as error:
            return Failure(f"it cannot be reached: {error}")
        except Exception as error:
            # The text of any other error may quote the URL, or an answer that echoes it.
            return Failure(f"the exchange failed with {type(error).__name__}")
        if answer.is_success:
            return None
        asked = _SECONDS.fullmatch(answer.headers.get("Retry-After", ""))
        return Failure(f"it answered {answer.status_code}", int(asked[0]) if asked else 0)

    def _headers(self, attempt: Attempt) -> dict[str, str]:
        timestamp = str(int(time.time()))
        signed = f"{attempt.event_id}.{timestamp}.".encode() + attempt.body
        headers = {
            "content-type": "application/json",
            "user-agent": "loadplan",
            "webhook-id": attempt.event_id,
            "webhook-timestamp": timestamp,
            "webhook-signature": f"v1,{_base64(hmac.digest(self._key, signed, 'sha256'))}",
        }
        if login := self._webhook.login:
            headers["authorization"] = f"Basic {_base64(login.encode())}"
        return headers


@cache
def _tls_context() -> ssl.SSLContext:
    """Returns one context for all receivers, because loading the certificates is slow."""
    return httpx.create_ssl_context()


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
