"""An import is one transaction, whatever happens beside it."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import pytest

from loadplan.errors import InvalidInputError
from loadplan.jobs.db.database import Database
from loadplan.jobs.library import OwnedLibrary, importing, rows
from loadplan.jobs.library.importing import import_articles
from loadplan.model.library import MAX_ENTRIES, Kind
from loadplan.model.library_import import parse_articles

# Imports 30 articles by ten, and kills itself when the database has taken 20.
KILLED = """
import os, signal, sys
from sqlalchemy import Engine, event
from loadplan.jobs.db.database import Database
from loadplan.jobs.library import OwnedLibrary, importing, rows
from loadplan.model.library_import import parse_articles

rows._ROWS_AT_ONCE, writes = 10, []

@event.listens_for(Engine, "after_cursor_execute")
def die_half_way(connection, cursor, statement, *_):
    writes.append("INSERT INTO library_entries" in statement)
    if sum(writes) == 2:
        os.kill(os.getpid(), signal.SIGKILL)

articles = [{"id": f"{n:02}", "length": 9, "width": 1, "height": 1} for n in range(30)]
library = OwnedLibrary(Database(sys.argv[1]), "depot")
importing.import_articles(library, parse_articles(articles, ()), ())
"""


def articles(count, length):
    sizes = {"length": length, "width": 1, "height": 1}
    return parse_articles([{"id": f"{number:02}"} | sizes for number in range(count)], ())


def lengths(library):
    return [entry["length"] for entry in library.search(Kind.ITEMS, limit=100).entries]


@pytest.fixture
def library(database, monkeypatch):
    monkeypatch.setattr(rows, "_ROWS_AT_ONCE", 10)
    return OwnedLibrary(database, "depot")


def test_an_import_that_is_killed_half_way_changes_nothing(library, database_url):
    import_articles(library, articles(15, length=1), ())

    killed = subprocess.run([sys.executable, "-c", KILLED, database_url], check=False)

    assert killed.returncode == -signal.SIGKILL
    assert lengths(library) == [1] * 15
    outcome = import_articles(library, articles(30, length=9), ())
    assert (outcome.added, outcome.changed) == (15, 15)


@pytest.mark.parametrize("tries_without_lock", [1, 3])
def test_imports_at_once_follow_each_other(library, database_url, monkeypatch, tries_without_lock):
    monkeypatch.setattr(importing, "_TRIES_WITHOUT_LOCK", tries_without_lock)
    together = Barrier(3)

    def run(length):
        with closing(Database(database_url)) as own:  # As another API process has.
            together.wait()
            return length, import_articles(OwnedLibrary(own, "depot"), articles(50, length), ())

    with ThreadPoolExecutor(3) as pool:
        outcomes = dict(pool.map(run, (1, 2, 3)))

    counts = sorted((each.added, each.changed) for each in outcomes.values())
    assert counts == [(0, 50), (0, 50), (50, 0)]
    replaced = {change.fields["length"][0] for each in outcomes.values() for change in each.changes}
    (last,) = outcomes.keys() - replaced
    assert lengths(library) == [last] * 50
    assert len(library.find(Kind.ITEMS, [f"{number:02}" for number in range(60)])) == 50


def test_a_full_library_takes_changes_but_no_more_entries(library, monkeypatch):
    monkeypatch.setitem(MAX_ENTRIES, Kind.ITEMS, 2)
    import_articles(library, articles(2, length=1), ())
    first, _, third = larger = articles(3, length=2)
    with pytest.raises(InvalidInputError, match="at most 2 items, got 3"):
        import_articles(library, larger, ())
    with pytest.raises(InvalidInputError, match="at most 2 items, got 3"):
        library.save(Kind.ITEMS, third)
    library.save(Kind.ITEMS, first)
    assert lengths(library) == [2, 1]
