// Which plans of a comparison are the cheapest, take the fewest containers, or are the fullest.

import { percent, shortfallOf } from "../lib/words.js";

const COST = "Cheapest";
/** The lowest wins, and the first measure matters most. Fills that read the same are equal. */
const MEASURES = {
  [COST]: ({ cost }) => cost,
  "Fewest containers": ({ containers }) => containers,
  "Fullest": ({ utilisation }) => -parseFloat(percent(utilisation)),
};

/**
 * Gives `words` for each job's id, and the ids of the `best`. Only a finished plan that loads everything is marked,
 * and each mark is true of its own figure: equals share it, and none is given where all are equal.
 */
export function marksOf(jobs, hasCost) {
  const planned = jobs.filter(({ summary }) => summary);
  const whole = planned.filter(({ status, summary }) => status === "succeeded" && !shortfallOf(summary));
  const words = new Map(jobs.map(({ id }) => [id, []]));
  if (whole.length === 1 && jobs.length > 1) {
    words.get(whole[0].id).push("The only complete plan");
    return { words, best: [whole[0].id] };
  }
  const lowest = (among, measure) => among.filter((job) => among.every((other) => measure(job.summary) <= measure(other.summary)));
  let best = whole;
  for (const [mark, measure] of Object.entries(MEASURES)) {
    if (mark === COST && !whole.every(hasCost)) continue;
    best = lowest(best, measure);
    const winners = lowest(whole, measure);
    if (winners.length === whole.length) continue;
    const isOfAll = lowest(planned, measure).includes(winners[0]);
    for (const { id } of winners) words.get(id).push(isOfAll ? mark : `${mark} of the complete plans`);
  }
  return { words, best: best.map(({ id }) => id).filter((id) => words.get(id).length) };
}
