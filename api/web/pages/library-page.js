// The owner's saved articles, containers and pallets. The address holds the tab, the search and the page.

import { emptyDraft } from "../jobs/draft.js";
import { get } from "../lib/api.js";
import { actions, button, element, empty, fill, heading, hint, labelled, notice, refill, table } from "../lib/dom.js";
import { actionButton, follow } from "../lib/live.js";
import { count, useBrowserNotation } from "../lib/words.js";
import { deleteEntry, editEntry } from "../library/entry-dialog.js";
import { KINDS, entryPath } from "../library/library-kinds.js";
import { masterImport } from "../library/master-import.js";

const PAGE_SIZE = 25;
const TYPING_MS = 200;

const queryOf = (fields) => new URLSearchParams(Object.entries(fields).filter(([, value]) => value));
const asked = () => Object.fromEntries(new URLSearchParams(location.search));

export async function showLibrary(main) {
  useBrowserNotation();
  const offered = await get("/v1/presets");
  const kind = KINDS.find(({ key }) => key === asked().tab) ?? KINDS[0];
  const [list, news] = [element("div"), element("div", { role: "status" })];
  const search = element("input", { type: "search", maxLength: 200, value: asked().q ?? "", oninput: searchSoon });
  const importer = kind.key === "items" ? masterImport(() => refresh()) : undefined;
  const adder = button(kind.addText, () => edit({ units: { ...units } }), { className: "primary" });
  let { units } = emptyDraft();
  let timer;

  /** `earlier` has the cursors of the pages before this one. */
  function goTo(cursor, earlier, move = history.pushState) {
    move.call(history, { earlier }, "", `?${queryOf({ tab: kind.key, q: search.value.trim(), cursor })}`);
    return refresh();
  }

  function searchSoon() {
    clearTimeout(timer);
    timer = setTimeout(() => goTo("", [], history.replaceState), TYPING_MS);
  }

  function edit(entry) {
    editEntry(kind, entry, offered, (saved) => {
      units = saved.units;
      fill(news, notice("good", `${saved.id} is saved.`));
      return refresh();
    });
  }

  async function remove(id) {
    if (!confirm(`Delete "${id}" from the library? Jobs that used it keep its figures.`)) return;
    await deleteEntry(kind, id);
    fill(news, notice("", `${id} is deleted.`));
    adder.focus({ preventScroll: true });
    await refresh();
  }

  function row(entry) {
    const { id, description } = entry;
    const control = (text, act) => actionButton(text, act, { id: `${text} ${entryPath(kind, id)}`.replace(" ", "-"), ariaLabel: `${text} ${id}` });
    return [
      [element("strong", {}, id), description && hint(description)],
      ...kind.cells(entry, offered),
      actions(control("Edit", () => edit(entry)), control("Delete", () => remove(id))),
    ];
  }

  function paging(cursor, next) {
    const earlier = history.state?.earlier ?? [];
    const turn = (text, ...where) => button(text, () => goTo(...where).then(() => search.scrollIntoView({ block: "nearest" })), { id: text.split(" ")[0] });
    return actions(
      cursor && turn(earlier.length ? "Previous page" : "First page", earlier.at(-1), earlier.slice(0, -1)),
      next && turn("Next page", next, [...earlier, cursor ?? ""]),
    );
  }

  function draw({ q, cursor, entries, next, total }) {
    const none = !total ? `No ${kind.title.toLowerCase()} yet.` : cursor ? "There are no more." : `No ${kind.one} holds "${q}".`;
    refill(
      list,
      total > 0 && hint(`${count(total, kind.one)} in the library.`),
      entries.length ? table([kind.idLabel, ...kind.headers, "Actions"], entries.map(row)) : empty(none),
      paging(cursor, next),
    );
  }

  async function read() {
    const { q, cursor } = asked();
    return { q, cursor, ...await get(`/v1/library/${kind.key}?${queryOf({ q, cursor, limit: PAGE_SIZE })}`) };
  }

  const refresh = await follow({ read, draw, isBusy: () => false });
  addEventListener("popstate", () => {
    search.value = asked().q ?? "";
    refresh();
  });
  const tabs = KINDS.map((each) => element("a", { href: `?tab=${each.key}`, ariaCurrent: each === kind ? "page" : null }, each.title));
  const toolbar = element("div", { className: "toolbar" }, labelled(`Find by ${kind.idLabel.toLowerCase()} or description`, search), actions(adder, importer?.chooser));
  fill(main, element("div", { className: "library" },
    heading("Library"),
    element("nav", { ariaLabel: "Parts of the library" }, tabs),
    importer?.node,
    element("section", { className: "card entries", ariaLabel: kind.title }, toolbar, news, list)));
}
