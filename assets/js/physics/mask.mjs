// A shaped beam's mask, and where a pattern breaks it. It is the mask of synth/problems/terms/shape.py.
import { DECLARED } from "../declared.mjs";
import { curveOf, levelIn } from "./curve.mjs";
import { RADIANS } from "./field.mjs";

/** @import { Cut } from "./curve.mjs" */
/** @import { Cosecant, Flat, DesignView } from "../messages.d.ts" */
/** @typedef {Flat | Cosecant} Shape */
/** @typedef {{ angle: number, level: number }} Point */
/** @typedef {Point & { excess: number }} Strayed `excess` is the dB by which it lies outside the mask. */

/** A design at the optimum touches its mask, and rounding must not show as a break. */
const TOLERANCE_DB = 0.005;
/** An edge is drawn in steps of at most this, since a level one is an arc on the polar plot. */
const STEP_DEG = 1;

/**
 * Where the sidelobes begin on each side. That may be beyond the horizon.
 * @param {Shape} shape
 */
export const edgesOf = (shape) => [shape.from_deg - shape.transition_deg, shape.to_deg + shape.transition_deg];

/**
 * The wanted level on the top, at most 0 dB.
 * @param {Shape} shape
 * @param {number} angle
 */
function wantedAt(shape, angle) {
  if (shape.kind === "flat") return 0;
  const nearest = Math.min(Math.abs(shape.from_deg), Math.abs(shape.to_deg));
  return 20 * Math.log10(Math.sin(nearest * RADIANS) / Math.abs(Math.sin(angle * RADIANS)));
}

/**
 * The mask as it lies on one design: the `upper` and `lower` edges of its top, its `ceiling` over the transitions, and
 * each stretch of the pattern that `breaks` it.
 * @param {Shape} shape
 * @param {DesignView} design
 * @param {Cut} cut
 * @param {number[]} [zoom]
 */
export function maskOn(shape, design, cut, zoom) {
  const { from_deg: from, to_deg: to, ripple_db: ripple } = shape;
  const [first, last] = edgesOf(shape).map((angle) => Math.min(Math.max(angle, -90), 90));
  const { angles, levels } = curveOf(design, cut, zoom);
  const curve = angles.map((angle, at) => ({ angle, level: levels[at] }));
  /** @type {(low: number, high: number) => Point[]} */
  const part = (low, high) => [
    { angle: low, level: levelIn(design, cut, low) },
    ...curve.filter(({ angle }) => angle > low && angle < high),
    { angle: high, level: levelIn(design, cut, high) },
  ];
  const top = part(from, to);
  const ceiling = ceilingOver(
    top.map(({ angle, level }) => level - wantedAt(shape, angle)),
    ripple,
  );
  const upper = stepsBetween(from, to).map((angle) => ({ angle, level: ceiling + wantedAt(shape, angle) }));
  const lower = upper.map(({ angle, level }) => ({ angle, level: level - ripple }));
  /** @type {(points: Point[], excess: (point: Point) => number) => Strayed[][]} */
  const outside = (points, excess) => stretches(points.map((point) => ({ ...point, excess: excess(point) })));
  const breaks = [
    ...[part(first, from), part(to, last)].flatMap((transition) => outside(transition, ({ level }) => level - ceiling)),
    ...outside(top, ({ angle, level }) => level - wantedAt(shape, angle) - ceiling),
    ...outside(top, ({ angle, level }) => ceiling - ripple + wantedAt(shape, angle) - level),
  ];
  return { first, last, ceiling, upper, lower, breaks };
}

/**
 * Only the shape is asked for, so the mask may slide up or down to fit a design. It slides no further than a design
 * that meets it could need, which keeps it still while a search is far from one.
 * @param {number[]} ratios The levels on the top, each less the wanted level there.
 * @param {number} ripple
 */
function ceilingOver(ratios, ripple) {
  const [lowest, highest] = [Math.min(...ratios), Math.max(...ratios)];
  // A top that is good in itself keeps the mask, and the fault is then that of a peak in a transition.
  if (highest < 0 && highest - lowest <= ripple) return Math.min(lowest + ripple, 0);
  return Math.min(Math.max(highest, 0), ripple);
}

/**
 * The range of levels that shows the top alone, whichever design the mask lies on.
 * @param {Shape} shape
 */
export function topLevels(shape) {
  const fall = Math.min(wantedAt(shape, shape.from_deg), wantedAt(shape, shape.to_deg));
  return [Math.floor(fall - 2 * shape.ripple_db - 1), Math.ceil(headroomOf(shape) + 0.5)];
}

/**
 * How far above the peak the mask can stand.
 * @param {Shape} [shape]
 */
export const headroomOf = (shape) => (shape?.kind === "cosecant" ? shape.ripple_db : 0);

/**
 * @param {number} from
 * @param {number} to
 */
export function stepsBetween(from, to) {
  const steps = Math.max(Math.ceil((to - from) / STEP_DEG), 1);
  return Array.from({ length: steps + 1 }, (_, k) => from + ((to - from) * k) / steps);
}

/**
 * The runs of points that lie outside, each from where it crosses the mask's edge to where it comes back.
 * @param {Strayed[]} points
 */
function stretches(points) {
  /** @type {Strayed[][]} */
  const found = [];
  points.forEach((point, at) => {
    if (point.excess <= 0) return;
    const [before, after] = [points[at - 1], points[at + 1]];
    if (!before) found.push([]);
    else if (before.excess <= 0) found.push([crossing(before, point)]);
    found[found.length - 1].push(point, ...(after?.excess <= 0 ? [crossing(after, point)] : []));
  });
  return found.filter((stretch) => stretch.some(({ excess }) => excess > TOLERANCE_DB));
}

/**
 * @param {Strayed} inside
 * @param {Strayed} outside
 * @returns {Strayed}
 */
function crossing(inside, outside) {
  const share = inside.excess / (inside.excess - outside.excess);
  return {
    angle: inside.angle + share * (outside.angle - inside.angle),
    level: inside.level + share * (outside.level - inside.level),
    excess: 0,
  };
}

/**
 * Whether a ripple meets the shape's limit, with the margin that the verdict allows.
 * @type {(shape: Shape, ripple: number | null) => boolean}
 */
export const allowsRipple = (shape, ripple) => (ripple ?? 0) <= shape.ripple_db * DECLARED.ripple_margin;
