// Rows of controls that the user adds and removes.

import { button, element } from "./dom.js";

/** `createRow` gives a row's `controls`, and a `value` function for its field of the form. */
export function rowList({ createRow, addText, onRemove }) {
  const rows = new Set();
  const adder = button(addText, () => add().querySelector("select").focus());
  const node = element("div", { className: "row-list" }, adder);

  function add(initial) {
    const row = createRow(initial);
    const line = element("div", { className: "row" }, row.controls, button("Remove", remove));
    function remove() {
      rows.delete(row);
      line.remove();
      adder.focus();
      onRemove();
    }
    rows.add(row);
    adder.before(line);
    return line;
  }

  return { node, add, values: () => [...rows].map((row) => row.value()).filter(Boolean) };
}
