// Dash has no hook for a callback's headers or for its failure, so this stands in front of `fetch`.
// Each callback says whose it is, and one that meets an outage is made again when the server is back.
import { owner } from "./identity.mjs";
import { checkConnection, reach } from "./server.mjs";

/** Each try follows an answer from the server, so after this many the fault is the request's own. */
const TRIES = 5;
const browserFetch = fetch.bind(window);

/** @param {string} url @param {RequestInit} options */
async function sendCallback(url, options) {
  const headers = new Headers(options.headers);
  headers.set("X-Array-Synth-Owner", owner);
  for (let tries = 1; ; tries++) {
    try {
      return await reach(url, { ...options, headers });
    } catch (error) {
      if (tries === TRIES) throw error;
      checkConnection();
      await new Promise((resolve) => addEventListener("connected", resolve, { once: true }));
    }
  }
}

window.fetch = (url, options) =>
  typeof url === "string" && options?.method === "POST" && new URL(url, location.href).origin === location.origin
    ? sendCallback(url, options)
    : browserFetch(url, options);
