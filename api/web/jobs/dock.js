// The part of a job's page that follows the loading: what is on board, and the crew's link.

import { get } from "../lib/api.js";
import { element, fill, notice } from "../lib/dom.js";
import { follow } from "../lib/live.js";
import { linkCard, readLink } from "./crew-link.js";
import { takeOffWords } from "./loading-words.js";
import { onBoardCard, progressWords } from "./on-board.js";

/** `node` has the controls, and `brief` is for the top of the page. `onTicks` gets each container's count. */
export function dockOf(jobPath, onTicks) {
  const [node, brief] = [element("div", { className: "dock" }), element("div")];
  let presentation, cards, refresh, latest;
  let plans = 0; // It is part of the state, so that a newer plan's cards are drawn even if the ticks are the same.

  function draw(state) {
    if (!state || !presentation) return;
    latest = state;
    const { onBoard, link } = state;
    const [first, ...others] = progressWords(onBoard, presentation);
    cards.onBoard?.show(onBoard);
    cards.link.show(link);
    fill(brief, (first || onBoard.take_off) && notice(onBoard.take_off ? "bad" : "", onBoard.take_off && "Some boxes on board must come off. ",
      first, " ", element("a", { href: "#on-board" }, others.length ? "See every container" : "See what is on board"), "."));
    onTicks(onBoard.containers);
  }

  async function read() {
    if (!presentation) return null;
    const [onBoard, link] = await Promise.all([get(`${jobPath}/on_board`), readLink(jobPath)]);
    return { onBoard, link, plans };
  }

  /** Takes the presentation of the plan that is to be loaded, or null if this job's is not. */
  async function show(next) {
    presentation = next;
    const again = () => refresh();
    cards = next && { onBoard: next.containers.length ? onBoardCard(jobPath, next, again) : null, link: linkCard(jobPath, again) };
    fill(node, cards?.onBoard?.node, cards?.link.node);
    fill(brief);
    [latest, plans] = [null, plans + 1];
    if (!next) onTicks(undefined);
    else if (refresh) await refresh();
    else refresh = await follow({ read, draw, isBusy: () => false });
  }

  /** What the paper says of the loading. */
  function forPrint() {
    if (!latest) return { notes: [], qr: null };
    const takeOff = (latest.onBoard.take_off ?? []).map((entry) => takeOffWords(entry, presentation.units.length))
      .map(({ heading, lines }) => `${heading} first, in this order. ${lines.join("; ")}.`);
    return { notes: [...takeOff, ...progressWords(latest.onBoard, presentation)], qr: latest.link?.qr, onBoard: latest.onBoard.containers };
  }

  return { node, brief, show, forPrint };
}
