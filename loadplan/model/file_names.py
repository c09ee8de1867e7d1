"""Parts of file names, made from the names that users gave."""

import re

_LONGEST_STEM = 50  # Even at four bytes a character, every file system takes the name.


def safe_stem(name: str | None, fallback: str, flags: int = re.UNICODE) -> str:
    """Keeps only the words of the name, so there is no path, quote or start of a formula."""
    return "-".join(re.findall(r"\w+", name or "", flags))[:_LONGEST_STEM] or fallback
