// The parts of the state that outlast a reload. Their keys are those of every release, so they must not change.
import { same, valueAt } from "../data.mjs";
import { CHANNELS, findJob, isActive } from "../state/jobs.mjs";
import { restore } from "../state/shell.mjs";
import { dispatch, watch } from "../state/store.mjs";
import { isCopy } from "./identity.mjs";
import { thisBrowser, thisTab } from "./storage.mjs";

const HISTORY = "history-v1";

/** @type {[typeof thisTab, string, string][]} Where each part is kept, its key there, and its path in the state. */
const KEPT = [
  [thisBrowser, "theme", "display.theme"],
  [thisBrowser, "pace", "display.pace"],
  [thisTab, "lecture", "display.lecture"],
  [thisTab, "expert", "display.expert"],
  [thisTab, "polar", "display.polar"],
  [thisTab, "population", "display.population"],
  [thisTab, "pins", "pins"],
  [thisTab, "lesson", "lesson"],
  [thisTab, "draft-synthesis", "setups.synthesis.draft"],
  [thisTab, "draft-explore", "setups.explore.draft"],
  [thisTab, "draft-compare", "setups.compare.draft"],
  [thisTab, "draft-landscape", "setups.landscape.draft"],
];

export function startPersistence() {
  // The page's head has chosen the theme already, so that a dark page never flashes white.
  dispatch(restore, "display.theme", document.documentElement.dataset.bsTheme);
  updateCompareDraft();
  for (const [area, key, path] of KEPT) {
    const stored = area.get(key);
    if (stored !== null) dispatch(restore, path, stored);
    watch(
      (state) => valueAt(state, path),
      // What no longer fits must not come back in an older form.
      (value) => area.set(key, value) || area.set(key, null),
    );
  }
  keepHistory();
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
