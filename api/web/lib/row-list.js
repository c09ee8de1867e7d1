// Rows of controls that the user adds and removes.

import { button, element } from "./dom.js";

/**
 * `createRow` gives a row's `controls`, and a `value` function. When the user adds or removes a row,
 * `onChange` is called and an `input` event bubbles, as from any control.
 */
export function rowList({ createRow, addText, onChange }) {
  const lines = new Map();
  const adder = button(addText, () => {
    add().querySelector("select, input").focus();
    tell();
  });
  const node = element("div", { className: "row-list" }, adder);
  const rows = () => [...lines.keys()];

  function tell() {
    onChange();
    node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function add(initial) {
    const row = createRow(initial);
    const remover = button("Remove", () => {
      remove(row);
      tell();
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

  return { node, add, rows, clear: () => rows().forEach(remove), values: () => rows().map((row) => row.value()) };
}
