// The controls that settle what a file leaves in doubt.

import { element, labelled, select } from "./dom.js";
import { rowList } from "./row-list.js";
import { LENGTH_UNITS, WEIGHT_UNITS } from "./units.js";

const FIELDS = [
  "id", "description", "length", "width", "height", "dimensions", "quantity", "pieces_per_box",
  "box_numbers", "weight", "total_weight", "rotation", "upright", "tiltable", "stackable",
  "unstackable", "max_load_on_top", "floor_only", "stop",
];

/** By the form's field, which the API's messages name as a flag. */
export const LABELS = {
  length_unit: "Length unit",
  weight_unit: "Weight unit",
  decimal: "Decimal mark",
  sheet: "Sheet",
  column: "Name a column",
};

export const fieldWords = (field) => field.replaceAll("_", " ");

function columnRow(initial) {
  const field = select({}, FIELDS.map((name) => [name, fieldWords(name)]));
  if (FIELDS.includes(initial)) field.value = initial;
  const header = element("input", { placeholder: "Empty: read none" });
  return {
    controls: [labelled("Read", field), labelled("From header or letter", header)],
    value: () => `${field.value}=${header.value}`,
  };
}

export function readingControls(onRemove) {
  const choice = (name, values) =>
    select({ name }, [["", "As the file says"], ...values.map((value) => [value, value])]);
  const controls = [
    choice("length_unit", LENGTH_UNITS),
    choice("weight_unit", WEIGHT_UNITS),
    choice("decimal", ["point", "comma"]),
    element("input", { name: "sheet", placeholder: "The one with sizes" }),
  ];
  const fields = controls.map((control) => labelled(LABELS[control.name], control));
  const columns = rowList({ createRow: columnRow, addText: LABELS.column, onRemove });
  const node = element(
    "details",
    {},
    element("summary", {}, "Units, sheet, decimal mark and columns"),
    element("div", { className: "fields" }, fields),
    columns.node,
  );

  function reveal(name, field) {
    node.open = true;
    if (name === "column") columns.add(field).querySelector("input").focus();
    else controls.find((control) => control.name === name).focus();
  }

  function reset() {
    for (const control of controls) control.value = "";
    columns.clear();
  }
  return { node, reveal, reset, columns: columns.values };
}
