// Builds elements. A string always becomes a text node, so users' text is never read as markup.

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...present(children));
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...present(children));
}

/** Like `fill`, for content that is drawn again and again: the keyboard keeps its place. */
export function refill(node, ...children) {
  const focused = node.contains(document.activeElement) && document.activeElement.id;
  fill(node, ...children);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
}

export const button = (text, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, text);

export const labelled = (text, control) =>
  element("label", { className: "field" }, element("span", {}, text), control);

/** `choices` are pairs of a value and its text. */
export const select = (properties, choices) =>
  element("select", properties, choices.map(([value, text]) => element("option", { value }, text)));

export const fieldset = (legend, ...fields) =>
  element("fieldset", {}, legend && element("legend", {}, legend), fields);

export const card = (title, ...children) =>
  element("section", { className: "card" }, element("h2", {}, title), children);

export const actions = (...children) => element("div", { className: "actions" }, children);
export const hint = (...text) => element("p", { className: "hint" }, text);
export const empty = (...text) => element("p", { className: "empty" }, text);
export const notice = (kind, ...text) => element("p", { className: `notice ${kind}` }, text);

export function table(headers, rows) {
  const head = element("tr", {}, headers.map((text) => element("th", { scope: "col" }, text)));
  const body = rows.map((cells) => element("tr", {}, cells.map((cell) => element("td", {}, cell))));
  const whole = element("table", {}, element("thead", {}, head), element("tbody", {}, body));
  // It may scroll, which the keyboard must be able to do too.
  return element("div", { className: "listing", tabIndex: 0 }, whole);
}

export function heading(text) {
  document.title = `${text} · loadplan`;
  return element("h1", {}, text);
}
