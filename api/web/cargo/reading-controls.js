// The controls that settle what a file leaves in doubt.

import { element, hint, labelled, select } from "../lib/dom.js";
import { rowList } from "../lib/row-list.js";
import { UNITS } from "../lib/units.js";

const FIELDS = [
  "id", "description", "length", "width", "height", "dimensions", "diameter", "shape", "quantity", "pieces_per_box",
  "box_numbers", "weight", "total_weight", "rotation", "upright", "tiltable", "fixed", "stackable",
  "unstackable", "max_load_on_top", "max_stack", "floor_only", "loose", "stop", "priority",
  "priority_rank", "filler", "stack_class", "group", "together", "complete", "apart_from",
  "forklift", "hazard_class", "un_number",
];

/** By the form's field, which a remedy names as its option. */
export const LABELS = {
  length_unit: "Length unit",
  weight_unit: "Weight unit",
  decimal: "Decimal mark",
  sheet: "Sheet",
  master_sheet: "Item master's sheet",
  column: "Name a column",
  master_column: "Name a column of the item master",
  item_master: "Choose an item master",
  split_by: "Split by",
};

export const fieldWords = (field) => field.replaceAll("_", " ");

function columnRow(remedy) {
  const field = select({}, FIELDS.map((name) => [name, fieldWords(name)]));
  if (FIELDS.includes(remedy?.field)) field.value = remedy.field;
  const header = element("input", { placeholder: "Empty: read none" });
  return {
    controls: [labelled("Read", field), labelled("From header or letter", header)],
    field,
    header,
    value: () => `${field.value}=${header.value}`,
  };
}

export function readingControls(onChange) {
  const choice = (name, values) =>
    select({ name }, [["", "As the file says"], ...values.map((value) => [value, value])]);
  const controls = [
    choice("length_unit", UNITS.length),
    choice("weight_unit", UNITS.weight),
    choice("decimal", ["point", "comma"]),
    element("input", { name: "sheet", placeholder: "The likeliest" }),
    element("input", { name: "master_sheet", placeholder: "The likeliest" }),
  ];
  const lists = new Map(["column", "master_column"].map((name) =>
    [name, rowList({ createRow: columnRow, addText: LABELS[name], onChange })]));
  const node = element(
    "details",
    { className: "settling", onchange: onChange, onkeydown: readOnEnter },
    element("summary", {}, "Read it differently: units, sheet, decimal mark and columns"),
    hint("The cells that you edited stay as they are. To keep each order together, name its column as the group."),
    element("div", { className: "fields" }, controls.map((control) => labelled(LABELS[control.name], control))),
    [...lists.values()].map((list) => list.node),
  );

  /** Enter in these controls asks for a new reading, not yet for a plan. */
  function readOnEnter(event) {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    onChange();
  }

  /** A field may be named only once, so a row that names it already is used again. */
  function headerControl(list, remedy) {
    const row = list.rows().find(({ field }) => field.value === remedy.field);
    return row?.header ?? list.add(remedy).querySelector("input");
  }

  /** Leads to a remedy's control. Where the remedy has a value, it is filled in and takes effect. */
  function reveal(remedy) {
    const list = lists.get(remedy.option);
    const control = list ? headerControl(list, remedy) : controls.find(({ name }) => name === remedy.option);
    if (remedy.value === null) {
      node.open = true;
      control.focus();
    } else {
      control.value = remedy.value;
      onChange();
    }
  }

  function reset() {
    for (const control of controls) control.value = "";
    lists.forEach((list) => list.clear());
  }

  /** The fields of an upload, as pairs of a name and a value. */
  const entries = () => [
    ...controls.filter(({ value }) => value).map(({ name, value }) => [name, value]),
    ...[...lists].flatMap(([name, list]) => list.values().map((value) => [name, value])),
  ];
  return { node, reveal, reset, entries };
}
