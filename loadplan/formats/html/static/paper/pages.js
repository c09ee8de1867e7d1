// Cuts sheets into pages, each with its own head. Pages get parted on the dock, and Safari repeats
// neither a table's head nor the text of a page's margin.

import { tag } from "../lib/elements.js";

const wrapped = (content) => tag("div", { className: "block-of-page" }, content);
const newColumns = () => tag("div", { className: "columns" }, tag("div"), tag("div"));

/**
 * Fills `paper`, which must be in the document. A sheet has a `title`, the `blocks` that take the
 * whole width, and then the `steps` that go in two columns. No block or step is ever cut.
 * A `stamp` heads every page.
 */
export function layOut(paper, job, sheets, stamp) {
  const drafts = sheets.map(({ title, blocks, steps }) => ({
    head: tag("div", { className: "running-head" }, stamp && tag("b", { className: "stamp" }, stamp),
      tag("h2", {}, title), " ", tag("span", { className: "job" }, job), " ", tag("small", { className: "page-number" })),
    blocks: blocks.filter(Boolean).map(wrapped),
    steps: steps.map(wrapped),
  }));
  const heights = measure(paper, drafts);
  paper.replaceChildren(...drafts.map((draft) => tag("section", { className: "sheet" }, ...pagesOf(draft, heights))));
  const numbers = paper.querySelectorAll(".page-number");
  numbers.forEach((each, index) => each.append(`Page ${index + 1} of ${numbers.length}`));
}

/** The height of every part, from one layout. That of a page is under the key "page". */
function measure(paper, drafts) {
  const [gauge, columns] = [tag("div", { className: "gauge" }), newColumns()];
  const parts = drafts.flatMap(({ head, blocks, steps }) => [head, ...blocks, ...steps]);
  paper.replaceChildren(gauge, columns);
  for (const { head, blocks, steps } of drafts) {
    paper.append(head, ...blocks);
    columns.firstElementChild.append(...steps);
  }
  paper.classList.add("measuring");
  const heights = new Map([["page", gauge], ...parts.map((part) => [part, part])].map(([key, part]) => [key, part.getBoundingClientRect().height]));
  paper.classList.remove("measuring");
  return heights;
}

function pagesOf({ head, blocks, steps }, heights) {
  const [pages, wholeHeight] = [[], heights.get("page") - heights.get(head)];
  let [nextBlock, nextStep] = [0, 0];
  while (nextBlock < blocks.length || nextStep < steps.length) {
    const [page, columns] = [tag("div", { className: "page" }, head.cloneNode(true)), newColumns()];
    // What is taller than a page starts one, and runs over.
    const fits = (part, room) => part && (heights.get(part) <= room || room === wholeHeight);
    let room = wholeHeight;
    for (; fits(blocks[nextBlock], room); nextBlock++) {
      page.append(blocks[nextBlock]);
      room -= heights.get(blocks[nextBlock]);
    }
    for (const column of nextBlock === blocks.length ? columns.children : []) {
      for (let left = room; fits(steps[nextStep], left); nextStep++) {
        column.append(steps[nextStep]);
        left -= heights.get(steps[nextStep]);
      }
    }
    page.append(columns);
    pages.push(page);
  }
  return pages;
}
