import pytest


@pytest.fixture(params=["hibha", "laff", "blocks"])
def options(request):
    """A test that takes this runs once for each algorithm."""
    return {"algorithm": request.param, "effort": 500}
