// The levels that the axes are set by. They come from the problem and not from a run, so that they hold still during one.
import { clamp } from "../data.mjs";
import { DECLARED } from "../declared.mjs";
import { extentOf, isPlanar, RADIANS } from "../physics/field.mjs";
import { edgesOf } from "../physics/mask.mjs";

/** @import { DesignView, ProblemView } from "../messages.d.ts" */
/** @import { Shape } from "../physics/mask.mjs" */

/**
 * About the best sidelobe level that a problem allows, in dB, from Dolph's formula for a long line.
 * @param {ProblemView} problem
 */
export function expectedLevel({ spec, reference, beam }) {
  if (beam.shape) return likelyLevel(beam.shape, reference);
  if (["thinning", "position"].includes(spec.control.kind)) return -25;
  const aim = beam.azimuth ? 0 : Math.abs(beam.angle_deg);
  const half = (spec.goal.mainlobe_deg ?? 0) / 2;
  // In sin θ the region is narrower on the horizon's side, unless it runs over the horizon.
  const edge = aim + half < 90 ? aim + half : Math.max(aim - half, -90);
  const lobes = extentOf(reference) * Math.abs(Math.sin(edge * RADIANS) - Math.sin(aim * RADIANS));
  const share = isPlanar(reference) ? 0.75 : 1;
  return clamp((beam.difference ? 26 : 6) - 27.3 * lobes * share, -100, -15);
}

/**
 * Roughly the best sidelobe level, for setting axes. As in a digital filter it falls in step with the length times the
 * narrower transition. The two constants fit the optima in test_shaped.py to 3 dB.
 * @param {Shape} shape
 * @param {DesignView} design
 */
function likelyLevel(shape, design) {
  const widths = edgesOf(shape).map((edge, side) => {
    const end = side ? shape.to_deg : shape.from_deg;
    return Math.abs(edge) < 90 ? Math.abs(Math.sin(edge * RADIANS) - Math.sin(end * RADIANS)) : Infinity;
  });
  return Math.max(-9 - 24 * extentOf(design) * Math.min(...widths), -100);
}

/**
 * The bottom of the dB axis: a round number below all these levels, and below a uniform line's far lobes at 1 / N.
 * @param {DesignView} design
 * @param {number[]} levels
 */
export function bottomBelow(design, ...levels) {
  const farLobes = (isPlanar(design) ? -10 : -20) * Math.log10(design.positions.length);
  return Math.max(DECLARED.noise_db, 10 * Math.floor(Math.min(-40, farLobes - 10, ...levels) / 10));
}

/**
 * The same for every design of a problem.
 * @param {ProblemView} problem
 */
export function bottomFor(problem) {
  const nulls = problem.spec.goal.nulls.map((item) => item.depth_db - 10);
  return bottomBelow(problem.reference, expectedLevel(problem) - 20, ...nulls);
}

/**
 * The level of the darkest colour: below the lobes that are expected, and below those of a random thinning at 1 / N.
 * @param {DesignView} design
 * @param {number} expected
 */
export function darkestBelow({ positions }, expected) {
  const level = Math.min(expected, -10 * Math.log10(positions.length)) - 15;
  return Math.max(Math.min(10 * Math.floor(level / 10), -40), -100);
}
