// The legend of the marks on a load's placements. It can show the boxes of one mark alone.

import { number, tag, button } from "../lib/elements.js";
import { MARKS, patternSwatch } from "../scene/patterns.js";

/** `onChange` is called when the user changes what is hidden. */
export function markLegend(onChange) {
  const entries = tag("ul", { className: "pv-legend pv-marks", ariaLabel: "Marks", hidden: true });
  const buttons = new Map();
  let marked = [], isolated;

  function isolate(name) {
    isolated = name;
    for (const [each, only] of buttons) only.textContent = each === name ? "Show all" : "Only";
  }

  function entry({ mark, indexes }) {
    const only = button("", () => {
      isolate(isolated === mark.name ? undefined : mark.name);
      onChange();
    });
    buttons.set(mark.name, Object.assign(only, { title: `Only: ${mark.words.toLowerCase()}` }));
    return tag("li", {}, patternSwatch(mark),
      tag("span", { className: "pv-entry" }, mark.words, " ", tag("small", {}, `×\u00a0${number(indexes.size)}`)), only);
  }

  /** `marks` has lists of placement indexes by the name of their mark. */
  function show(marks = {}) {
    marked = MARKS.filter(({ name }) => marks[name]?.length).map((mark) => ({ mark, indexes: new Set(marks[mark.name]) }));
    buttons.clear();
    entries.replaceChildren(...marked.map(entry));
    entries.hidden = !marked.length;
    isolate(undefined);
  }

  const marksOf = ({ index }) => marked.filter(({ indexes }) => indexes.has(index)).map(({ mark }) => mark);
  return {
    entries, show, marksOf,
    isHidden: (part) => isolated !== undefined && !marksOf(part).some(({ name }) => name === isolated),
    unhide: () => isolate(undefined),
  };
}
