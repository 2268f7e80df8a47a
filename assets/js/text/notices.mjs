// What the pages make of errors and missed goals. They go by a notice's code and path, and only ever show its text.

/** @import { ComputedCell, Notice } from "../messages.d.ts" */

/** @type {Partial<Record<string, string>>} */
const MISSED = { null: "null depth", beamwidth: "beamwidth", overflow: "beamwidth" };

/**
 * Whether a notice concerns a field of the form. An item of a list of numbers belongs to the list's one box.
 * @param {Notice[]} notices
 * @param {string} field The field's path in the form, which counts items as in `goal.nulls.0.angle_deg`.
 */
export function concerns(notices, field) {
  return notices.some(({ path }) => `${path.replace(/\[(\d+)\]/g, ".$1")}.`.startsWith(`${field}.`));
}

/**
 * The kinds of goal that a run missed. A job that release 0.1.0 stored has no codes for them.
 * @param {ComputedCell["misses"]} misses
 */
export function missedInBrief(misses = []) {
  const kinds = new Set(misses.map(({ code }) => MISSED[code] ?? "a goal"));
  return `missed ${[...kinds].join(", ") || "a goal"}`;
}
