"""Names the plan files in a folder: after the input file or, if that is split, the shipment."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from loadplan.cli.input_files import Source
from loadplan.cli.terminal import tell
from loadplan.model.document import quote
from loadplan.model.file_names import safe_stem

_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")  # Windows keeps these names for itself.


def plan_stems(sources: Sequence[Source]) -> dict[Source, str]:
    """Shipments whose names some file system would take for the same get ~2, ~3 and so on."""
    stems = {
        source: safe_stem(source.shipment, "shipment") if source.shipment else source.stem
        for source in sources
    }
    shipments = [source for source in sources if source.shipment]
    uses = Counter[str]()
    # A name that is safe as it stands has the first claim.
    for source in sorted(shipments, key=lambda each: stems[each] != each.shipment):
        key = unicodedata.normalize("NFKC", stems[source]).upper().casefold()
        uses[key] += 1
        if uses[key] > 1 or _DEVICE.fullmatch(key):
            stems[source] += f"~{uses[key]}"
            tell(f"The plan of {quote(source.shipment)} is named {stems[source]}.")
    return stems
