"""Names of downloads, and of the files within one, made from the names that users gave."""

import re
from urllib.parse import quote as escape

from loadplan.model.file_names import safe_stem


def file_name_parameters(name: str | None, fallback: str, ending: str) -> str:
    """The `filename` parameters of `Content-Disposition`, in ASCII and in UTF-8."""
    plain = f"{safe_stem(name, fallback, re.ASCII)}.{ending}"
    whole = escape(f"{safe_stem(name, fallback)}.{ending}")
    return f"filename=\"{plain}\"; filename*=UTF-8''{whole}"
