"""`GET /v1/presets`: the containers, pallets and vehicles known by name."""

from fastapi import APIRouter

from loadplan.model.presets import presets_document

from ..openapi.description import responses
from ..schemas import PresetList

_PRESETS = PresetList.parse(presets_document())

router = APIRouter(tags=["presets"])


@router.get(
    "/v1/presets",
    summary="List the presets",
    responses=responses("All of them.", _PRESETS.to_dict()),
)
async def list_presets() -> PresetList:
    """These are typical figures, and carriers differ. Fields written beside a preset win."""
    return _PRESETS
