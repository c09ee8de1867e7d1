"""Printing. Results go to standard output and messages to standard error, always escaped."""

import re
import sys
from collections.abc import Sequence

# Control characters, marks that reorder a line, and the stand-ins for undecodable bytes.
_UNPRINTABLE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """Escapes the control characters that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def encodable(text: str) -> str:
    """Escapes the characters that standard output cannot encode."""
    encoding = sys.stdout.encoding
    return text.encode(encoding, "backslashreplace").decode(encoding)


def show(line: str = "") -> None:
    """Prints a line of the result on standard output."""
    print(encodable(printable(line)), flush=True)


def show_json(document: bytes) -> None:
    sys.stdout.buffer.write(document + b"\n")
    sys.stdout.buffer.flush()


def show_documents(documents: Sequence[bytes], alone: bool) -> None:
    """Prints the JSON documents as a list or, if `alone`, the only one by itself."""
    show_json(documents[0] if alone else b"[" + b",".join(documents) + b"]")


def tell(line: str) -> None:
    """Prints a message on standard error."""
    print(printable(line), file=sys.stderr, flush=True)


def complain(headline: str, *details: str) -> None:
    """Prints an error on standard error."""
    tell(f"error: {headline}")
    for line in details:
        tell(f"  {line}")
