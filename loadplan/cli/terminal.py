"""Results go to standard output, all else to standard error, and users' text stays text."""

import re
import sys
from collections.abc import Sequence

# Control characters, marks that reorder a line, and the stand-ins for undecodable bytes.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """The text with everything that a terminal would obey written as an escape."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def encodable(text: str) -> str:
    """The text with what standard output cannot encode written as an escape."""
    encoding = sys.stdout.encoding
    return text.encode(encoding, "backslashreplace").decode(encoding)


def show(line: str = "") -> None:
    print(encodable(printable(line)), flush=True)


def show_json(document: bytes) -> None:
    sys.stdout.buffer.write(document + b"\n")
    sys.stdout.buffer.flush()


def show_documents(documents: Sequence[bytes], alone: bool) -> None:
    show_json(documents[0] if alone else b"[" + b",".join(documents) + b"]")


def tell(line: str) -> None:
    print(printable(line), file=sys.stderr, flush=True)


def complain(headline: str, *details: str) -> None:
    tell(f"error: {headline}")
    for line in details:
        tell(f"  {line}")
