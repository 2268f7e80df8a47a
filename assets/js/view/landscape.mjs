// What the Landscape page shows: one or two searches over a map of the cost, played or stepped through.
import { followedIn, marksOf, memberOf, revealedAt } from "../state/landscape.mjs";
import { isMoving } from "../state/timeline.mjs";
import { count } from "../text/numbers.mjs";

/** @import { SearchView } from "../messages.d.ts" */
/** @import { State } from "../state/state.mjs" */

/** @param {State} state */
export function landscapeView(state) {
  const { searched, timeline, probes } = state.landscape;
  if (!searched) return null;
  const { terrain } = searched;
  const { searches, setup } = searched.preview;
  const { at, isPlaying } = timeline;
  const { closeUp } = state.display;
  const isOver = at === timeline.last;
  const generation = Math.floor(at);
  const followed = followedIn(state);
  const revealed = revealedAt(state, generation);
  const colours = coloursOf(searches);
  const hasWheel = searches.some((search) => marksOf(search, 0, 0).some(({ symbol }) => symbol === "wheel"));
  const [first, second] = searches.map((search, index) => {
    const member = memberOf(search, generation, followed);
    const step = marksOf(search, generation, member);
    const marks = step.slice(0, revealed);
    const unmarked = isMoving(timeline) ? "Pause to see how a member moves." : invitation(search, generation, member);
    return {
      terrain,
      search,
      at,
      followed: member,
      marks,
      // The valleys are named when the verdict speaks of them.
      namesValleys: isOver,
      // Both maps keep room for a wheel if either needs it, so that they are laid out alike.
      hasWheel,
      // A close-up takes in the marks that are yet to come, so that it holds still while they do.
      closeUpOf: closeUp ? (revealed ? step : []) : null,
      colour: colours[index],
      sentence: isOver ? search.verdict : (marks.at(-1)?.sentence ?? unmarked),
      warns: isOver && search.outcome === "trapped",
    };
  });
  const bests = searches.map(({ frames, title }, index) => {
    const { best: point, best_cost: cost } = frames[generation];
    return { point, cost, colour: colours[index], name: title };
  });
  const nouns = new Set(searches.map(({ frames }) => frames[0].operator?.noun));
  const noun = nouns.size > 1 ? "Number" : [...nouns][0];
  const population = Math.max(...searches.map(({ frames }) => frames[generation].members.length));
  const spent = new Set(searches.map((search) => count(evaluationsOf(search, generation))));
  return {
    layout: { searches: String(searches.length) },
    phase: isOver ? "done" : isMoving(timeline) ? "playing" : "paused",
    name: `${terrain.title} · population ${setup.population} · seed ${setup.seed}`,
    description: terrain.description,
    switches: { "close-up": { isOffered: true, isOn: closeUp } },
    timeline: {
      isPlaying,
      generation: Math.round(at),
      last: setup.generations,
      status: `Generation ${generation} of ${setup.generations}\n${[...spent].join(" / ")} evaluations`,
      members: Array.from({ length: population }, (_, index) => `${noun} ${index + 1}`),
      followed: Math.min(followed, population - 1),
    },
    first,
    second,
    design: { terrain, bests, probed: probes.slice(0, searches.length).find(Boolean) },
    descent: { terrain, runs: searches.map((search, index) => ({ search, colour: colours[index] })), generation },
  };
}

/**
 * The first population, and a candidate for each member of every generation before this one.
 * @type {(search: SearchView, generation: number) => number}
 */
const evaluationsOf = ({ frames }, generation) =>
  frames.slice(0, generation).reduce((sum, { members }) => sum + members.length, frames[0].members.length);

/**
 * What is said while the members are alone on the map.
 * @type {(search: SearchView, generation: number, followed: number) => string}
 */
function invitation({ frames }, generation, followed) {
  const { members, operator } = frames[generation];
  const seen = generation
    ? `All ${frames[generation - 1].members.length} have had their turn, and this is generation ${generation}.`
    : `The ${members.length} members start at random places, and darker ground has a lower cost.`;
  return `${seen} Step forward (→) to follow ${operator?.noun.toLowerCase()} ${followed + 1}.`;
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
