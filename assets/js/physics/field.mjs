// Patterns for drawing, from a shot's weights: AF = sum of w exp(+j 2 pi r . u). Figures come from the server.
import { tableField } from "./gain-table.mjs";

export const RADIANS = Math.PI / 180;
export const degreesApart = (a, b) => Math.abs(((((a - b) % 360) + 540) % 360) - 180);

/** The amplitudes and phases that make the field. With coupling, a shot's own are only the voltages that drive them. */
export const radiating = (shot) => shot.currents ?? shot;

/** Whether each element looks away from the z axis, and so has a pattern of its own. */
export const facesOutward = (element) => element.facing === "outward";

/** The field of an element that looks outward along the unit vector (x, y). Its own x is horizontal and its y is up. */
export function outwardField(element, x, y, direction) {
  const [u, v, w] = direction;
  const ahead = u * x + v * y;
  return element.kind === "table" ? tableField(element, v * x - u * y, w, ahead) : Math.max(ahead, 0) ** element.power;
}

/** The pattern that multiplies the array factor. Outward elements have none in common: theirs are in the factor. */
export function elementField(element, u, v, heightSquared = 1 - u * u - v * v) {
  if (facesOutward(element)) return 1;
  if (element.kind === "turned") return turnedField(element, [u, v, Math.sqrt(Math.max(heightSquared, 0))]);
  if (element.kind === "cosine") return Math.max(heightSquared, 0) ** (element.power / 2);
  if (element.kind === "table") return tableField(element, u, v, Math.sqrt(Math.max(heightSquared, 0)));
  if (element.kind !== "dipole") return 1;
  const along = element.axis === "z" ? Math.sqrt(Math.max(heightSquared, 0)) : element.axis === "x" ? u : v;
  return Math.abs(along) < 1 ? Math.cos((Math.PI / 2) * along) / Math.sqrt(1 - along * along) : 0;
}

/** The field of an element that is turned with its array. A direction in front of the array may be behind it. */
function turnedField({ element, axes }, direction) {
  const [x, y, z] = [0, 1, 2].map((own) => direction.reduce((sum, part, axis) => sum + part * axes[axis][own], 0));
  if (element.kind === "table") {
    const isCovered = Math.atan2(Math.hypot(x, y), z) / RADIANS <= element.theta_deg.at(-1) + 1e-9;
    return isCovered ? tableField(element, x, y, z) : 0;
  }
  if (element.kind === "dipole") return elementField({ kind: "dipole", axis: "x" }, { x, y, z }[element.axis], 0);
  // Cosine and baffled elements are silent behind. Any other isotropic one is never sent as turned.
  return z < -1e-12 ? 0 : elementField(element, x, y, z * z);
}

export const isPlanar = ({ positions }) => positions.some(([, y, z]) => y !== positions[0][1] || z !== positions[0][2]);

/** The array factor at (u, v) + k (du, dv). Each step only turns each element's phasor a little further. */
export function factorAlong(shot, u, v, du, dv, count) {
  const re = new Float64Array(count);
  const im = new Float64Array(count);
  const { amplitudes, phases_deg: phases } = radiating(shot);
  shot.positions.forEach(([x, y], n) => {
    const amplitude = amplitudes[n];
    const start = phases[n] * RADIANS + 2 * Math.PI * (x * u + y * v);
    const turn = 2 * Math.PI * (x * du + y * dv);
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    let a = amplitude * Math.cos(start);
    let b = amplitude * Math.sin(start);
    for (let k = 0; amplitude && k < count; k++) {
      re[k] += a;
      im[k] += b;
      const next = a * cos - b * sin;
      b = a * sin + b * cos;
      a = next;
    }
  });
  return { re, im };
}

export function extentOf({ positions }) {
  const span = (axis) => Math.max(...positions.map((at) => at[axis])) - Math.min(...positions.map((at) => at[axis]));
  return Math.hypot(span(0), span(1), span(2) || 0);
}
