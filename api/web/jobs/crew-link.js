// The crew's secret link: making, copying and withdrawing it.

import { qrCode } from "../../view/paper/shapes.js";
import { address } from "../lib/address.js";
import { get, post, send } from "../lib/api.js";
import { actions, button, card, element, fill, hint, labelled, notice } from "../lib/dom.js";
import { actionButton } from "../lib/live.js";

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

/** The link's `url` and `qr` code, or null if the job has none. */
export const readLink = (jobPath) => get(`${jobPath}/link/printed?${new URLSearchParams({ page: location.origin + address("/crew") })}`);

function controls(link, withdraw) {
  const field = element("input", { value: link.url, readOnly: true, onfocus: () => field.select() });
  const copied = element("span", { role: "status" });

  // Without HTTPS, a browser gives no clipboard.
  async function copy() {
    field.select();
    const isCopied = await navigator.clipboard?.writeText(link.url).then(() => true, () => false);
    copied.textContent = isCopied ? "Copied." : "It is selected: copy it from there.";
  }

  const open = element("a", { href: link.url, target: "_blank", rel: "noreferrer" }, "Open");
  return element("div", { className: "crew-link" }, qrCode(link.qr), element("div", {},
    labelled("Anyone who has this link can see the steps and tick them", field),
    actions(button("Copy link", copy), actionButton("Withdraw link", withdraw), open, copied),
    hint("Print gives this code with each container. It always opens the current plan."),
    LOOPBACK.test(location.hostname) && notice("wary", "This address opens only on this computer. For phones, open loadplan by its address on the network.")));
}

/** `refresh` is called after the link was made or withdrawn. */
export function linkCard(jobPath, refresh) {
  const body = element("div");
  const make = () => post(`${jobPath}/link`).then(refresh);
  const withdraw = () => confirm("Withdraw the link? It stops working on every phone and on every print.")
    && send(`${jobPath}/link`, { method: "DELETE" }).then(refresh);
  let url = "";

  function show(link) {
    if (link?.url === url) return;
    const hadFocus = body.contains(document.activeElement);
    url = link?.url;
    fill(body, link ? controls(link, withdraw) : [
      hint("With a link, the crew follows the steps on a phone and ticks what is on board. It needs no key and shows no costs."),
      actions(actionButton("Make the crew's link", make)),
    ]);
    if (hadFocus) body.querySelector("button").focus();
  }

  return { node: card("The crew's link", body), show };
}
