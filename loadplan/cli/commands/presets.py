"""The command that lists the containers, pallets and vehicles known by name."""

import json
from collections import defaultdict
from collections.abc import Iterable

from loadplan.cli.flags import AsJson
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import show, show_json
from loadplan.model.presets import PRESETS, Preset, presets_document
from loadplan.model.vehicle_presets import VEHICLE_PRESETS, VehiclePreset


def presets(as_json: AsJson = False) -> None:
    if as_json:
        show_json(json.dumps(presets_document()).encode())
        return
    headers = ("Preset", "Is", "Inside", "Payload", "Door", "Header", "Deck", "Tare")
    show_table(headers, (_row(name, preset) for name, preset in PRESETS.items()), 2)
    show()
    show("Header: within this distance of the door, nothing stands higher than the door.")
    for name, preset in PRESETS.items():
        if arches := preset.arches:
            unit = preset.units.length
            show(
                f"{name}: a wheel arch of {arches.length}x{arches.width}x{arches.height} {unit} "
                f"stands at each side wall, {arches.from_door} {unit} from the door."
            )
    show("A pallet's height and payload are its load's. With --pallet, deck and tare are added.")
    _show_outlines()
    _show_road()
    show("These are typical figures, and carriers differ. Fields written beside a preset win.")


def _show_outlines() -> None:
    cages = ", ".join(name for name, preset in PRESETS.items() if preset.is_cage)
    show(f"{cages}: it has walls, and takes its whole height however full it is.")
    show()
    gauges = (
        (name, *(f"{reach} {preset.units.length}" for reach in preset.out_of_gauge))
        for name, preset in PRESETS.items()
        if preset.out_of_gauge
    )
    show_table(("Out of gauge", "Past each side", "Above"), gauges, 1)
    show()
    show("These are estimates. Give the carrier's, as in 40fr,out_of_gauge_width=30cm.")
    show()
    contours = (
        (name, f"{' '.join(f'({y}, {z})' for y, z in preset.contour)} {preset.units.length}")
        for name, preset in PRESETS.items()
        if preset.contour
    )
    show_table(("Contour", "Corners of the cross-section, as (across, up)"), contours, 2)


def _show_road() -> None:
    show()
    headers = ("Vehicle", "Is", "Assumed by", "Axles, empty", "Axles, at most", "Gross")
    show_table(headers, (_vehicle_row(*entry) for entry in VEHICLE_PRESETS.items()), 3)
    show()
    show("An assumed vehicle's limits are an aim. As in trailer-13.6m,vehicle=eu-semi, a rule.")
    show("A sea container's payload is that of its plate. A road may allow much less.")
    floors = defaultdict[str, list[str]](list)
    for name, preset in PRESETS.items():
        if preset.max_line_load:
            floors[f"{preset.max_line_load:,} {preset.units.weight}"].append(name)
    for load, names in floors.items():
        show(f"A metre of floor bears {load} in {', '.join(names)}.")


def _vehicle_row(name: str, vehicle: VehiclePreset) -> tuple[str, ...]:
    def weights(figures: Iterable[int]) -> str:
        return f"{' / '.join(f'{figure:,}' for figure in figures)} {vehicle.units.weight}"

    users = ", ".join(each for each, preset in PRESETS.items() if preset.vehicle == name)
    empty = weights(axle.empty for axle in vehicle.axles)
    most = weights(axle.max_total for axle in vehicle.axles)
    return name, vehicle.description, users, empty, most, weights([vehicle.max_gross])


def _row(name: str, preset: Preset) -> tuple[str, ...]:
    def sizes(figures: Iterable[float]) -> str:
        return f"{'x'.join(map(str, figures))} {preset.units.length}"

    payload = f"{preset.max_weight:,} {preset.units.weight}"
    door = sizes(preset.door) if preset.door else ""
    header = sizes([preset.door_depth]) if preset.door_depth else ""
    deck = sizes([preset.deck.height]) if preset.deck else ""
    tare = f"{preset.deck.tare:,} {preset.units.weight}" if preset.deck else ""
    return name, preset.description, sizes(preset.sides), payload, door, header, deck, tare
