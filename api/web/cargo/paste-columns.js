// Lets the user say what each pasted column is, since cells without a header cannot.

import { element, labelled, select } from "../lib/dom.js";
import { COLUMNS } from "./cargo-columns.js";

const LONGEST_SAMPLE = 12;
const CHOICES = [["", "Leave out"], ...COLUMNS.map(({ key, label }) => [key, label])];

/** A select for each column, labelled with its first cell. `onChange` gets the fields as chosen. */
export function columnChooser(firstRow, likely, onChange) {
  const selects = likely.map((key, at) =>
    Object.assign(select({ ariaLabel: `Pasted column ${at + 1}` }, CHOICES), { value: key ?? "" }));
  let keys = selects.map(({ value }) => value);

  /** The chosen column moves here, and those between shift along, as when the quantity comes first. */
  function choose({ target }) {
    const [to, from] = [selects.indexOf(target), target.value ? keys.indexOf(target.value) : -1];
    if (from >= 0) keys = keys.toSpliced(from, 1).toSpliced(to, 0, target.value);
    else keys = target.value === "id" ? keys.toSpliced(to, 0, "id").slice(0, -1) : keys.with(to, target.value);
    selects.forEach((each, at) => {
      each.value = keys[at];
    });
    onChange(keys);
  }

  const fields = selects.map((each, at) => labelled((firstRow[at] ?? "").slice(0, LONGEST_SAMPLE) || "(empty)", each));
  return element("div", { className: "toolbar", onchange: choose }, fields);
}
