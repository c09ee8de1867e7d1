// Keeps the drafts that made way for a job's cargo, and offers to go back to them.

import { isFilled } from "../cargo/cargo-columns.js";
import { button, element, fill, notice } from "../lib/dom.js";
import { count } from "../lib/words.js";
import { draftsAside, emptyDraft, saveDraft } from "./draft.js";

/** The rest of a draft only tells how files were read and sent. */
const TYPED = ["items", "containers", "pallets", "options", "name", "batchName", "priority"];

const isWorthKeeping = (draft) => !draft.isInJob && TYPED.some((key) => JSON.stringify(draft[key]) !== JSON.stringify(emptyDraft()[key]));

/** `show(other)` makes the form's `draft` that other one. */
export function asideList(draft, show) {
  const node = element("div");
  let aside = draftsAside();

  function draw() {
    fill(node, aside.toReversed().map((each) => {
      const told = [each.name, count(each.items.filter(isFilled).length, "line")].filter(Boolean).join(", ");
      return notice("", `Your draft (${told}) is kept. `,
        button("Back to my own draft", () => switchTo(each), { className: "link" }),
        button("Discard it", () => confirm(`Discard your draft (${told})?`) && keep(aside.filter((other) => other !== each)), { className: "link" }));
    }));
  }

  function keep(drafts) {
    aside = drafts;
    saveDraft(draft, aside);
    draw();
  }

  /** The present draft goes aside, unless nothing would be lost with it. */
  function switchTo(other) {
    const drafts = [...aside.filter((each) => each !== other), ...(isWorthKeeping(draft) ? [structuredClone(draft)] : [])];
    show(other);
    keep(drafts);
  }

  /** Once the draft has become a job, the one that made way for it comes back. */
  function restore() {
    if (aside.length) switchTo(aside.at(-1));
  }

  draw();
  return { node, switchTo, restore };
}
