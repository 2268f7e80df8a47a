// Calls to the server's JSON routes, and the banner that shows when it cannot be reached.
import { urlOf } from "./address.mjs";
import { DECLARED } from "../declared.mjs";
import { base64Of } from "../dom.mjs";

const LOST = "The connection to the server is lost. Your settings are kept, and the page will carry on when it is back.";
/** The browser's own, which dash-requests.mjs stands in front of. */
const send = fetch.bind(window);
let searching = false;

/** The server's reply. Like a broken connection, a proxy's word that the server is away throws. */
export async function reach(url, options) {
  const reply = await send(url, options);
  if ([502, 503, 504].includes(reply.status)) throw new TypeError(`The proxy answered HTTP ${reply.status}.`);
  return reply;
}

/** The reply, or `{error}` with a message that is fit to show. */
export async function call(route, body = {}) {
  try {
    const reply = await reach(urlOf(`/api/${route}`), { method: "POST", body: JSON.stringify(body) });
    const text = await reply.text();
    try {
      return JSON.parse(text);
    } catch {
      return { error: `The server could not answer (HTTP ${reply.status}).` };
    }
  } catch {
    checkConnection();
    return { error: "The server did not answer.", lost: true };
  }
}

export async function upload(route, blob, more = {}) {
  const isPattern = route === "element" || ("reader" in more && more.reader === "element");
  const mostBytes = isPattern ? DECLARED.most_pattern_bytes : DECLARED.most_file_bytes;
  if (blob.size > mostBytes) {
    return { error: `The file is ${(blob.size / 2 ** 20).toFixed(1)} MB; the limit is ${mostBytes / 2 ** 20} MB.` };
  }
  return call(route, { content: await base64Of(blob), ...more });
}

/** Ask until the server answers, then announce `connected`. */
export async function checkConnection() {
  if (searching) return;
  searching = true;
  const banner = document.getElementById("connection");
  while (!(await answers())) {
    if (!banner.textContent) banner.textContent = LOST;
    await pause(1000);
  }
  banner.textContent = "";
  // If only one route fails, this keeps its retries from becoming a flood.
  await pause(300);
  searching = false;
  dispatchEvent(new Event("connected"));
}

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

// Without workers the server itself answers 503, and a proxy may word its own errors in JSON.
const answers = () =>
  send(urlOf("/health"), { signal: AbortSignal.timeout(5000) })
    .then((reply) => reply.json())
    .then((health) => "ready" in health)
    .catch(() => false);
