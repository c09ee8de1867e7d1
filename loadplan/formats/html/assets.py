"""The files that a page needs to show a plan."""

import json
import re
from pathlib import Path

STATIC = Path(__file__).with_name("static")

_IMPORTED = re.compile(r'(?<= from ")(\.[^"]+\.js)(?=";$)', re.MULTILINE)


def inline_script(entry: Path) -> str:
    """One script that holds an ES module and all that it imports, and runs them in a browser."""
    positions: dict[Path, int] = {}
    modules: list[list[str | int]] = []

    def add(path: Path) -> int:
        if path not in positions:
            # The text between the imported paths, and in place of each the position of its module.
            parts = enumerate(_IMPORTED.split(path.read_text(encoding="utf-8")))
            modules.append([add((path.parent / p).resolve()) if n % 2 else p for n, p in parts])
            positions[path] = len(modules) - 1
        return positions[path]

    add(entry)
    loader = (STATIC / "inline-modules.js").read_text(encoding="utf-8").replace("export ", "")
    return f"{loader}runModules({without_markup(json.dumps(modules))});"


def without_markup(json_text: str) -> str:
    """Without a "<", no text can end a script element or start a comment in it."""
    return json_text.replace("<", "\\u003c")
