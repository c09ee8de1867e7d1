// Elements and tables for the screen and the paper. Users' text goes into text nodes only.

const ROWS_PER_PAGE = 8;

const numberFormat = new Intl.NumberFormat("en", { maximumFractionDigits: 4 });
export const number = (value) => numberFormat.format(value);
export const capitalised = (words) => words[0].toUpperCase() + words.slice(1);
export const joined = (...parts) => parts.filter(Boolean).join(" · ");

/** Things by key, in the order of each key's first. An old browser on the dock lacks Map.groupBy. */
export function grouped(things, keyOf) {
  const groups = new Map();
  for (const thing of things) {
    if (!groups.has(keyOf(thing))) groups.set(keyOf(thing), []);
    groups.get(keyOf(thing)).push(thing);
  }
  return groups;
}

/** An element with these properties and children. A child that is false, null or empty is left out. */
export function tag(name, properties, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children.filter(Boolean));
  return element;
}

/** As `tag`, for SVG, whose properties are attributes. */
export function svg(name, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...children);
  return element;
}

export const folded = (summary, ...children) => tag("details", { className: "pv-folded" }, tag("summary", {}, summary), ...children);

export const button = (text, onclick) => tag("button", { type: "button", onclick }, text);

/** A table that shows a few rows at a time, and builds only those. It opens at the row of index `wanted`. */
export function pagedTable(headers, count, cellsOf, wanted = 0) {
  const body = tag("tbody");
  const place = tag("span");
  const cellOf = (content, column) => {
    const cell = tag("td", {}, content);
    cell.dataset.header = headers[column];
    return cell;
  };
  let first = wanted - wanted % ROWS_PER_PAGE;
  const turn = (rows) => {
    first += rows;
    const length = Math.min(ROWS_PER_PAGE, count - first);
    body.replaceChildren(...Array.from({ length }, (_, row) =>
      tag("tr", {}, ...cellsOf(first + row).map(cellOf))));
    place.textContent = `${number(first + 1)} to ${number(first + length)} of ${number(count)}`;
    back.disabled = first === 0;
    next.disabled = first + length === count;
  };
  const back = button("Previous", () => turn(-ROWS_PER_PAGE));
  const next = button("Next", () => turn(ROWS_PER_PAGE));
  turn(0);
  const head = tag("tr", {}, ...headers.map((text) => tag("th", { scope: "col" }, text)));
  // A table may be wider than the screen, and the keyboard can scroll only what has the focus.
  return tag("div", { className: "pv-table", tabIndex: 0 }, tag("table", {}, tag("thead", {}, head), body),
    count > ROWS_PER_PAGE ? tag("div", { className: "pv-controls" }, back, next, place) : null);
}
