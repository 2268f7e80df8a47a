// The parts of the state that outlast a reload. Their keys are those of every release, so they must not change.
import { same, valueAt } from "../data.mjs";
import { CHANNELS, findJob, isActive } from "../state/jobs.mjs";
import { algorithmOf, keep } from "../state/kept.mjs";
import { notify, restore } from "../state/shell.mjs";
import { dispatch, getState, watch } from "../state/store.mjs";
import { adoptStored, unrecorded } from "../state/undo.mjs";
import { isCopy } from "./identity.mjs";
import { thisBrowser, thisTab } from "./storage.mjs";

/** @import { Kept } from "../state/kept.mjs" */

const [HISTORY, KEPT_DESIGNS, LECTURE] = ["history-v1", "kept-v1", "lecture-v1"];

/** @type {[typeof thisTab, string, string][]} Where each part is kept, its key there, and its path in the state. */
const PARTS = [
  [thisBrowser, "theme", "display.theme"],
  [thisBrowser, "pace", "display.pace"],
  [thisTab, "lecture", "display.lecture"],
  [thisTab, "expert", "display.expert"],
  [thisTab, "polar", "display.polar"],
  [thisTab, "population", "display.population"],
  [thisTab, "tray", "display.tray"],
  [thisTab, "presented", "presented"],
  [thisTab, "draft-synthesis", "setups.synthesis.draft"],
  [thisTab, "draft-explore", "setups.explore.draft"],
  [thisTab, "draft-compare", "setups.compare.draft"],
  [thisTab, "draft-landscape", "setups.landscape.draft"],
];

export function startPersistence() {
  // The page's head has chosen the theme already, so that a dark page never flashes white.
  dispatch(restore, "display.theme", document.documentElement.dataset.bsTheme);
  updateCompareDraft();
  for (const [area, key, path] of PARTS) {
    const stored = area.get(key);
    if (stored !== null) dispatch(restore, path, stored);
    watch(
      (state) => valueAt(state, path),
      // What no longer fits must not come back in an older form.
      (value) => area.set(key, value) || area.set(key, null),
    );
  }
  keepHistory();
  keepDesigns();
  keepLecture();
  for (const channel of CHANNELS) keepJob(channel);
}

/** Releases up to 0.2.0 gave Compare the problem of Synthesize only as Compare opened, and noted which they had given. */
function updateCompareDraft() {
  const [spec, compare, taken] = ["draft-synthesis", "draft-compare", "problem-taken"].map(thisTab.get);
  if (spec && (!compare || (taken && !same(taken, spec)))) thisTab.set("draft-compare", { ...compare, spec });
  if (taken) thisTab.set("problem-taken", null);
}

function keepHistory() {
  function read() {
    const runs = thisBrowser.get(HISTORY);
    dispatch(restore, "history", Array.isArray(runs) ? runs : []);
  }
  read();
  addEventListener("storage", ({ key }) => key === HISTORY && read());
  watch(
    (state) => state.history,
    // Large arrays can fill the browser's quota. The oldest runs then make room.
    (runs) => thisBrowser.set(HISTORY, runs) || !runs.length || dispatch(restore, "history", runs.slice(0, -1)),
  );
}

/**
 * Store what the user chose to keep. Recent runs make room for it.
 * @type {(key: string, value: unknown, what: string) => void}
 */
function storeForGood(key, value, what) {
  while (!thisBrowser.set(key, value)) {
    const { history } = getState();
    if (!history.length)
      return dispatch(notify, `This browser's storage is full, so ${what} will last only until the page is closed.`);
    dispatch(restore, "history", history.slice(0, -1));
  }
}

/** All tabs have the same designs, but each draws those that it has chosen, so a new one starts clean. */
function keepDesigns() {
  const nameOf = (/** @type {Kept} */ design) => `${algorithmOf(design)} ${design.style}`;
  function read() {
    const [stored, drawn] = [thisBrowser.get(KEPT_DESIGNS), thisTab.get("drawn") ?? []];
    const designs = Array.isArray(stored) ? stored : [];
    dispatch(
      adoptStored,
      "kept",
      designs.map((design) => ({ ...design, isDrawn: drawn.includes(nameOf(design)) })),
    );
  }
  read();
  addEventListener("storage", ({ key }) => key === KEPT_DESIGNS && read());
  watch(
    (state) => state.kept,
    (kept) => {
      thisTab.set("drawn", kept.filter(({ isDrawn }) => isDrawn).map(nameOf));
      storeForGood(
        KEPT_DESIGNS,
        kept.map(({ isDrawn, ...design }) => design),
        "the kept designs",
      );
    },
  );
  // Releases up to 0.2.0 kept Explore's pinned patterns in the tab.
  const pins = thisTab.get("pins");
  if (pins?.length) dispatch((state) => unrecorded(keep(state, pins)));
  if (pins) thisTab.set("pins", null);
}

function keepLecture() {
  function read() {
    const stored = thisBrowser.get(LECTURE);
    if (Array.isArray(stored?.steps)) dispatch(adoptStored, "lecture", stored);
  }
  read();
  addEventListener("storage", ({ key }) => key === LECTURE && read());
  watch(
    (state) => state.lecture,
    (lecture) => storeForGood(LECTURE, lecture, "the lecture"),
  );
}

/** @param {import("../state/jobs.mjs").Channel} channel */
function keepJob(channel) {
  const [requestKey, endedKey] = [`job-${channel}`, `ended-${channel}`];
  const stored = thisTab.get(requestKey);
  // A duplicated tab may show a job that has ended. One that is going stays the original's alone.
  if (stored && (!isCopy || stored.id === thisTab.get(endedKey))) dispatch(findJob, channel, stored);
  else thisTab.set(requestKey, null);
  watch(
    ({ jobs }) => (["refused", "expired"].includes(jobs[channel]?.status?.state ?? "") ? null : jobs[channel]?.request),
    (request) => thisTab.set(requestKey, request ?? null),
  );
  watch(
    ({ jobs }) => !isActive(jobs[channel]) && jobs[channel]?.request.id,
    (id) => id && thisTab.set(endedKey, id),
  );
}
