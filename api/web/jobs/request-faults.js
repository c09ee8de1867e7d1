// Shows why the server refused a draft, in the form's own words.

import { COLUMNS, isFilled } from "../cargo/cargo-columns.js";
import { AXLE_FIELDS, CONTAINERS, OBSTACLE_FIELDS, PALLETS, axleNames } from "../equipment/equipment-kinds.js";
import { button, element, notice, table } from "../lib/dom.js";
import { otherUnits } from "../lib/units.js";
import { count } from "../lib/words.js";
import { OPTION_FIELDS } from "./option-controls.js";
import { REMEDY, startWords } from "./start-faults.js";

const MOST_LISTED = 50;
const LINE = /(items|containers|pallets)\[(\d+)\]\.?(?:obstacles\[(\d+)\]\.?|vehicle\.axles\[(\d+)\]\.?)?([\w.]*)/;
/** A user's text in quotes, which stays, or what can only be the name of a field. */
const NAMED = new RegExp(`"[^"]*"|${LINE.source}|[xyz] \\+ d[xyz]|\\b[a-z]+(?:[._][a-z]+)+\\b`, "g");

const ITEM_FIELDS = COLUMNS.map(({ key, label }) => ({ path: key, label }));
const OTHER_FIELDS = Object.entries({
  items: "Cargo",
  containers: "Containers",
  pallets: "Pallets",
  apart_from: "Shares no container with",
  body: "The form",
}).map(([path, label]) => ({ path, label }));

const kindOf = (list) => [CONTAINERS, PALLETS].find(({ key }) => key === list);
const lineIndex = (draft, position) => draft.items.indexOf(draft.items.filter(isFilled)[position]);

/** A message may name a field by the end of its path, and a missing part by the start. */
function labelOf(path, fields) {
  const all = [...fields, ...OPTION_FIELDS, ...OTHER_FIELDS].filter(({ label }) => label);
  const isPart = (each) => each.path.endsWith(`.${path}`) || each.path.startsWith(`${path}.`);
  return (all.find((each) => each.path === path) ?? all.find(isPart))?.label;
}

const fieldsAt = (path) => kindOf(path.match(LINE)?.[1])?.fields ?? ITEM_FIELDS;

function placeOf(field, draft) {
  const [, list, position, obstacle, axle, path = field.replace(/^(jobs\[\d+\]|request)\./, "")] = field.match(LINE) ?? [];
  const [, group, rule = path] = path.match(/^groups(?:\.|\[")(.*?)(?:"\])?(?:\.(apart_from|together|complete).*)?$/) ?? [];
  const label = labelOf(rule, obstacle ? OBSTACLE_FIELDS : axle ? AXLE_FIELDS : fieldsAt(field));
  return [
    list && (list === "items" ? `Line ${lineIndex(draft, position) + 1}` : `${kindOf(list).label} ${Number(position) + 1}`),
    obstacle && `obstacle ${Number(obstacle) + 1}`,
    axle && `${axleNames(draft.containers[position]?.vehicle?.axles.length)[axle]} axle`,
    group && `Group ${group}`,
    label ?? (!group && path.replace(/[._]/g, " ")),
  ].filter(Boolean).join(", ");
}

function inLabels({ field, message }, draft) {
  return message.replace(NAMED, (name) => {
    if (name.startsWith('"')) return name;
    if (LINE.test(name)) return placeOf(name, draft);
    if (name.includes("+")) return "its start + its size";
    const label = labelOf(name, [...fieldsAt(field), ...CONTAINERS.fields, ...AXLE_FIELDS]);
    return label ? `“${label}”` : name;
  });
}

/** Says each fault of a container or a pallet at its control in `section`, until that row is edited. Gives those controls. */
export function markEquipmentFaults({ faults }, draft, section) {
  section.querySelectorAll(".refusal").forEach((note) => note.remove());
  return faults.flatMap((fault) => {
    const [, list, position, path] = fault.field.match(/(containers|pallets)\[(\d+)\]\.(.*)/) ?? [];
    const row = section.querySelectorAll(`[data-list=${list}]`)[position];
    const controls = [...row?.querySelectorAll("[data-path]") ?? []];
    const control = controls.find(({ dataset }) => dataset.path === path) ?? controls.find(({ dataset }) => path.startsWith(`${dataset.path}.`));
    if (!control) return [];
    const label = control.closest("label");
    // The server was sent the figures in the cargo's units.
    const units = otherUnits(draft.units, draft[list][position].units);
    const words = `${label.firstChild.textContent} ${inLabels(fault, draft)}${units && ` (in ${units})`}.`;
    const note = element("p", { className: "reading bad refusal" }, words);
    label.after(note);
    control.closest("details")?.setAttribute("open", "");
    row.addEventListener("input", () => note.remove(), { once: true });
    return [control];
  });
}

/** `goTo(index, key)` leads to a cell of the cargo table, if there is one. */
export function requestFaults({ message, faults }, draft, goTo = undefined) {
  if (!faults.length) return notice("bad", message);
  const onBoard = [...new Set(faults.map(startWords).filter(Boolean))].map((words) => ["On board", words]);
  const others = faults.filter((fault) => !startWords(fault));
  const rows = others.slice(0, MOST_LISTED).map((fault) => {
    const [[, list, position, , , path] = [], place] = [fault.field.match(LINE) ?? undefined, placeOf(fault.field, draft)];
    const lead = () => goTo(lineIndex(draft, position), COLUMNS.some(({ key }) => key === path) ? path : "id");
    return [goTo && list === "items" ? button(place, lead, { className: "link" }) : place, inLabels(fault, draft)];
  });
  return [notice("bad", `${count(onBoard.length + others.length, "fault")} to settle before this can be planned. `, onBoard.length > 0 && REMEDY),
    table(["Where", "What is wrong"], [...onBoard, ...rows])];
}
