// Which jobs were changed and planned again. Only this browser knows: to the server they are unrelated.

import { address } from "../lib/address.js";
import { element } from "../lib/dom.js";
import { storeList, storedList } from "../lib/stored-lists.js";

const MOST_KEPT = 200;

/** The id of the newer job, by that of the one that it was made from. */
export const replans = () => new Map(storedList("replans"));

export const noteReplan = (oldId, newId) => storeList("replans", [...replans().set(oldId, newId)], MOST_KEPT);

export const replanLink = (newId) => newId && element("a", { href: address(`/jobs/${newId}`) }, "Planned again");
