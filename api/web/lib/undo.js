// Takes back one change to the draft, and nothing that was done after it.

/** These only make sense together, so they go back together. */
const CARGO = ["items", "units", "groups", "reading", "instances"];

/**
 * Call it before `fields` are assigned to the draft. It gives a function, which later gives the fields that
 * undo the change: their earlier values or those in `instead`, but for those that have been edited since.
 */
export function undoing(draft, fields, instead) {
  const before = Object.keys(fields).map((key) => [key, structuredClone(instead[key] ?? draft[key])]);
  // Equipment takes the cargo's units by itself, which is no edit.
  const state = (value) => JSON.stringify(value, (key, part) => (key === "units" ? undefined : part));
  const after = new Map(Object.keys(fields).filter((key) => !CARGO.includes(key)).map((key) => [key, state(fields[key])]));
  return () => Object.fromEntries(before.filter(([key]) => !after.has(key) || after.get(key) === state(draft[key])));
}
