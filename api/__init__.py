"""The HTTP API: thin routes over ``loadplan.jobs``."""
