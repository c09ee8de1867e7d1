// Loads classic scripts when they are first needed. Plotly's bundle is several megabytes.

import { address } from "./address.js";
import { Problem } from "./api.js";
import { element } from "./dom.js";

const loaded = new Set();

export async function loadScript(src) {
  if (loaded.has(src)) return;
  await new Promise((onload, fail) => {
    const onerror = () => fail(new Problem(0, "The 3D view could not be loaded."));
    document.head.append(element("script", { src: address(src), onload, onerror }));
  });
  loaded.add(src);
}
