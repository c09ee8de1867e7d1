// Rows of controls that the user adds and removes.

import { button, element } from "./dom.js";

/**
 * `createRow` gives a row's `controls`, and a `value` function for its field of the form.
 * `onAdd` and `onRemove` hear when the user adds or removes one.
 */
export function rowList({ createRow, addText, onAdd = () => {}, onRemove }) {
  const lines = new Map();
  const adder = button(addText, () => {
    add().querySelector("select").focus();
    onAdd();
  });
  const node = element("div", { className: "row-list" }, adder);
  const rows = () => [...lines.keys()];

  function add(initial) {
    const row = createRow(initial);
    const remover = button("Remove", () => {
      remove(row);
      onRemove();
      adder.focus();
    });
    lines.set(row, element("div", { className: "row" }, row.controls, remover));
    adder.before(lines.get(row));
    return lines.get(row);
  }

  function remove(row) {
    lines.get(row).remove();
    lines.delete(row);
  }

  return {
    node,
    adder,
    add,
    rows,
    clear: () => rows().forEach(remove),
    values: () => rows().map((row) => row.value()).filter(Boolean),
  };
}
