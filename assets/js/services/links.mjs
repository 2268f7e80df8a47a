// The set-up in the page's address: opening the link that is there, and writing the present one.
import { clamp } from "../data.mjs";
import { DECLARED } from "../declared.mjs";
import { openSetup } from "../state/choices.mjs";
import { openStep } from "../state/lecture.mjs";
import { notify } from "../state/shell.mjs";
import { SETUP_PAGES, setupPageOf } from "../state/state.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { goTo, pagePath } from "./address.mjs";
import { ask } from "./api.mjs";
import { thisTab } from "./storage.mjs";

/** @import { PageName, SetupPage } from "../state/state.mjs" */

/** A link ends in a checksum, so this much of its end tells it from another. */
const TOKEN_END = 16;
const MOST_RECENT = 3;
/** Browsers limit how often the address may change, so it waits for a drag to end. */
const WRITE_AFTER_MS = 150;

/** @type {Partial<Record<SetupPage, string>>} The token that each page last opened or wrote since the app loaded. */
const known = {};
/** @type {Partial<Record<SetupPage, number>>} The timer after which each page writes its link. */
const writing = {};

/**
 * The address changes before Dash has put the next page in place, and it is then that page's.
 * @param {SetupPage} page
 */
const ownsAddress = (page) => getState().page === page && pagePath() === DECLARED.paths[page];

/**
 * The ends of the last links that this tab opened or wrote.
 * @type {(page: SetupPage) => string[]}
 */
const recentOf = (page) => thisTab.get(`recent-${page}`) ?? [];

/** @type {(page: SetupPage, token: string) => void} */
function noteRecent(page, token) {
  thisTab.set(`recent-${page}`, [...new Set([token.slice(-TOKEN_END), ...recentOf(page)])].slice(0, MOST_RECENT));
}

export function startLinks() {
  addEventListener("hashchange", openAddress);
  for (const page of SETUP_PAGES) {
    watch(
      ({ setups }) => setups[page].preview,
      (preview) => {
        if (!preview) return;
        clearTimeout(writing[page]);
        writing[page] = setTimeout(writeAddress, WRITE_AFTER_MS, page, preview.token);
      },
    );
  }
}

/**
 * Go to a page, which shows what the state has for it.
 * @param {PageName} page
 */
export function visit(page) {
  if (page === getState().page) return;
  goTo(DECLARED.paths[page]);
  scrollTo(0, 0);
}

/** Open whatever the open page's address holds: a lecture, a set-up, or nothing. */
export async function openAddress() {
  const asked = new URLSearchParams(location.hash.slice(1));
  const token = asked.get("lecture");
  const reply = token === null ? null : await ask("open_lecture", { token });
  if (reply && "lost" in reply) return addEventListener("connected", openAddress, { once: true });
  if (reply) {
    history.replaceState(null, "", location.pathname);
    if ("error" in reply) dispatch(notify, reply.error);
    else dispatch(openStep, reply, clamp(Number.parseInt(asked.get("step") ?? "", 10) || 1, 1, reply.steps.length) - 1);
  }
  const page = setupPageOf(getState());
  if (page && ownsAddress(page)) await openSetupLink(page);
}

/** @param {SetupPage} page */
async function openSetupLink(page) {
  const token = location.hash.slice(1);
  const link = token && !isOwn(page, token) ? await ask("link", { page, token }) : undefined;
  if (link && "lost" in link) {
    return addEventListener("connected", () => ownsAddress(page) && openSetupLink(page), { once: true });
  }
  if (link) noteRecent(page, token);
  clearTimeout(writing[page]);
  known[page] = token;
  dispatch(openSetup, page, link);
}

/**
 * Whether a link is this tab's own, so that the stored draft is as new or newer. After a reload it may be one of the
 * last few, since the address lags behind the draft.
 * @type {(page: SetupPage, token: string) => boolean}
 */
function isOwn(page, token) {
  const own = thisTab.get(`token-${page}`);
  const [load] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const isReloaded = !known[page] && load?.type === "reload" && load.name === location.href;
  return token === own || (Boolean(own) && isReloaded && recentOf(page).includes(token.slice(-TOKEN_END)));
}

/** @type {(page: SetupPage, token: string) => void} */
function writeAddress(page, token) {
  // A link that has only just been followed stays until it has been opened.
  const inAddress = location.hash.slice(1);
  if (!ownsAddress(page) || (inAddress && inAddress !== known[page])) return;
  known[page] = token;
  noteRecent(page, token);
  // If a large draft does not fit in the tab's storage, a reload has to open the link instead.
  const isStored = thisTab.set(`draft-${page}`, getState().setups[page].draft) && thisTab.set(`token-${page}`, token);
  if (!isStored) thisTab.set(`token-${page}`, null);
  history.replaceState(null, "", `#${token}`);
}
