// The cargo's card: the table, with its units, its totals and what needs mending.

import { button, element, fill, hint, labelled, notice } from "../lib/dom.js";
import { boundField, unitField } from "../lib/fields.js";
import { alternatives, written } from "../lib/typed-text.js";
import { count, number } from "../lib/words.js";
import { articleSuggestions } from "./article-suggestions.js";
import { checkCargo } from "./cargo-checks.js";
import { COLUMNS, isCylinder, nounsOf, withDecimalMark } from "./cargo-columns.js";
import { pasteHandler } from "./cargo-paste.js";
import { cargoTable, isFolded } from "./cargo-table.js";
import { groupRules } from "./group-rules.js";

const MOST_PROBLEMS_LISTED = 3;

/** `page` is as in new-plan-page.js. `show` must be called when the draft's cargo is replaced. */
export function cargoSection(page) {
  const { draft } = page;
  const [toolbar, groupsNode] = [element("div", { className: "toolbar" }), element("div")];
  const [problems, pasteTrouble] = [element("div", { ariaLive: "polite" }), element("div", { role: "alert" })];
  const paste = pasteHandler(page, (content) => fill(pasteTrouble, content), goTo);
  const [allRules, cylinders] = [0, 1].map(() => element("input", { type: "checkbox", onchange: showTable }));
  const cylinderHint = hint("For a drum, a roll or a pipe, leave Length and Width empty. A pipe's length goes under Height, which runs along the axis, also when it lies.");
  const finder = element("input", { type: "search", placeholder: "Item or description", onkeydown: findNext });
  const keys = hint("Enter and the arrow keys move between lines, Tab along one, and Escape leaves the table.");
  const table = cargoTable(draft, { onRemove: remove, onPaste: paste, onLeave: () => keys.focus() });
  let found = -1;
  let groups;
  keys.tabIndex = -1;

  function remove(index) {
    page.change({ items: draft.items.toSpliced(index, 1) }, `Line ${index + 1} was removed.`);
    goTo(index, "id");
  }

  /** A diameter is never hidden, since its line would seem to lack sizes. */
  function showTable() {
    cylinders.checked ||= draft.items.some(isCylinder);
    cylinderHint.hidden = !cylinders.checked;
    table.show({ allRules: allRules.checked, cylinders: cylinders.checked });
  }

  function showColumns(wanted) {
    const needed = [COLUMNS.some((each) => wanted.includes(each.key) && isFolded(each)) && allRules, wanted.includes("diameter") && cylinders];
    const unticked = needed.filter((tick) => tick && !tick.checked);
    for (const tick of unticked) tick.checked = true;
    if (unticked.length) showTable();
  }

  function goTo(index, key) {
    showColumns([key]);
    table.focus(index, key);
  }

  function findNext(event) {
    if (event.key !== "Enter") return;
    event.preventDefault();
    const wanted = finder.value.trim().toLowerCase();
    const matches = ({ id = "", description = "" }) => `${id}\n${description}`.toLowerCase().includes(wanted);
    const next = draft.items.findIndex((line, index) => index > found && matches(line));
    found = next >= 0 ? next : draft.items.findIndex(matches);
    if (found >= 0) goTo(found, "quantity");
    else fill(problems, notice("", `No line has "${finder.value}".`));
  }

  function problemNotice(kind, entries, ending) {
    const listed = entries.slice(0, MOST_PROBLEMS_LISTED).map(([index, { key, text }]) =>
      button(`Line ${index + 1}: ${text}`, () => goTo(index, key), { className: "link" }));
    const rest = entries.length - listed.length;
    return entries.length > 0 && notice(kind, listed, rest > 0 && `And ${number(rest)} more. `, ending);
  }

  /** Asks about the first figure that reads two ways, or tells how it was read. The answer holds for those like it. */
  function twoWaysNotice(twoWays, isAsked) {
    const separator = ({ text }) => text.match(/[.,]/)?.[0];
    const isOfKind = ({ value }) => (value === undefined) === isAsked;
    const first = twoWays.find(isOfKind);
    if (!first) return undefined;
    const isLike = (cell) => isOfKind(cell) && separator(cell) === separator(first);
    const { index, column, text, value } = first;
    const withUnit = (figure) => [written(figure), draft.units[column.kind]].filter(Boolean).join(" ");
    const others = twoWays.filter(isLike).length - 1;
    const choices = alternatives(first).map(([mark, figure]) => button(`Read as ${withUnit(figure)}`, () => {
      const items = draft.items.map((line) => withDecimalMark(line, draft.units, mark, isLike));
      page.change({ items }, `${text} is now ${withUnit(figure)}.`);
      goTo(index, column.key);
    }, { className: "link" }));
    const told = isAsked ? "reads two ways" : `is read as ${withUnit(value)}`;
    return notice(isAsked ? "bad" : "", `Line ${index + 1}: ${column.label} ${text} ${told}. `, choices,
      others > 0 && `The same goes for ${count(others, "more figure")} written like it.`);
  }

  function misfitAdvice({ problems, lines, hasCylinders }) {
    if (lines > 1 && problems.size >= lines && draft.units.length !== "mm") return `Are the sizes really in ${draft.units.length}?`;
    return `Such ${nounsOf(hasCylinders)[1]} will be left behind${draft.pallets.length ? ", unless they can travel beside the pallets" : ""}.`;
  }

  /** Checks the lines and shows what was found, which it also gives. */
  function review() {
    const checked = checkCargo(draft, page.presets);
    // The line that is being typed is not yet wrong for being unfinished.
    const typed = Number(document.activeElement?.closest(".cargo-row")?.ariaRowIndex) - 2;
    const entries = [...checked.problems].filter(([index, { text, isPending, isAsked }]) =>
      !isPending && !isAsked && (index !== typed || !text.endsWith("missing")));
    cylinders.disabled = checked.hasCylinders;
    if (cylinders.disabled) showColumns(["diameter"]);
    table.review(checked);
    groups.review();
    const text = JSON.stringify([entries.length, entries.slice(0, 100), misfitAdvice(checked), checked.twoWays.length, checked.twoWays.slice(0, 100), draft.units]);
    if (text !== problems.dataset.drawn) {
      problems.dataset.drawn = text;
      fill(
        problems,
        [true, false].map((isAsked) => twoWaysNotice(checked.twoWays, isAsked)),
        problemNotice("bad", entries.filter(([, { isFault }]) => isFault)),
        problemNotice("wary", entries.filter(([, { isFault }]) => !isFault), misfitAdvice(checked)),
      );
    }
    return checked;
  }

  function show() {
    const units = [unitField("length", "Cargo sizes in"), unitField("weight", "Cargo weights in")];
    fill(toolbar, units.map((field) => boundField(draft, field)), labelled("Find a line", finder), labelled("Drums, rolls, pipes", cylinders), labelled("Show every rule", allRules));
    groups = groupRules(draft);
    fill(groupsNode, groups.node);
    showTable();
  }

  return { nodes: [pasteTrouble, toolbar, table.node, articleSuggestions(page, table), cylinderHint, keys, problems, groupsNode], show, showColumns, review, goTo, paste };
}
