import json
import subprocess
import sys

import pytest

from loadplan.logs import without_secrets

PROGRAM = """
import logging
from loadplan.logs import job_context, start_logging

start_logging("worker", ["a-long-secret"])
with job_context("abc"):
    try:
        raise OSError("redis://:pw@host refused a-long-secret")
    except OSError:
        logging.exception("two\\nlines with %s", "a-long-secret")
logging.info("afterwards")
"""


def test_a_record_is_one_line_of_json_with_its_job_and_without_secrets():
    log = subprocess.run([sys.executable, "-c", PROGRAM], capture_output=True, text=True).stderr
    failure, afterwards = map(json.loads, log.splitlines())
    assert failure["job_id"] == "abc"
    assert failure["message"] == "two\nlines with ***"
    assert failure["exception"].endswith("OSError: redis://:***@host refused ***")
    assert "job_id" not in afterwards


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("at postgresql://me:p@s/s@db/name now", "at postgresql://me:***@db/name now"),
        ("postgresql://db/name?password=pw&user=me", "postgresql://db/name?password=***&user=me"),
        ("redis://host:6379/0 as me@host", "redis://host:6379/0 as me@host"),
    ],
)
def test_only_the_password_of_a_url_is_masked(text, shown):
    assert without_secrets(text) == shown
