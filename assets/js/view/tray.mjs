// What the tray shows, and the curves that its designs add to the patterns.
import { algorithmOf, isSameDesign, recentDesigns } from "../state/kept.mjs";
import { otherRunCaption } from "../text/caption.mjs";
import { labelsOf } from "../text/labels.mjs";
import { figureName } from "../text/names.mjs";
import { depth, fixed } from "../text/numbers.mjs";
import { rippleText } from "../text/shaped.mjs";
import { DASHES } from "./styles.mjs";

/** @import { Metrics } from "../messages.d.ts" */
/** @import { Layer } from "../panels/pattern/curves.mjs" */
/** @import { Design, Kept } from "../state/kept.mjs" */
/** @import { State } from "../state/state.mjs" */

/** A design that no algorithm made takes one of the stylesheet's spare colours. */
const SPARE_COLOURS = 4;

/** @type {[string, (metrics: Metrics) => string | null][]} */
const COLUMNS = [
  ["sll_db", (metrics) => fixed(metrics.sll_db, 2, " dB")],
  ["ripple_db", ({ ripple_db: ripple }) => (ripple == null ? null : rippleText(ripple))],
  ["worst_null_db", ({ null_depths_db: depths }) => (depths.length ? depth(Math.max(...depths), 1) : null)],
  ["hpbw_deg", (metrics) => fixed(metrics.hpbw_deg, 2, "°")],
  ["directivity_dbi", (metrics) => fixed(metrics.directivity_dbi, 2, " dBi")],
];

/**
 * The view is worked out for every frame of a run, and a list's labels only once.
 * @type {WeakMap<Kept[], string[]>}
 */
const known = new WeakMap();

/** @param {Kept[]} kept */
export function keptLabels(kept) {
  const labels = known.get(kept) ?? labelsOf(kept);
  known.set(kept, labels);
  return labels;
}

/**
 * A run has its algorithm's colour, and is dashed, so that it differs from a new run of that algorithm.
 * @param {Kept} design
 */
function styleOfKept(design) {
  const algorithm = algorithmOf(design);
  if (algorithm) return { colour: `algorithm-${algorithm}`, dash: DASHES[1 + (design.style % (DASHES.length - 1))] };
  return { colour: `kept-${design.style % SPARE_COLOURS}`, dash: DASHES[Math.floor(design.style / SPARE_COLOURS)] };
}

/**
 * On a phone one long name would put the legend in a single column, so there a design goes by its number.
 * @type {(state: State) => Layer[]}
 */
export function keptLayers({ kept, display }) {
  return kept.flatMap((design, at) => {
    const name = display.narrow ? `Kept ${at + 1}` : keptLabels(kept)[at];
    return design.isDrawn ? [{ design: design.shot, name, ...styleOfKept(design), isThin: true }] : [];
  });
}

/** @param {State} state */
export function trayView(state) {
  const { kept, display } = state;
  const button = { isOpen: display.tray, count: kept.length };
  if (!display.tray) return { button };
  const recent = recentDesigns(state);
  const metricsOf = (/** @type {Design} */ { result, shot }) => result?.metrics ?? shot.metrics;
  const columns = COLUMNS.filter(([, text]) => [...kept, ...recent].some((design) => text(metricsOf(design))));
  const figuresOf = (/** @type {Design} */ design) => columns.map(([, text]) => text(metricsOf(design)) ?? "–");
  return {
    button,
    table: {
      headings: columns.map(([figure]) => figureName(figure)),
      kept: kept.map((design, at) => ({
        label: keptLabels(kept)[at],
        figures: figuresOf(design),
        ...styleOfKept(design),
        isDrawn: design.isDrawn,
        canOpen: Boolean(design.spec ?? design.exploration),
      })),
      recent: labelsOf(recent).map((label, at) => ({
        label,
        figures: figuresOf(recent[at]),
        isKept: kept.some((design) => isSameDesign(design, recent[at])),
      })),
    },
  };
}

/**
 * What a saved figure's caption says of each kept design that is drawn.
 * @param {State} state
 */
export function keptCaptions({ kept }) {
  return kept.flatMap(({ isDrawn, spec, result, exploration }, at) => {
    const label = keptLabels(kept)[at];
    if (isDrawn && spec) return otherRunCaption(label, spec, result);
    return isDrawn && exploration ? `“${label}” was made on Explore.` : [];
  });
}
