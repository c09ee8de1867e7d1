"""Each owner's saved articles, containers and pallets."""

from loadplan.jobs.library.owned import OwnedLibrary

__all__ = ["OwnedLibrary"]
