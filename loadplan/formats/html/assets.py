"""The files that a page needs to show a plan."""

from importlib.metadata import distribution
from pathlib import Path

STATIC = Path(__file__).with_name("static")
VIEW_SCRIPT = STATIC / "plan-view.js"
VIEW_STYLE = STATIC / "plan-view.css"
# Only the bundle is used, so Plotly's Python is never imported.
PLOTLY_BUNDLE = Path(str(distribution("plotly").locate_file("plotly/package_data/plotly.min.js")))
