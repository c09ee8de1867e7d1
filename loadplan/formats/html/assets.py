"""The files that a page needs to show a plan."""

from pathlib import Path

STATIC = Path(__file__).with_name("static")
# Each needs those before it. api/web/jobs/plan.js has the same list.
_VIEW_NAMES = (
    "elements advice pallets obstacles groups leftovers steps spare-room "
    "scene-camera scene-colours scene-solids scene-raster scene-marks scene-gestures plan-scene "
    "scene-subjects scene-words scene-legend scene-slider securing-list step-panel "
    "plan-viewer plan-view"
)
VIEW_SCRIPTS = tuple(STATIC / f"{name}.js" for name in _VIEW_NAMES.split())
VIEW_STYLE = STATIC / "plan-view.css"
