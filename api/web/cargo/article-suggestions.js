// Suggests the library's articles while an item or a description is typed, and fills the line from the chosen one.

import { Problem, get } from "../lib/api.js";
import { element, fill } from "../lib/dom.js";
import { count, number, sizesOf } from "../lib/words.js";
import { COLUMNS, SIZE_KEYS, convertedLine, lineOf, readLine, setCell } from "./cargo-columns.js";

const SETTLE_MS = 150;
const MOST_SUGGESTED = 8;
const SEARCHED = "[data-key=id], [data-key=description]";

/** The library's articles for a query. In an outage there are none, and typing goes on. */
export async function articles(query) {
  try {
    return (await get(`/v1/library/items?${new URLSearchParams(query)}`)).entries;
  } catch (problem) {
    if (!(problem instanceof Problem)) throw problem;
    return [];
  }
}

const indexOf = (control) => Number(control.closest(".cargo-row").ariaRowIndex) - 2;

/** `page` is as in new-plan-page.js, and `table` is the cargo table. Gives the nodes to put below it. */
export function articleSuggestions(page, table) {
  const { draft } = page;
  const list = element("ul", { id: "articles", role: "listbox", ariaLabel: "Articles in the library", className: "suggestions", hidden: true });
  const [told, announced] = [element("p", { role: "status", className: "hint" }), element("p", { role: "status", className: "spoken" })];
  /** What the library last gave each line. Unlike what was typed, it makes way for another article's. */
  const supplied = new WeakMap();
  let control, timer;
  let [entries, active, turn] = [[], -1, 0];

  function cellsOf(entry) {
    const cells = COLUMNS.flatMap(({ key }) => ((entry[key] ?? undefined) === undefined ? [] : [[key, entry[key]]]));
    return convertedLine(lineOf(Object.fromEntries(cells)), entry.units, draft.units);
  }

  /** The cell of `searchedKey` holds only what was searched for. */
  function fillLine(line, entry, searchedKey) {
    const cells = cellsOf(entry);
    for (const [key, value] of Object.entries(supplied.get(line) ?? {})) if (line[key] === value) delete line[key];
    if (searchedKey in cells) delete line[searchedKey];
    const read = readLine(line, draft.units);
    const given = Object.fromEntries(Object.entries(cells).filter(([key]) => !(key in line)));
    const kept = COLUMNS.filter(({ key }) => key in cells && key in line && String(read[key]) !== String(cells[key]));
    for (const [key, value] of Object.entries(given)) setCell(line, key, value);
    supplied.set(line, given);
    const index = draft.items.indexOf(line);
    table.showLine(index);
    told.textContent = `Line ${index + 1} was filled from ${entry.id} in the library.`
      + (kept.length ? ` It keeps its own, where the library differs: ${kept.map(({ label }) => label).join(", ")}.` : "");
  }

  function choose(entry) {
    fillLine(draft.items[indexOf(control)], entry, control.dataset.key);
    close();
  }

  function place() {
    if (list.hidden) return;
    const { left, top, bottom } = control.getBoundingClientRect();
    const isAbove = bottom + list.offsetHeight > innerHeight && top > list.offsetHeight;
    Object.assign(list.style, { left: `${Math.max(0, Math.min(left, innerWidth - list.offsetWidth))}px`, top: `${isAbove ? top - list.offsetHeight : bottom}px` });
  }

  function option(entry, at) {
    const cells = cellsOf(entry);
    const figures = [`${sizesOf(cells)} ${draft.units.length}`, cells.weight > 0 && `${number(cells.weight)} ${draft.units.weight}`, entry.pieces_per_box > 1 && `${entry.pieces_per_box} pieces a box`];
    return element("li", { id: `article-${at}`, role: "option", ariaSelected: String(at === active), onclick: () => choose(entry) },
      element("b", {}, entry.id), " ", entry.description, " ", element("small", {}, figures.filter(Boolean).join(", ")));
  }

  function draw() {
    fill(list, entries.map(option));
    list.hidden = !entries.length;
    if (!control) return;
    control.ariaExpanded = String(!list.hidden);
    if (active < 0) control.removeAttribute("aria-activedescendant");
    else control.setAttribute("aria-activedescendant", `article-${active}`);
    place();
  }

  function close() {
    clearTimeout(timer);
    [entries, active, turn] = [[], -1, turn + 1];
    announced.textContent = "";
    draw();
  }

  async function search() {
    const [asked, q] = [++turn, control.value.trim()];
    const found = q ? await articles({ q, limit: MOST_SUGGESTED }) : [];
    if (asked !== turn || document.activeElement !== control) return;
    [entries, active] = [found, -1];
    announced.textContent = found.length ? `${count(found.length, "article")} suggested. Choose with the arrow keys and Enter.` : "";
    draw();
  }

  /** An item that was typed in full needs no choosing. */
  async function lookUp(line) {
    const { id } = line;
    const isOpen = () => SIZE_KEYS.every((key) => !(key in line) || line[key] === supplied.get(line)?.[key]);
    if (!id || id === supplied.get(line)?.id || !isOpen()) return;
    const [entry] = await articles({ id });
    if (entry && line.id === id && draft.items.includes(line) && isOpen()) fillLine(line, entry, "id");
  }

  function onKey(event) {
    if (list.hidden || event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      active = (Math.max(active, step < 0 ? 0 : -1) + step + entries.length) % entries.length;
      draw();
    } else if (event.key === "Escape") close();
    else if (["Enter", "Tab"].includes(event.key) && active >= 0) choose(entries[active]);
    else return;
    if (event.key === "Tab") return;
    event.preventDefault();
    event.stopPropagation(); // The table would move to another line.
  }

  table.node.addEventListener("focusin", ({ target }) => {
    control = target.matches(SEARCHED) ? Object.assign(target, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" }) : undefined;
    control?.setAttribute("aria-controls", list.id);
  });
  table.node.addEventListener("input", ({ target }) => {
    if (target !== control) return;
    close();
    timer = setTimeout(search, SETTLE_MS);
  });
  table.node.addEventListener("change", ({ target }) => target.matches("[data-key=id]") && page.whileReading(lookUp(draft.items[indexOf(target)] ?? {})));
  table.node.addEventListener("keydown", onKey, true);
  table.node.addEventListener("focusout", close);
  list.onmousedown = (event) => event.preventDefault(); // The cell keeps the focus.
  addEventListener("scroll", place, true);
  return [list, told, announced];
}
