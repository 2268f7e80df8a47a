// What mutual coupling has done to a design.
import { depth } from "./numbers.mjs";

/** @import { CouplingView, Metrics } from "../messages.d.ts" */

/** A smaller change would not show in the figures that are quoted. */
const LEAST_CHANGE_DB = 0.05;
/** The depth of a null below this is only rounding error. */
const EXACT_NULL_DB = -150;

/** @type {(what: string, before: number | null | undefined, after: number | null | undefined, verbs: string[]) => string} */
function changeOf(what, before, after, [up, down]) {
  if (before == null || after == null) return "";
  if (Math.abs(after - before) < LEAST_CHANGE_DB) return `left ${what} at ${depth(after, 1)}`;
  return `${after > before ? up : down} ${what} from ${depth(before, 1)} to ${depth(after, 1)}`;
}

/** @type {(metrics: Metrics, coupling: CouplingView) => string} */
export function couplingSentence({ sll_db: level }, { without, shallowest_null_db: nulls }) {
  const changes = [
    changeOf("the sidelobes", without.metrics.sll_db, level, ["raised", "lowered"]),
    nulls && nulls[0] < EXACT_NULL_DB && nulls[1] >= EXACT_NULL_DB
      ? `filled the exact nulls in, as far as ${depth(nulls[1], 1)}`
      : changeOf("the shallowest null", nulls?.[0], nulls?.[1], ["raised", "deepened"]),
  ].filter(Boolean);
  return changes.length
    ? `Coupling ${changes.join(", and ")}.`
    : "The dotted pattern is that of the same weights without coupling.";
}
