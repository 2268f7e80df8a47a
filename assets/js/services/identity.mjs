// Who this tab is to the server. A reload keeps that, and a duplicated tab gets a name of its own.
import { thisTab } from "./storage.mjs";

export const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");

/**
 * Duplicating a tab copies its storage. A page marks that as in use until it leaves, so only a copy finds the mark,
 * or a page that the browser had put away without warning.
 */
export const isCopy = Boolean(thisTab.get("in-use")) && !("wasDiscarded" in document && document.wasDiscarded);
thisTab.set("in-use", true);
addEventListener("pageshow", () => thisTab.set("in-use", true));
addEventListener("pagehide", () => thisTab.set("in-use", false));

/** @type {string} */
export const tab = (!isCopy && thisTab.get("tab")) || randomId();
thisTab.set("tab", tab);

/** @type {string} The secret that marks this page's jobs where it has no cookie, as in a frame on another site. */
export const owner = thisTab.get("owner") ?? randomId();
thisTab.set("owner", owner);

/**
 * What tells a new job's request from every other.
 * @returns {import("../state/jobs.mjs").Ticket}
 */
export const newTicket = () => ({ id: randomId(), tab, sent: Date.now() });
