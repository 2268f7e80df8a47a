// A design that is steered elsewhere or spaced otherwise, with the same taper.

import { clamp } from "../data.mjs";
import { around, directionOf, dot } from "./directions.mjs";
import { patternIn } from "./interpolation.mjs";
import { evenly } from "./line.mjs";

/** @import { Aim, DesignView } from "../messages.d.ts" */

/** The peak is sought in this many steps to each side of the beam, and as many again round the best of them. */
const STEPS = 40;

/**
 * Steering to u gives element n the phase −2π rₙ · u, so the old steering is taken off and the new one put on. The
 * figures are no longer true, and are left out.
 * @param {DesignView} design One with no coupling.
 * @param {Aim} from
 * @param {Aim} to
 * @param {number} scale The new spacing over the old.
 * @returns {DesignView}
 */
export function resteered(design, from, to, scale) {
  const [before, after] = [from, to].map(directionOf);
  const positions = design.positions.map((place) => place.map((length) => length * scale));
  const phases = design.phases_deg.map((phase, n) => {
    const turns = dot([...design.positions[n], 0], before) - dot([...positions[n], 0], after);
    return Number((180 - around(180 - phase - 360 * turns)).toFixed(9));
  });
  const metrics = { ...design.metrics, sll_deg: null, worst_sidelobe_deg: null };
  const moved = { ...design, positions, phases_deg: phases, metrics };
  if (design.element.kind === "isotropic" && !to.difference) return moved;
  const reach = (2 * (design.metrics.hpbw_deg ?? 45)) / Math.min(scale, 1);
  return { ...moved, peak: moved.peak * peakNear(moved, to, reach) };
}

/**
 * The highest field within some degrees of the beam, relative to the design's 0 dB.
 * @type {(design: DesignView, beam: Aim, reach: number) => number}
 */
function peakNear(design, beam, reach) {
  const { power } = patternIn(design, beam);
  /** @type {(middle: number, half: number) => number} */
  function highest(middle, half) {
    const angles = evenly(middle - half, middle + half, 2 * STEPS).map((angle) =>
      beam.azimuth ? angle : clamp(angle, -90, 90),
    );
    const powers = angles.map(power);
    return angles[powers.indexOf(Math.max(...powers))];
  }
  return Math.sqrt(power(highest(highest(beam.angle_deg, reach), reach / STEPS))) || 1;
}
