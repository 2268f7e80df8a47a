// Where "Add a null" puts one: on a sidelobe's peak, so that a run has something to remove.
import { curveOf, peaksOf } from "./curve.mjs";
import { degreesApart, extentOf } from "./field.mjs";
import { gratingLobes } from "./grating.mjs";
import { isWithin, sidelobeSpans } from "./region.mjs";

/** @import { ProblemView, DesignView } from "../messages.d.ts" */
/** @typedef {{ angle: number, level: number }} Place */

/** Far enough from the beam not to fight it, and clear of the plot's edge. */
const PREFERRED_OFFSET_DEG = 30;
/** A lobe has to stand this far above the null's depth for its removal to show. */
const VISIBLE_DB = 10;
/** Any higher and it is the beam or a copy of it. */
const HIGHEST_SIDELOBE_DB = -1;
/** Two markers any closer would print over each other. */
const CLEARANCE_DEG = 3;

/**
 * An angle in the beam's cut, or undefined if the sidelobe region has no room.
 * @param {DesignView} design The displayed pattern.
 * @param {ProblemView} problem
 * @param {{ angle_deg: number, width_deg?: number }[]} nulls Those that the beam's cut has already.
 * @param {number} depth The new null's.
 */
export function placeForNull(design, problem, nulls, depth) {
  const { beam } = problem;
  const { shape } = beam;
  const region = shape
    ? shape.to_deg - shape.from_deg + 2 * shape.transition_deg
    : (problem.spec.goal.mainlobe_deg ?? 0);
  const shaded = sidelobeSpans(problem);
  const taken = [
    // With a margin, since the angle will be rounded.
    { angle_deg: beam.angle_deg, width_deg: region + 0.2 },
    // A pattern turns at the horizon, but a null there would be half off the plot.
    ...(beam.azimuth ? [] : [-90, 90]).map((angle_deg) => ({ angle_deg, width_deg: 2 * CLEARANCE_DEG })),
    ...nulls.map(({ angle_deg, width_deg }) => ({ angle_deg, width_deg: (width_deg || 0) + 2 * CLEARANCE_DEG })),
    ...gratingLobes(design.metrics)
      .filter(({ plane }) => plane == null)
      .map(({ angle }) => ({ angle_deg: angle, width_deg: region })),
  ];
  /** @param {Place} place */
  const isFree = ({ angle, level }) =>
    level < HIGHEST_SIDELOBE_DB &&
    isWithin(shaded, angle) &&
    !taken.some((span) => degreesApart(angle, span.angle_deg) <= span.width_deg / 2);
  /** @param {Place} place */
  const detour = ({ angle }) => degreesApart(angle, beam.angle_deg + PREFERRED_OFFSET_DEG);

  let places = peaksOf(design, beam).filter(isFree);
  if (!places.length) {
    // Some patterns have no sidelobes, and others have a null on each already.
    const { angles, levels } = curveOf(design, { ...beam, marks: [] });
    places = angles.map((angle, at) => ({ angle, level: levels[at] })).filter(isFree);
  }
  const visible = places.filter(({ level }) => level > depth + VISIBLE_DB);
  const [best] = visible.length
    ? visible.sort((a, b) => detour(a) - detour(b))
    : places.sort((a, b) => b.level - a.level);
  // A long array's lobes are narrower than a tenth of a degree.
  const digits = Math.max(1, Math.ceil(Math.log10(extentOf(design) / 3)));
  return best && Number(best.angle.toFixed(digits));
}
