// The view of a plan: its totals, warnings and tables, around the 3D view.

import { capitalised, joined, number, tag, button, folded, pagedTable } from "../lib/elements.js";
import { unpackPlan } from "../lib/plan.js";
import { viewer as newViewer } from "./viewer.js";

// These facts of a container are shown with its picture, and not in its row.
const BESIDE_THE_PICTURE = ["Centre of gravity", "Kept free", "Body", "Groupage"];

const section = (className, ...children) => tag("section", { className }, ...children);

function totals({ totals, cost, is_optimal, missing }) {
  const proven = is_optimal && (cost ? "Cost" : "Containers");
  return tag("dl", { className: "pv-totals" }, ...Object.entries({ ...totals, ...cost && { Cost: cost } }).map(([name, value]) =>
    tag("div", { className: name === "Left behind" && missing.length ? "pv-short" : "" },
      tag("dt", {}, name, name === proven && " (optimal)"), tag("dd", {}, value))));
}

function warningList({ warnings, more_warnings: rest }) {
  const note = ({ message, severity }) => {
    const line = tag("p", { className: "pv-warning" }, message);
    line.dataset.severity = severity;
    return line;
  };
  const more = tag("details", { className: "pv-more" }, tag("summary", {}, `${number(rest.length)} more like these`));
  for (const warning of rest) more.append(note(warning));
  return [...warnings.map(note), rest.length && more];
}

function leftTable(lines, { pieces, nouns }) {
  const rulesOf = (item) => joined(pieces.get(item).hazard, pieces.get(item).rules);
  const hasRules = lines.some(({ item }) => rulesOf(item));
  return pagedTable(["Item", capitalised(nouns), "Reason", ...hasRules ? ["Rules"] : []], lines.length, (index) => {
    const { item, quantity, why } = lines[index];
    return [item, number(quantity), capitalised(why), ...hasRules ? [rulesOf(item)] : []];
  });
}

/** With a search, since there may be hundreds. */
function groupSection({ groups }) {
  const found = tag("div");
  const list = () => {
    const matches = groups.filter(({ Group }) => Group.toLowerCase().includes(search.value.trim().toLowerCase()));
    found.replaceChildren(matches.length
      ? pagedTable(Object.keys(groups[0]), matches.length, (index) => Object.values(matches[index]))
      : tag("p", {}, "No group has this in its name."));
  };
  const search = tag("input", { type: "search", oninput: list });
  list();
  return section("pv-groups", folded(`Where each group is (${number(groups.length)})`, tag("label", {}, "Find a group ", search), found));
}

function containerTable({ loads, containers }, choiceOf, wanted) {
  const labels = [...new Set(loads.flatMap(({ facts }) => Object.keys(facts)))]
    .filter((label) => !["Fill", ...BESIDE_THE_PICTURE].includes(label));
  if (loads.some(({ charge }) => charge)) labels.unshift("Charge");
  return pagedTable(["Container", "Fill", ...labels], containers.length, (index) => {
    const { kind, fill, fill_words, weighing, charge } = containers[index];
    const facts = { ...containers[index].facts, Charge: charge, ...weighing && { "Axle loads": weighing.brief } };
    return [choiceOf(index + 1, `${index + 1} · ${kind}`),
      tag("span", {}, !facts.Groupage && tag("progress", { value: fill, ariaHidden: "true" }), fill_words),
      ...labels.map((label) => facts[label] ?? "")];
  }, wanted);
}

const carrierNoun = (pallets) => ([...pallets.values()].every(({ is_cage }) => is_cage) ? "Cage" : "Pallet");

function palletTable({ pallets, pieces }, choiceOf) {
  const built = [...pallets.values()];
  return pagedTable([carrierNoun(pallets), "Build", "Kind", "Each holds", "Size", "Weight"], built.length, (index) => {
    const { id, quantity, kind, size, facts } = built[index];
    return [choiceOf(id, id), number(quantity), kind, joined(pieces.get(id).description, pieces.get(id).hazard), size, facts["Weight with deck"]];
  });
}

/**
 * Makes `element` a view, to `show` presentations in. A later one keeps the chosen load and the camera.
 * `onPick` gets the `container`'s number or the built `pallet`'s id, and the index of the `placement`
 * that is clicked, or null for none.
 */
export function planView(element, { onPick = (_picked) => {} } = {}) {
  const root = tag("div", { className: "plan-view" });
  const buttons = new Map();
  // A container's number, or a pallet's id.
  let plan, marks, chosen;
  const isContainer = () => typeof chosen === "number";
  const viewer = newViewer((placement) => onPick({ [isContainer() ? "container" : "pallet"]: chosen, placement }));
  const chosenLoad = () => (isContainer() ? plan.containers[chosen - 1] : plan.pallets.get(chosen));

  function choose(key, keepsCamera = false) {
    chosen = key;
    for (const [each, choice] of buttons) choice.ariaPressed = String(each === key);
    viewer.choose(plan, chosenLoad(), { number: isContainer() ? key : 0, keepsCamera, marked: isContainer() ? marks[key] : undefined });
  }

  function choiceOf(key, text) {
    const choice = button(text, () => {
      choose(key);
      if (!isContainer()) viewer.element.scrollIntoView({ block: "nearest" });
    });
    buttons.set(key, Object.assign(choice, { ariaPressed: String(key === chosen) }));
    return choice;
  }

  /** `marks` has, by a container's number, lists of placement indexes by the name of their mark. */
  function show(presentation, { marks: given = {} } = {}) {
    marks = given;
    plan = unpackPlan(presentation);
    const { containers, pallets, missing, filler } = plan;
    const focused = viewer.element.contains(document.activeElement) && document.activeElement;
    if (!chosenLoad()) chosen = containers.length ? 1 : [...pallets.keys()][0];
    buttons.clear();
    const tables = [
      containers.length && section("pv-containers", tag("h2", {}, "Containers"), containerTable(plan, choiceOf, isContainer() ? chosen - 1 : 0)),
      pallets.size && section("pv-pallets", tag("h2", {}, `${carrierNoun(pallets)}s`), palletTable(plan, choiceOf)),
    ].filter(Boolean);
    const smallPrint = [plan.metres_note, plan.unchecked].filter(Boolean).join(" ");
    tables[0]?.append(...smallPrint ? [tag("p", { className: "pv-small-print" }, smallPrint)] : [], viewer.element);
    root.replaceChildren(...[
      totals(plan), ...warningList(plan),
      plan.saving && tag("p", { className: "pv-saving" }, plan.saving),
      missing.length && section("pv-leftovers", tag("h2", {}, "Left behind"), leftTable(missing, plan)),
      ...tables, plan.groups.length && groupSection(plan),
      filler.length && section("pv-filler", folded("Filler not needed", leftTable(filler, plan))),
    ].filter(Boolean));
    if (root.parentNode !== element) element.replaceChildren(root);
    if (tables.length) choose(chosen, true);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
  }

  return { show };
}
