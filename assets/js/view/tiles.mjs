// The key figures as tiles, each with its change from the reference array.
import { DECLARED } from "../declared.mjs";
import { anglesOf, towards } from "../physics/directions.mjs";
import { otherLevel } from "../physics/grating.mjs";
import { allowsRipple } from "../physics/mask.mjs";
import { gratingCount } from "../text/grating.mjs";
import { figureName } from "../text/names.mjs";
import { degrees, depth, fixed, signed, withAnd } from "../text/numbers.mjs";
import { rippleText } from "../text/shaped.mjs";

/** @import { Aim, Goal, Metrics } from "../messages.d.ts" */
/** @import { Shape } from "../physics/mask.mjs" */
/** @typedef {{ name: string, label: string, value: string, note: string, tone?: string, title?: string }} Tile */
/**
 * @typedef {object} Figures
 * @property {Metrics} metrics
 * @property {Metrics | null} reference Null when the design is itself the reference.
 * @property {string} referenceName
 * @property {Aim} beam
 * @property {number} planeCount The planes that the sidelobe level applies to, or 0 for the whole sky.
 * @property {Goal["nulls"]} nulls
 * @property {boolean} isPlanar
 * @property {boolean} isPending Whether slow figures are still to come.
 */

const WAITING = { value: "…", note: "when it settles" };
const UNSEARCHED = "none, or too large to search";
/** From the figure that matters most to the one that matters least. Any other is only ever in the notes. */
const IMPORTANCE = [
  "sll_db",
  "ripple_db",
  "null",
  "gap",
  "gain_db",
  "sll_all_planes_db",
  "hpbw_deg",
  "slope_per_deg",
  "peak_deg",
  "directivity_dbi",
];
const MOST_SHOWN = 5;
const MOST_LISTED = 40;
const SHAPED_NOTES = {
  sll_db: "past the transitions",
  hpbw_deg: "round the peak",
  fnbw_deg: "",
  directivity_dbi: "at the peak",
};

/**
 * "good" or "worse", unless the change is too small to print.
 * @param {number} gain
 */
export const toneOf = (gain) => (Math.abs(gain) < 0.005 ? "" : gain > 0 ? "good" : "worse");

/**
 * The few tiles that stand above the plots, and the others, which wait in the notes. One with no value is in neither.
 * @param {Tile[]} tiles
 * @param {string[]} [minor] The names of any that matter little just now.
 */
export function sortedTiles(tiles, minor = []) {
  const valued = tiles.filter(({ value }) => value !== "–");
  const names = IMPORTANCE.filter((name) => !minor.includes(name) && valued.some((tile) => tile.name === name));
  const isKey = (/** @type {Tile} */ { name }) => names.slice(0, MOST_SHOWN).includes(name);
  return { key: valued.filter(isKey), others: valued.filter((tile) => !isKey(tile)) };
}

/**
 * A large array's first reply has no figures at all.
 * @param {Figures} figures
 */
const isBlank = ({ isPlanar, isPending, metrics }) => isPlanar && isPending && metrics.peak_deg == null;

/**
 * @param {Figures} figures
 * @returns {Tile[]}
 */
export function figureTiles(figures) {
  const { metrics, beam, isPlanar } = figures;
  const hasTwins = isBlank(figures) ? beam.difference : metrics.twin_lobe_deg != null;
  const inCut = beam.azimuth || beam.tilt_deg ? "in azimuth" : `at φ = ${degrees(beam.phi_deg)}`;
  const scope = isPlanar ? ` ${inCut}` : hasTwins ? " of a lobe" : "";
  return [
    sidelobeTile(figures, inCut),
    ...(isPlanar ? [worstOfSky(figures)] : []),
    ...(beam.shape ? [rippleTile(beam.shape, metrics.ripple_db)] : []),
    comparedTile(figures, "hpbw_deg", figureName("hpbw_deg") + scope, "°"),
    ...(beam.shape ? [] : [comparedTile(figures, "fnbw_deg", figureName("fnbw_deg") + (isPlanar ? scope : ""), "°")]),
    comparedTile(figures, "directivity_dbi", figureName("directivity_dbi"), " dBi"),
    ...(hasTwins ? twinTiles(figures) : [beamTile(figures)]),
    ...nullTiles(figures),
    ...homeworkTiles(metrics),
  ];
}

/** @type {(metrics: Metrics) => Tile[]} */
function homeworkTiles(metrics) {
  const figures = /** @type {const} */ ([
    ["hpbw_across_deg", "°", "at right angles to the cut"],
    ["phase_step_x_deg", "°", "between neighbours"],
    ["phase_step_y_deg", "°", "between neighbours"],
    ["largest_spacing", " λ", "with no grating lobe"],
  ]);
  return figures.flatMap(([name, unit, note]) =>
    metrics[name] == null
      ? []
      : { name, label: figureName(name), value: fixed(metrics[name], unit === "°" ? 2 : 3, unit), note },
  );
}

/**
 * The sentence that lists a pattern's nulls, if it has any.
 * @param {Metrics} metrics
 */
export function nullList({ nulls_deg: nulls = [] }) {
  const named = nulls.slice(0, MOST_LISTED).map((angle) => fixed(angle, 2, "°"));
  if (nulls.length > MOST_LISTED) named.push(`${nulls.length - MOST_LISTED} more`);
  return nulls.length ? [`Nulls in the beam's cut, 30 dB or more below the beam: ${withAnd(named)}.`] : [];
}

/**
 * @param {Figures} figures
 * @param {keyof typeof SHAPED_NOTES} name
 * @param {string} label
 * @param {string} unit
 * @returns {Tile}
 */
function comparedTile(
  { metrics, reference, referenceName, beam, isPlanar, isPending },
  name,
  label,
  unit,
  absent = "none in view",
) {
  const [value, before] = [metrics[name], reference?.[name]];
  if (value == null) return { name, label, ...(isPlanar && isPending ? WAITING : { value: "–", note: absent }) };
  const tile = { name, label, value: fixed(value, 2, unit) };
  // The reference has no shape, so a change from it would be neither a gain nor a price.
  if (beam.shape) return { ...tile, note: SHAPED_NOTES[name] };
  if (before == null) return { ...tile, note: reference ? "" : referenceName };
  const change = value - before;
  const note = `${signed(change, 2, unit === "°" ? "°" : " dB")} vs ${referenceName}`;
  return { ...tile, note, tone: toneOf(name === "directivity_dbi" ? change : -change) };
}

/** @type {(figures: Figures, inCut: string) => Tile} */
function sidelobeTile(figures, inCut) {
  const { metrics, planeCount } = figures;
  const scope = planeCount > 1 ? ` in ${planeCount} planes` : planeCount ? ` ${inCut}` : ", whole sky";
  const label = figureName("sll_db") + (figures.isPlanar ? scope : "");
  const other = otherLevel(metrics);
  if (other == null) return comparedTile(figures, "sll_db", label, " dB", planeCount ? undefined : UNSEARCHED);
  // A grating lobe's own level never changes, so the note has the level that a run does change.
  const title = "The highest is a grating lobe, which no weights can remove. A run lowers the other lobes.";
  return {
    name: "sll_db",
    label,
    value: fixed(metrics.sll_db, 2, " dB"),
    note: `other lobes ${fixed(other, 2, " dB")}`,
    title,
  };
}

/**
 * Beside figures for chosen planes this is the level of the sky's highest sidelobe, and otherwise its place.
 * @type {(figures: Figures) => Tile}
 */
function worstOfSky({ metrics, planeCount, isPending }) {
  const absent = isPending ? WAITING : { value: "–", note: UNSEARCHED };
  if (planeCount) {
    const { sll_all_planes_db: worst, worst_plane_deg: plane, sll_db: own } = metrics;
    const tile = { name: "sll_all_planes_db", label: figureName("sll_all_planes_db") };
    if (worst == null) return { ...tile, ...absent };
    const note = plane == null ? "over the whole sky" : `at φ = ${fixed(plane, 0, "°")}`;
    return { ...tile, value: fixed(worst, 2, " dB"), note, tone: worst > (own ?? 0) + 1 ? "worse" : "" };
  }
  const tile = { name: "worst_sidelobe_deg", label: "Highest sidelobe" };
  if (metrics.worst_sidelobe_deg == null) return { ...tile, ...absent };
  const { theta, phi } = anglesOf(towards(metrics.worst_sidelobe_deg, metrics.worst_sidelobe_phi_deg ?? 0));
  return { ...tile, value: `θ ${fixed(theta, 1, "°")}`, note: `at φ = ${fixed(Math.round(phi) % 360, 0, "°")}` };
}

/** @type {(shape: Shape, ripple: number | null) => Tile} */
function rippleTile(shape, ripple) {
  const tile = { name: "ripple_db", label: figureName("ripple_db") };
  if (ripple == null) return { ...tile, value: "–", note: "" };
  const isMet = allowsRipple(shape, ripple);
  const note = `${isMet ? "within" : "more than"} ${shape.ripple_db} dB`;
  return { ...tile, value: rippleText(ripple), note, tone: isMet ? "good" : "worse" };
}

/** @param {Figures} figures */
function peakPlane({ isPlanar, beam, metrics: { peak_phi_deg: phi } }) {
  return isPlanar && !beam.azimuth && phi != null ? `φ = ${degrees(phi)}` : "";
}

/** @type {(figures: Figures) => Tile} */
function beamTile(figures) {
  const { metrics, isPlanar } = figures;
  const plane = peakPlane(figures);
  const tile = { name: "peak_deg", label: figureName("peak_deg") + (plane && ` at ${plane}`) };
  if (isBlank(figures)) return { ...tile, ...WAITING };
  const tone = metrics.grating_lobes_deg.length ? "worse" : "";
  return {
    ...tile,
    value: fixed(metrics.peak_deg, 2, "°"),
    note: gratingCount(metrics, isPlanar, figures.beam.azimuth),
    tone,
  };
}

/** @type {(figures: Figures) => Tile[]} */
function twinTiles(figures) {
  const plane = peakPlane(figures);
  const slope = { name: "slope_per_deg", label: "Boresight slope" };
  const twins = { name: "peak_deg", label: plane ? `Twins at ${plane}` : "Twin lobes" };
  if (isBlank(figures)) return [slope, twins].map((tile) => ({ ...tile, ...WAITING }));
  const { twin_lobe_deg: twin, peak_deg: peak, slope_per_deg: steepness, boresight_db: between } = figures.metrics;
  const [lower, upper] = [twin ?? 0, peak ?? 0].sort((a, b) => a - b).map((angle) => fixed(angle, 1, "°"));
  return [
    { ...slope, value: fixed(steepness, 3, " /°"), note: between == null ? "" : `null ${depth(between, 0)}` },
    { ...twins, value: upper, note: `and ${lower}` },
  ];
}

/** @type {(figures: Figures) => Tile[]} */
function nullTiles(figures) {
  const { nulls } = figures;
  const levels = figures.metrics.null_depths_db;
  const tile = { name: "null", label: figureName("worst_null_db") };
  if (!levels.length) return isBlank(figures) && nulls.length ? [{ ...tile, ...WAITING }] : [];
  const met = nulls.filter((item, at) => levels[at] <= item.depth_db + DECLARED.null_tolerance_db).length;
  const each = nulls.map(({ angle_deg: angle, phi_deg: phi }, at) => {
    return `${angle}°${phi == null ? "" : ` at φ = ${phi}°`}: ${depth(levels[at], 1)}`;
  });
  const [value, note] = [depth(Math.max(...levels), 1), `${met} of ${levels.length} met`];
  return [{ ...tile, value, note, tone: met < levels.length ? "worse" : "good", title: each.join(", ") }];
}
