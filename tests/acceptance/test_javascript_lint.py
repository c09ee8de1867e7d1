"""`make lint-js` must fail on mistakes that a browser reports only when a user meets them."""

import shutil

import pytest

from tests.acceptance.commands import CHECKOUT, run_to_end

pytestmark = pytest.mark.skipif(
    not (shutil.which("make") and (CHECKOUT / ".venv/bin/deno").exists()),
    reason="needs make, and the lint tools in .venv",
)


def lint(script):
    # The tools are in use, so make must not install them again.
    flags = ("--old-file=.venv/has-tools", f"JAVASCRIPT={script}")
    return run_to_end("make", "lint-js", *flags, folder=CHECKOUT, NO_COLOR="1")


# The first of the two tools that finds a mistake ends the run, so each has a script of its own.
MISTAKES = (
    {"const unused = title;": "no-unused-vars", "document.hidden == title;": "eqeqeq"},
    {
        "documnet.append(title);": "Cannot find name 'documnet'",
        "import { absent } from './words.js'; absent(title);": "no exported member 'absent'",
    },
)


def test_mistakes_fail_a_script_that_passed(tmp_path):
    sound = "import { title } from './words.js';\ndocument.title = title;\n"
    (tmp_path / "words.js").write_text("export const title = 'Plan';\n")
    script = tmp_path / "page.js"
    script.write_text(sound)
    assert lint(script).returncode == 0

    for complaints in MISTAKES:
        script.write_text(sound + "\n".join(complaints))
        done = lint(script)

        assert done.returncode != 0
        assert [each for each in complaints.values() if each not in done.stderr] == []
