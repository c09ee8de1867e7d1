// The rules of the groups that the cargo's lines name.

import { element, fill, hint, table } from "../lib/dom.js";

const MOST_LISTED = 200;
const FLAGS = { together: "In one container", complete: "All or none" };

/** `review` must be called when the lines change. */
export function groupRules(draft) {
  const node = element("div", { className: "groups" });
  let drawn;
  // A Map, since a group may have any name, such as "constructor".
  const groups = new Map(Object.entries(draft.groups));

  function set(names, rule, value) {
    for (const name of names) groups.set(name, { ...groups.get(name), [rule]: value });
    draft.groups = Object.fromEntries(groups);
  }

  function flag(names, rule, ariaLabel) {
    const checked = names.every((name) => groups.get(name)?.[rule]);
    return element("input", {
      type: "checkbox",
      ariaLabel,
      checked,
      oninput: ({ target }) => {
        set(names, rule, target.checked);
        for (const other of names.length > 1 ? node.querySelectorAll(`[name=${rule}]`) : []) other.checked = target.checked;
      },
      name: rule,
    });
  }

  function row(name) {
    const apart = element("input", {
      ariaLabel: `${name}: apart from`,
      placeholder: "Groups, with ; between",
      value: groups.get(name)?.apart_from?.join("; ") ?? "",
      oninput: () => set([name], "apart_from", apart.value.split(";").map((each) => each.trim()).filter(Boolean)),
    });
    return [name, ...Object.entries(FLAGS).map(([rule, text]) => flag([name], rule, `${name}: ${text}`)), apart];
  }

  function review() {
    const names = [...new Set(draft.items.map(({ group }) => group).filter(Boolean))];
    if (drawn === JSON.stringify(names)) return;
    drawn = JSON.stringify(names);
    const all = Object.entries(FLAGS).map(([rule, text]) => flag(names, rule, `Every group: ${text}`));
    const rows = [...(names.length > 1 ? [[element("em", {}, "Every group"), ...all, ""]] : []), ...names.slice(0, MOST_LISTED).map(row)];
    fill(
      node,
      names.length > 0 && table(["Group", ...Object.values(FLAGS), "Shares no container with"], rows),
      names.length > MOST_LISTED && hint(`Only the first ${MOST_LISTED} groups are listed.`),
    );
  }

  return { node, review };
}
