"""Parts of file names, made from the names that users gave."""

import re
import unicodedata

_LONGEST_STEM = 50  # Even at four bytes a character, every file system takes the name.


def safe_stem(name: str | None, fallback: str, flags: int = re.UNICODE) -> str:
    """Keeps only the words of the name, so there is no path, quote or start of a formula."""
    name = name or ""
    # Scripts such as Thai write vowels as marks, which are no word characters.
    marks = "".join({each for each in name if unicodedata.category(each).startswith("M")})
    words = re.findall(rf"\w[\w{'' if flags & re.ASCII else marks}]*", name, flags)
    return "-".join(words)[:_LONGEST_STEM] or fallback
