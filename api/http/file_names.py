"""Names of downloads, and of the files within one, made from the names that users gave."""

import re
from urllib.parse import quote as escape

_LONGEST_STEM = 50  # Even at four bytes a character, every file system takes the name.


def safe_stem(name: str | None, fallback: str, flags: int = re.UNICODE) -> str:
    """Keeps only the words of the name, so there is no path, quote or start of a formula."""
    return "-".join(re.findall(r"\w+", name or "", flags))[:_LONGEST_STEM] or fallback


def file_name_parameters(name: str | None, fallback: str, ending: str) -> str:
    """The `filename` parameters of `Content-Disposition`, in ASCII and in UTF-8."""
    plain = f"{safe_stem(name, fallback, re.ASCII)}.{ending}"
    whole = escape(f"{safe_stem(name, fallback)}.{ending}")
    return f"filename=\"{plain}\"; filename*=UTF-8''{whole}"
