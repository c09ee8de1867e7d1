"""The name by which a reviewed plan is known. Reading it here loads no compiled code."""

MANUAL = "manual"
"""The `algorithm` of a plan that a person made or changed."""
