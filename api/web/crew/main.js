// The crew's page. Its secret is the address's fragment, which a browser sends to no server.

import { number } from "../../view/lib/elements.js";
import { unpackPlan } from "../../view/lib/plan.js";
import { cargoName } from "../jobs/loading-words.js";
import { ROOT, address } from "../lib/address.js";
import { button, element, empty, fill, heading, notice, select } from "../lib/dom.js";
import { crewLoading } from "./loading.js";
import { newsPanel, takeOffPanel } from "./notices.js";
import { stepsPanel } from "./steps.js";

const main = document.querySelector("main");
const secret = location.hash.slice(1);
const CHOICE = `loadplan-crew-choice${ROOT}#${secret}`;

const loading = crewLoading(secret, draw);
const steps = stepsPanel();
const [title, body] = [element("div"), element("div")];
const connection = element("p", { className: "crew-connection", role: "status" });
const progress = element("p", { className: "crew-progress" });
const chooser = select({ ariaLabel: "Container or pallet", onchange: () => choose(chooser.selectedIndex) }, []);
const head = element("header", {}, title, connection, element("div", { className: "crew-load" }, chooser, progress));
const onward = element("div");
let presentation, plan, loads, shown;

/** Puts what `make` gives in the page's body, unless the same `key` is there. */
function show(key, make) {
  if (shown === key) return;
  shown = key;
  fill(body, make());
  scrollTo(0, 0);
}

function choose(at) {
  chooser.selectedIndex = at;
  sessionStorage.setItem(CHOICE, `${loading.now().revision} ${at}`);
  steps.choose(plan, loads[at], at < plan.containers.length ? (count) => loading.tick(at, count) : undefined);
  draw();
}

const isOpen = (counts, at) => 6 * counts[at] < plan.containers[at].cuboids.length;

/** Goes on with the container that was chosen, under its new number, or else with the first that is not loaded. */
function takePlan(now) {
  presentation = now.presentation;
  plan = unpackPlan(presentation);
  loads = [...plan.containers, ...plan.pallets.values()];
  fill(title, heading(presentation.name || "Loading plan"));
  fill(chooser, loads.map((load, at) => element("option", {}, load.deck ? load.title : `Container ${at + 1}: ${load.kind}`)));
  const [revision, at] = sessionStorage.getItem(CHOICE)?.split(" ") ?? [];
  const same = revision === now.revision ? Number(at) : now.news?.changes?.containers.findIndex(({ was }) => was === Number(at) + 1);
  if (loads.length) choose(loads[same] ? same : Math.max(0, now.counts.findIndex((_, each) => isOpen(now.counts, each))));
}

function connectionWords({ link, hasUnsent, isKept }) {
  if (link !== "offline") return hasUnsent ? "Sending…" : link === "online" ? "Up to date" : "Connecting…";
  if (!hasUnsent) return "No connection. You can go on ticking, but would not hear of a change.";
  return `No connection. Your ticks ${isKept ? "are kept here, and" : "would not outlast a reload. They"} will be sent when it is back.`;
}

function withdrawn({ hasUnsent, counts }) {
  const ticked = counts.map((count, at) => count > 0 && `${number(count)} in container ${at + 1}`).filter(Boolean).join(", ") || "nothing";
  return [heading("This link does not work"), notice("bad", "It has been withdrawn, or was not copied whole. Ask the planner for a new one."),
    hasUnsent && notice("wary", `Your last ticks were not sent. Tell the planner what is on board: ${ticked}.`)];
}

function showSteps({ counts }) {
  const at = chooser.selectedIndex;
  const [load, count] = [loads[at], counts[at] ?? 0];
  progress.textContent = load.deck ? "Building is not ticked" : `${number(count)} of ${number(load.cuboids.length / 6)} ${cargoName(load)} on board`;
  const next = load.deck || isOpen(counts, at) ? -1 : counts.findIndex((_, each) => isOpen(counts, each));
  if (onward.dataset.next !== String(next)) fill(onward, next >= 0 && button(`Go on with container ${next + 1}`, () => choose(next), { className: "primary" }));
  onward.dataset.next = String(next);
  show("steps", () => [onward, steps.node]);
  steps.show(count);
}

function draw() {
  const now = loading.now();
  if (now.link === "withdrawn") return fill(main, withdrawn(now));
  if (!head.isConnected) fill(main, head, body);
  if (now.presentation && now.presentation !== presentation) takePlan(now);
  const words = connectionWords(now);
  if (connection.textContent !== words) connection.textContent = words;
  connection.dataset.link = now.link;
  // A container that the plan no longer uses is every crew's concern.
  const takeOff = now.takeOff.find(({ container }) => container === chooser.selectedIndex + 1) ?? now.takeOff[0];
  const say = (text) => show(text, () => empty(text));
  if (now.link === "waiting") say("The plan is not ready. It will appear here.");
  else if (!now.presentation) say(now.link === "offline" ? "The plan will appear when the connection is back." : "Fetching the plan…");
  else if (now.isOutdated) say("The plan has changed. Stop loading until the new one is here.");
  else if (now.news) show(JSON.stringify([now.news, now.takeOff.length]), () => newsPanel(now, loading.readNews));
  else if (takeOff) show(takeOff.id, () => takeOffPanel(takeOff, plan, now.counts, () => loading.confirmTakenOff(takeOff.id)));
  else if (!loads.length) say("This plan loads nothing.");
  else showSteps(now);
  chooser.parentElement.hidden = shown !== "steps";
}

/** Browsers allow this only over HTTPS, or on the server's own computer. */
async function keepForReload() {
  const files = performance.getEntriesByType("resource").map(({ name }) => name).filter((name) => /\.(js|css)$/.test(name));
  await (await caches.open(`loadplan-crew${ROOT}`)).addAll([...new Set([address("/crew"), address("/web/icon.svg"), ...files])]);
  await navigator.serviceWorker.register(address("/crew.js"), { scope: address("/crew") });
}

addEventListener("hashchange", () => location.reload());
if (/^[\w-]+$/.test(secret)) {
  draw();
  loading.sync();
  keepForReload().catch(() => {});
} else {
  fill(main, withdrawn({ hasUnsent: false, counts: [] }));
}
