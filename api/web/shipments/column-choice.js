// The choice of one of a file's columns, by its header.

import { element, fill, labelled, select } from "../lib/dom.js";

const OTHER = "\n"; // No header is this.

/** `emptyText` stands for no column. `onChange` hears of the user's choice. */
export function columnChoice(label, emptyText, onChange) {
  const choice = element("select", { onchange: choose });
  const typed = element("input", { onchange: onChange, onkeydown: (event) => event.key === "Enter" && (event.preventDefault(), onChange()) });
  const other = Object.assign(labelled(`${label}: header or letter`, typed), { hidden: true });

  function choose() {
    other.hidden = choice.value !== OTHER;
    if (other.hidden) onChange();
    else typed.focus();
  }

  /** Lists the `headers`, and chooses the `wanted` one if it is among them. */
  function offer(headers, wanted) {
    fill(choice, [...select({}, [["", emptyText], ...headers.map((header) => [header, header]), [OTHER, "Another column…"]]).options]);
    choice.value = headers.includes(wanted) ? wanted : "";
    other.hidden = true;
  }

  return { nodes: [labelled(label, choice), other], offer, focus: () => choice.focus(), value: () => (other.hidden ? choice.value : typed.value.trim()) };
}
