// The table that cargo is typed into. Only the rows in sight exist, so that 10,000 lines stay quick.

import { button, element, fill, select } from "../lib/dom.js";
import { written } from "../lib/typed-text.js";
import { COLUMNS, SIZE_KEYS, choiceOf, entryOf, headerOf, isFilled, labelOf, readLine, readingsInWords, rotationOf, rulesInWords, setCell } from "./cargo-columns.js";

const ROW_PIXELS = 36; // As in form.css.
const ROWS_IN_SIGHT = 12;
const ROWS_BEYOND_SIGHT = 4;
const FEWEST_ROWS = 3;
const LONGER_HEADER_PIXELS = 28; // of the height, beside a diameter

/** A phone shows the sizes before the description. */
export const isFolded = ({ key, isExtra }) => isExtra || (key === "description" && matchMedia("(width < 640px)").matches);

/**
 * Edits `draft.items` in place. `onRemove(index)` is asked to take a line out, `onPaste(event, index, key)`
 * hears of a paste into a cell, and `onLeave` of Escape. `show` must be called after any other change.
 */
export function cargoTable(draft, { onRemove, onPaste, onLeave }) {
  const head = element("div", { role: "row", className: "cargo-row", ariaRowIndex: "1" });
  const body = element("div", { role: "rowgroup", className: "cargo-body" });
  const table = element("div", { role: "table", ariaLabel: "Cargo" },
    element("div", { role: "rowgroup", className: "cargo-head" }, head), body);
  const node = element("div", { className: "cargo-table", onscroll: drawRows }, table);
  const rows = new Map();
  let columns = [];
  let shown = { allRules: false, cylinders: false };
  let checked = { problems: new Map(), hasStops: false, hasCylinders: false };

  /** There is always an empty row to go on in. */
  const rowCount = () => Math.max(FEWEST_ROWS, draft.items.findLastIndex(isFilled) + 2);
  const cell = (className, ...content) => element("div", { role: "cell", className }, content);

  function lineAt(index) {
    while (draft.items.length <= index) draft.items.push({});
    return draft.items[index];
  }

  function edit(index, column, control) {
    const line = lineAt(index);
    const entry = column.kind === "flag" ? control.checked : entryOf(control.value, column);
    // A usual rule is kept too, since it overrules an item master. Alone, it makes no line.
    const isEmpty = entry === column.usual && control.type !== "text" && Object.keys(line).every((key) => key === column.key);
    setCell(line, column.key, isEmpty ? undefined : entry);
    // A file's lines all state their rotation, which would outlast the tick.
    if (column.key === "forklift" && entry && line.rotation === "any") delete line.rotation;
    if (SIZE_KEYS.includes(column.key)) delete line.shape; // One that a file gave, and that could not be read.
    drawRows();
  }

  function controlFor(index, column) {
    const control = column.choices ? select({}, column.choices) : element("input", { autocomplete: "off" });
    if (column.kind === "flag") control.type = "checkbox";
    else if (!column.choices) control.value = written(draft.items[index]?.[column.key]);
    if (column.least !== undefined || column.kind === "length") control.inputMode = "decimal";
    // As in a spreadsheet, typing replaces a number. Otherwise 40 and 55 would make 5540.
    if (control.type === "text" && column.kind !== "text") control.onfocus = () => control.select();
    control.dataset.key = column.key;
    return Object.assign(control, {
      oninput: () => edit(index, column, control),
      onpaste: (event) => onPaste(event, index, column.key),
      onkeydown: (event) => move(event, index, column),
    });
  }

  function move(event, index, { key, choices }) {
    const step = { Enter: event.shiftKey ? -1 : 1, ...(!choices && { ArrowDown: 1, ArrowUp: -1, PageDown: ROWS_IN_SIGHT, PageUp: -ROWS_IN_SIGHT }) }[event.key];
    if (event.isComposing || !(step || event.key === "Escape")) return;
    event.preventDefault();
    if (!step) return onLeave();
    const next = Math.min(Math.max(index + step, 0), rowCount() - 1);
    const startsLine = event.key === "Enter" && !isFilled(draft.items[next] ?? {});
    focus(next, startsLine ? columns[0].key : key);
  }

  function createRow(index) {
    const remover = button("✕", () => onRemove(index), { ariaLabel: `Remove line ${index + 1}` });
    const row = element(
      "div",
      { role: "row", className: "cargo-row", ariaRowIndex: String(index + 2) },
      element("div", { role: "rowheader" }, index + 1),
      columns.map((column) => cell(column.kind, controlFor(index, column))),
      cell("remove", remover),
      cell("note"),
    );
    row.style.top = `${index * ROW_PIXELS}px`;
    return row;
  }

  function annotate(row, index) {
    const typed = draft.items[index] ?? {};
    const line = readLine(typed, draft.units);
    const problem = checked.problems.get(index)?.isPending ? undefined : checked.problems.get(index);
    const rules = !problem && isFilled(line) && rulesInWords(line, draft.units, checked.hasStops);
    const text = [problem?.text, readingsInWords(typed, draft.units), rules].filter(Boolean).join("; ");
    if (row.lastChild.textContent !== text) Object.assign(row.lastChild, { textContent: text, title: text });
    row.dataset.state = problem ? (problem.isFault ? "fault" : "misfit") : isFilled(line) ? "sound" : "empty";
    row.querySelectorAll("[data-key]").forEach((control, at) => {
      const { key, kind, usual } = columns[at];
      control.ariaLabel = `${labelOf(columns[at], checked.hasCylinders)}, line ${index + 1}`;
      control.ariaInvalid = problem?.isFault && problem.key === key ? "true" : null;
      if (kind === "flag") control.checked = (line[key] ?? usual) === true;
      if (kind === "choice") control.value = choiceOf(rotationOf(line));
    });
  }

  function drawRows() {
    const count = rowCount();
    const top = Math.floor(node.scrollTop / ROW_PIXELS);
    const [first, end] = [Math.max(0, top - ROWS_BEYOND_SIGHT), Math.min(count, top + ROWS_IN_SIGHT + ROWS_BEYOND_SIGHT)];
    body.style.height = `${count * ROW_PIXELS}px`;
    table.ariaRowCount = String(count + 1);
    for (const [index, row] of rows) {
      if ((index >= first && index < end) || row.contains(document.activeElement)) continue;
      row.remove();
      rows.delete(index);
    }
    for (let index = first; index < end; index += 1) {
      if (rows.has(index)) continue;
      // In the order of the lines, which Tab follows.
      const after = Math.min(...[...rows.keys()].filter((other) => other > index));
      rows.set(index, body.insertBefore(createRow(index), rows.get(after) ?? null));
      annotate(rows.get(index), index);
    }
  }

  /** Draws every row anew, and keeps the keyboard's place. The rarer rules and the diameter have columns if they are `wanted`. */
  function show(wanted = shown) {
    shown = wanted;
    columns = COLUMNS.filter((column) => (column.key === "diameter" ? shown.cylinders : shown.allRules || !isFolded(column)));
    // The description makes room for the diameter, so that a line's problems stay in sight.
    const taken = columns.find(({ key }) => key === "diameter")?.width ?? 0;
    const changes = { description: -taken, height: taken && LONGER_HEADER_PIXELS };
    table.style.setProperty("--columns", columns.map(({ key, width }) => `${width + (changes[key] ?? 0)}px`).join(" "));
    const [index, row] = [...rows].find(([, each]) => each.contains(document.activeElement)) ?? [];
    const typedIn = row && [...row.querySelectorAll("[data-key]")].find((control) => control === document.activeElement);
    rows.clear();
    fill(body);
    drawRows();
    review(checked);
    const control = typedIn && rows.get(index)?.querySelector(`[data-key=${typedIn.dataset.key}]`);
    control?.focus();
    if (control?.type === "text") control.setSelectionRange(control.value.length, control.value.length);
  }

  /** Shows what `checkCargo` found, and the units. */
  function review(found) {
    checked = found;
    const headers = ["Line", ...columns.map((column) => headerOf(column, draft.units, checked.hasCylinders)), "Remove", "Rules and problems"];
    fill(head, headers.map((text) => element("div", { role: "columnheader" }, element("span", {}, text))));
    rows.forEach(annotate);
  }

  /** Shows the cells that were given to a line, and tells of it as of typing. */
  function showLine(index) {
    for (const control of rows.get(index)?.querySelectorAll("input:not([type=checkbox])") ?? []) {
      const entry = draft.items[index][control.dataset.key];
      if (entryOf(control.value, columns.find(({ key }) => key === control.dataset.key)) === entry) continue;
      control.value = written(entry);
      if (control === document.activeElement) control.select(); // The next key replaces it, as it would have filled the cell.
    }
    node.dispatchEvent(new Event("input", { bubbles: true }));
  }

  function focus(index, key) {
    const top = index * ROW_PIXELS;
    const sight = node.clientHeight - head.offsetHeight - ROW_PIXELS;
    node.scrollTop = Math.min(Math.max(node.scrollTop, top - sight), top);
    drawRows();
    const control = rows.get(index)?.querySelector(`[data-key=${key}]`);
    control?.focus();
    control?.select?.();
  }

  return { node, show, showLine, review, focus };
}
