// Says in a planner's words why a change cannot keep what is on board. The server calls that its `start`.

const START = /^(?:request\.)?start\b(?:\.containers\[(\d+)\])?/;

export const REMEDY = "What is on board stays where it is. Fit the change to it, or have those boxes taken off and set “On board” on the job's page, or plan afresh.";

/** Undefined for a fault that is not about the start. */
export function startWords({ field, message }) {
  if (field === "request.units" && message.includes("afresh")) return `The units ${message}.`;
  const [isStart, index] = field.match(START) ?? [];
  if (!isStart) return undefined;
  const where = index ? ` in container ${Number(index) + 1}` : "";
  const name = message.match(/, got (".*")$/)?.[1];
  if (field.endsWith(".item")) return `Boxes of ${name} are on board${where}, but the cargo no longer has that line.`;
  if (field.endsWith(".id")) return `Boxes are on board${where}, which is a ${name}, but that is no longer among the containers.`;
  if (field.endsWith(".pallet")) return `A pallet of the kind ${name} is on board, but that is no longer among the pallets.`;
  const [, item, loaded, ordered] = message.match(/item (".*") has ([\d,]+) loaded and 0 left of ([\d,]+)$/) ?? [];
  if (item) return `Of ${item}, more boxes are on board (${loaded}) than the cargo now has (${ordered}).`;
  // Without their numbers, the faults of a line's boxes read alike, and are listed once.
  const reason = message.replace(/^(is fixed, but breaks the rule "\w+"|has fixed boxes that break a rule): /, "")
    .replace(/placement [\d,]+(?: \(("(?:[^"\\]|\\.)*")\))?|"(?:[^"\\]|\\.)*"/g, (words, line) => (words[0] === '"' ? words : `a box${line ? ` of ${line}` : ""}`));
  return `What is on board${where} does not suit the change: ${reason}`;
}

/** A failed job's `error`, in the same words if it is about the start. */
export function errorWords(error) {
  const [, field = "", message = ""] = error.match(/^(\S+): (.*)$/s) ?? [];
  const words = startWords({ field, message });
  return words ? `${words} ${REMEDY}` : error;
}
