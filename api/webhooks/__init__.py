"""Delivers the outbox. The APIs do it, since a worker forks and must hold no open socket."""
