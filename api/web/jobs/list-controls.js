// The search and the choices above a list. Each stands for one name in the page's address.

import { element, labelled, select } from "../lib/dom.js";

const TYPING_PAUSE_MS = 200;
const LONGEST_SEARCH = 500; // A proxy refuses an address that is much longer.

/** The entry of `choices` that the address names. The first is the default, and its key is empty. */
export const chosen = (view, name, choices) => choices[Object.hasOwn(choices, view.get(name)) ? view.get(name) : ""];

/**
 * `view` is from `keptInAddress`. `menus` has a label and choices for each name, and a choice has a `text`.
 * A change empties the names in `paging`. Call `show` when the address changes.
 */
export function listControls(view, { placeholder, menus, paging }) {
  const firstPage = Object.fromEntries(paging.map((name) => [name, ""]));
  let timer = null;

  function oninput() {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = null;
      view.set({ ...firstPage, q: search.value.trim() }, search);
    }, TYPING_PAUSE_MS);
  }

  const search = element("input", { type: "search", placeholder, maxLength: LONGEST_SEARCH, oninput });
  const fields = Object.entries(menus).map(([name, [label, choices]]) => {
    const onchange = () => view.set({ ...firstPage, [name]: menu.value });
    const menu = select({ onchange }, Object.entries(choices).map(([value, { text }]) => [value, text]));
    return { name, label, choices, menu };
  });

  function show() {
    if (timer === null && search.value.trim() !== view.get("q")) search.value = view.get("q");
    for (const { name, choices, menu } of fields) menu.selectedIndex = Object.values(choices).indexOf(chosen(view, name, choices));
  }

  show();
  // Otherwise Back would put the browser's remembered values over those of the address.
  const node = element("form", { className: "toolbar", role: "search", autocomplete: "off", onsubmit: (event) => event.preventDefault() },
    labelled("Find", search), fields.map(({ label, menu }) => labelled(label, menu)));
  return { node, show };
}
