// Grating lobes, as the server reports them. What an earlier release stored has no planes for them, and leaves none out.

/** @import { Metrics, ProblemView } from "../messages.d.ts" */

/** @param {ProblemView} problem */
export const leavesLobesOut = (problem) => Boolean(problem.left_out_deg?.length || problem.left_out_discs);

/**
 * The highest of the other sidelobes, if a grating lobe that the goal leaves out stands above them.
 * @param {Metrics} metrics
 */
export function otherLevel({ sll_db: all, other_sll_db: other }) {
  return all != null && other != null && other < all - 0.005 ? other : null;
}

/**
 * Each grating lobe, whose `plane` is null if it lies in the beam's cut.
 * @param {Metrics} metrics
 */
export function gratingLobes({ grating_lobes_deg: angles, grating_lobes_phi_deg: planes = [] }) {
  return angles.map((angle, at) => ({ angle, plane: planes[at] ?? null }));
}
