// A line's angles as the page shows them. All that is computed or stored is from broadside; Explore can show it
// from the array's axis instead, where the same direction is 90° less the angle.
import { angleFrom } from "../physics/directions.mjs";

export const isFromAxis = () => document.querySelector("[data-page]")?.getAttribute("data-angles") === "axis";

/** @param {number} angle */
const turned = (angle) => angleFrom("axis", angle);

/**
 * It is its own inverse, so it also reads an angle that the page shows.
 * @param {number} angle
 */
export const shownAngle = (angle) => (isFromAxis() ? turned(angle) : angle);

/**
 * The same between a draft and one control. The control itself says which way it was drawn, since the form may lag.
 * @template Value
 * @param {Element} input
 * @param {Value} value
 */
export const inControl = (input, value) =>
  typeof value === "number" && input.closest("[data-turned]") ? turned(value) : value;

/**
 * Plotly's traces, cartesian or polar.
 * @param {Record<string, unknown>[]} traces
 */
export function shownTraces(traces) {
  if (!isFromAxis()) return traces;
  return traces.map((trace) => {
    const key = "theta" in trace ? "theta" : "x";
    const angles = /** @type {(number | null)[]} */ (trace[key]);
    return { ...trace, [key]: Array.from(angles, (angle) => (angle == null ? null : 90 - angle)) };
  });
}
