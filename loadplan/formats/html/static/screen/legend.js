// The legend of the 3D view, which gives the boxes their colours and hides or isolates a line.

import { number, joined, grouped, tag, button } from "../lib/elements.js";
import { PALETTE, STEEL, WOOD, HATCHING, pieceColours, swatch } from "../scene/colours.js";

const MOST_ENTRIES = 36;
const GROUPINGS = {
  item: ({ piece }) => piece.id,
  stop: ({ piece }) => `Stop ${piece.stop}`,
  group: ({ piece }) => piece.group ?? "No group",
  pallet: ({ pallet }) => pallet?.id ?? "Loose boxes",
};

const words = (name, notes, count) => tag("span", { className: "pv-entry" },
  tag("span", {}, name), " ", tag("small", {}, `×\u00a0${number(count)}`), notes ? " " : null,
  notes ? tag("small", { className: "pv-notes", title: notes }, notes) : null);

/** Decks, and obstacles, of which those that bear and weigh alike share an entry. */
function fixedEntries(decks, obstacles) {
  const alike = [...grouped(obstacles, ({ nature }) => nature)];
  const entry = (background, name, notes, count) => tag("li", { className: "pv-fixed" }, swatch(background), words(name, notes, count));
  const cages = decks.filter(({ walls }) => walls).length;
  return [...decks.length > cages ? [entry(WOOD, "Pallets", "", decks.length - cages)] : [],
    ...cages ? [entry(STEEL, "Cages", "", cages)] : [],
    ...alike.slice(0, MOST_ENTRIES).map(([notes, { length }]) => entry(HATCHING, "Obstacle", notes, length))];
}

/** `onChange` is called when the user changes a colour or what is hidden. */
export function legend(onChange) {
  const colouring = tag("select");
  const chooser = tag("label", {}, "Colour by ", colouring);
  const search = tag("input", { type: "search", oninput: list });
  const finder = tag("label", {}, "Find in the legend ", search);
  const showAll = button("Show all", () => {
    hide([]);
    entries.querySelector("input")?.focus();
  });
  const entries = tag("ul", { className: "pv-legend", ariaLabel: "Legend" });
  // A stop, group or pallet keeps its colour from one container to the next.
  const colours = new Map();
  let plan, load, lineColour, groups, ticks = new Map(), hidden = new Set(), grouping = "item";

  const groupOf = (box) => GROUPINGS[grouping](box);
  const colourNamed = (name) => (grouping === "item" ? lineColour({ id: name }) : colours.get(name));
  const colourOf = (box) => colourNamed(groupOf(box));

  function hide(names) {
    hidden = new Set(names);
    for (const [name, tick] of ticks) tick.checked = !hidden.has(name);
    showAll.hidden = !hidden.size;
    onChange();
  }

  function isolate(name) {
    const others = [...groups.keys()].filter((each) => each !== name);
    hide(!hidden.has(name) && hidden.size === others.length ? [] : others);
  }

  function entry({ name, letter, notes, count }) {
    const tick = tag("input", { type: "checkbox", checked: !hidden.has(name),
      onchange: () => hide(tick.checked ? [...hidden].filter((each) => each !== name) : [...hidden, name]) });
    ticks.set(name, tick);
    const only = Object.assign(button("Only", () => isolate(name)), { ariaLabel: `Only ${name}` });
    return tag("li", {}, tag("label", {}, tick, swatch(colourNamed(name), letter), " ", words(name, notes, count)),
      groups.size > 1 ? only : null);
  }

  function list() {
    const wanted = search.value.trim().toLowerCase();
    const found = [...groups.values()]
      .filter(({ name, letter, notes }) => letter.toLowerCase() === wanted || `${name} ${notes}`.toLowerCase().includes(wanted))
      .sort((one, other) => one.letter.length - other.letter.length || one.letter.localeCompare(other.letter));
    const decks = grouping === "pallet" ? [] : load.parts.filter((part) => part.isDeck);
    ticks = new Map();
    entries.replaceChildren(...found.slice(0, MOST_ENTRIES).map(entry),
      ...found.length > MOST_ENTRIES ? [tag("li", {}, `and ${number(found.length - MOST_ENTRIES)} more`)] : [],
      ...fixedEntries(decks, load.obstacles));
  }

  function newGroup(name) {
    if (!colours.has(name)) colours.set(name, PALETTE[colours.size % PALETTE.length]);
    if (grouping !== "item") return { name, letter: "", notes: "", count: 0 };
    const { letter, description, rules, hazard } = plan.pieces.get(name);
    return { name, letter, notes: joined(hazard, description, rules), count: 0 };
  }

  /** Lists a load's boxes, with none hidden unless it `keepsHidden`. By pallet, it counts pallets in place of their boxes. */
  function show(nextPlan, nextLoad, keepsHidden = false) {
    [plan, load, lineColour] = [nextPlan, nextLoad, pieceColours(nextPlan)];
    const [{ stop }] = plan.pieces.values();
    const offered = ["item", stop && "stop", plan.groups.length && "group", plan.pallets.size && "pallet"].filter(Boolean);
    if (!offered.includes(grouping)) grouping = "item";
    colouring.replaceChildren(...offered.map((name) => new Option(name, name, false, name === grouping)));
    chooser.hidden = offered.length === 1;
    groups = new Map();
    for (const part of load.parts) {
      if (grouping === "pallet" && part.pallet ? !part.isDeck : part.isDeck) continue;
      const name = groupOf(part);
      if (!groups.has(name)) groups.set(name, newGroup(name));
      groups.get(name).count += 1;
    }
    search.value = "";
    finder.hidden = groups.size <= MOST_ENTRIES;
    list();
    hide(keepsHidden ? [...hidden].filter((name) => groups.has(name)) : []);
  }

  colouring.onchange = () => {
    grouping = colouring.value;
    colours.clear();
    show(plan, load);
  };
  return {
    entries, show, colourOf,
    controls: [chooser, finder, showAll],
    isHidden: (part) => hidden.size > 0 && (!part.isDeck || grouping === "pallet") && hidden.has(groupOf(part)),
    unhide: () => hide([]),
    colourOfItem: (item) => (grouping === "item" && !plan.pallets.has(item) ? colourNamed(item) : undefined),
  };
}
