// The patterns of a search's members, on the same scale as its best design.
import { curveOf, NOISE_POWER } from "./curve.mjs";
import { directionIn } from "./directions.mjs";
import { levelAt } from "./factor.mjs";
import { patternIn } from "./interpolation.mjs";

/** @import { Aim, DesignView, Member } from "../messages.d.ts" */
/** @import { Cut } from "./curve.mjs" */

/**
 * Each member's levels in dB, at the angles of the best design's curve. Those hold its peaks and nulls, which become
 * the members' own as they close in.
 * @type {(members: Member[], best: DesignView, beam: Aim, cut: Cut) => number[][]}
 */
export function memberLevels(members, best, beam, cut) {
  const { angles } = curveOf(best, cut);
  // Every pattern has the same level towards the best design's peak, so a lobe above 0 dB is one that beats the beam.
  const direction = directionIn(beam, best.metrics.peak_deg ?? beam.angle_deg);
  return members.map((member) => {
    const unscaled = { ...best, currents: undefined, ...member, peak: 1 };
    const peak = 10 ** ((levelAt(unscaled, direction) - levelAt(best, direction)) / 20);
    const { power } = patternIn({ ...unscaled, peak }, cut);
    return angles.map((angle) => 10 * Math.log10(power(angle) + NOISE_POWER));
  });
}
