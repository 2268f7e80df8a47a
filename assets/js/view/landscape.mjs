// What the Landscape page shows: one or two searches over a map of the cost, played or stepped through.
import { isMoving } from "../state/timeline.mjs";
import { count } from "../text/numbers.mjs";

/** @import { SearchView } from "../messages.d.ts" */
/** @import { State } from "../state/state.mjs" */

const WHILE_PLAYING = "Pause or step to see how a member moves.";
const AT_THE_END = "Step back to see how the search got here.";

/** @param {State} state */
export function landscapeView({ landscape: { searched, timeline, probes }, choices, display }) {
  if (!searched) return null;
  const { terrain } = searched;
  const { searches, setup } = searched.preview;
  const { at, isPlaying } = timeline;
  const isOver = at === timeline.last;
  const generation = Math.floor(at);
  const followed = Math.min(Number(choices.followed || 0), setup.population - 1);
  const colours = coloursOf(searches);
  const [first, second] = searches.map((search, index) => ({
    terrain,
    search,
    at,
    followed,
    showsStep: !isPlaying,
    isCloseUp: display.closeUp,
    colour: colours[index],
    sentence: isPlaying ? WHILE_PLAYING : (search.frames[generation].operator?.sentences[followed] ?? AT_THE_END),
  }));
  const bests = searches.map(({ frames, title }, index) => {
    const { best: point, best_cost: cost } = frames[generation];
    return { point, cost, colour: colours[index], name: title };
  });
  const nouns = new Set(searches.map(({ frames }) => frames[0].operator?.noun));
  const noun = nouns.size > 1 ? "Number" : [...nouns][0];
  return {
    layout: { searches: String(searches.length) },
    phase: isOver ? "done" : isMoving(timeline) ? "playing" : "paused",
    name: `${terrain.title} · population ${setup.population} · seed ${setup.seed}`,
    verdict: {
      text: isOver ? searches.map(({ verdict }) => verdict).join(" ") : terrain.description,
      warns: isOver && searches.some(({ outcome }) => outcome === "trapped"),
    },
    switches: { "close-up": { isOffered: true, isOn: display.closeUp } },
    timeline: {
      isPlaying,
      generation: Math.round(at),
      last: setup.generations,
      status: `Generation ${generation} of ${setup.generations}\n${count(setup.population * (generation + 1))} evaluations`,
      members: Array.from({ length: setup.population }, (_, index) => `${noun} ${index + 1}`),
      followed,
    },
    first,
    second,
    design: { terrain, bests, probed: probes.slice(0, searches.length).find(Boolean) },
    descent: { terrain, runs: searches.map((search, index) => ({ search, colour: colours[index] })), generation },
  };
}

/**
 * An algorithm that is set against itself needs a second colour.
 * @param {SearchView[]} searches
 */
const coloursOf = (searches) =>
  searches.map(({ algorithm }, at) => (at && algorithm === searches[0].algorithm ? "muted" : `algorithm-${algorithm}`));

/** @param {State} state */
export function landscapeCaption({ landscape: { searched, timeline } }) {
  if (!searched) return undefined;
  const { setup, scene, searches } = searched.preview;
  const described = searches.map(({ title }, at) => {
    const settings = Object.entries([scene.spec.first, scene.spec.second][at].algorithm)
      .filter(([key, value]) => !["name", "population"].includes(key) && value != null)
      .map((setting) => setting.join(" ").replaceAll("_", " "));
    return `${title} (${settings.join(", ")})`;
  });
  const moment = `generation ${Math.floor(timeline.at)} of ${setup.generations}`;
  return `${searched.terrain.description} ${described.join("; ")}. Population ${setup.population}, seed ${setup.seed}, ${moment}.`;
}
