// The controls for an entry's figures and rules, which are the form's own.
//
// Each function takes the entry without its id and description, and gives a `node` and a `value` function.
// Fields that have no control come back as they were.

import { COLUMNS, SIZE_KEYS, choiceOf, entryOf, itemOf, lineOf, needs, setCell } from "../cargo/cargo-columns.js";
import { equipmentRow } from "../equipment/equipment-row.js";
import { equipmentLine } from "../jobs/draft-request.js";
import { element, fieldset, hint, labelled, select } from "../lib/dom.js";
import { boundField, convertedFields, reviewFigures, unitField } from "../lib/fields.js";

const ELSEWHERE = ["id", "description"];
const OF_AN_ORDER = ["quantity", "stop", "priority", "filler", "group"];
const PIECES = { key: "pieces_per_box", label: "Pieces in a box", kind: "count", least: 1 };
const ARTICLE_COLUMNS = [...COLUMNS.filter(({ key }) => ![...ELSEWHERE, ...OF_AN_ORDER].includes(key)), PIECES];

const fieldOf = ({ key, label, kind, isRequired = false, least = undefined }) =>
  ({ path: key, label, kind, properties: { required: isRequired, ...(kind === "count" && { min: least ?? 0 }) } });

/** `read` laid over `typed`, at every depth. */
function merged(typed, read) {
  if (Array.isArray(read)) return read.map((each, at) => merged(typed?.[at], each));
  if (typeof read !== "object") return read;
  return { ...typed, ...Object.fromEntries(Object.entries(read).map(([key, each]) => [key, merged(typed?.[key], each)])) };
}

function articleControl(line, column) {
  const { key, label, kind, choices, usual } = column;
  if (kind === "flag") {
    const box = element("input", { type: "checkbox", checked: line[key] ?? usual, oninput: () => setCell(line, key, box.checked) });
    return labelled(label, box);
  }
  if (!choices) return boundField(line, fieldOf(column));
  const choice = select({ oninput: () => setCell(line, key, entryOf(choice.value, column)) }, [["", "As usual"], ...choices]);
  choice.value = line[key] === undefined ? "" : choiceOf(line[key]);
  return labelled(label, choice);
}

export function articleControls(fields) {
  const line = lineOf(structuredClone(fields));
  const controls = (isMeant) => ARTICLE_COLUMNS.filter(isMeant).map((column) => articleControl(line, column));
  const isSize = ({ key }) => [...SIZE_KEYS, "weight"].includes(key);
  const units = [unitField("length", "Sizes in"), unitField("weight", "Weights in")].map((field) => boundField(line, field));
  const unitNote = hint();
  for (const { control } of units) {
    control.addEventListener("input", () => {
      unitNote.textContent = `No figure was converted: they now mean ${line.units.length} and ${line.units.weight}.`;
      reviewFigures();
    });
  }
  const node = element("div", { className: "article", oninput: requireSizes },
    fieldset("One box", controls(isSize), units),
    hint("A drum, a roll or a pipe has a diameter in place of length and width, and its height runs along its axis."),
    unitNote,
    fieldset("Rules", controls((column) => !isSize(column) && column.kind !== "flag")),
    fieldset("", controls(({ kind }) => kind === "flag")));

  function requireSizes() {
    for (const column of COLUMNS.filter(({ isRequired }) => isRequired)) {
      Object.assign(node.querySelector(`[data-path=${column.key}]`), { required: needs(line, column) });
    }
  }

  requireSizes();
  return { node, value: () => itemOf({ ...line, ...convertedFields(line, ARTICLE_COLUMNS.map(fieldOf), line.units, line.units) }) };
}

/** `kind` is CONTAINERS or PALLETS. */
export function equipmentControls(fields, kind, presets, vehicles) {
  const line = structuredClone(fields);
  const shown = { ...kind, fields: kind.fields.filter(({ path }) => !ELSEWHERE.includes(path)) };
  // The row drops what it does not know when another preset is chosen.
  const known = ["preset", ...shown.fields.map(({ path }) => path.split(".")[0])];
  const others = Object.fromEntries(Object.entries(fields).filter(([key]) => !known.includes(key)));
  const node = equipmentRow(line, shown, presets, vehicles).controls;
  return { node, value: () => ({ ...others, ...merged(line, equipmentLine(line, shown, line.units, presets)) }) };
}
