// Directions, and the cuts that hold them. A direction is a unit vector [u, v, w], and +z is broadside.
import { RADIANS } from "./field.mjs";

/** @import { Aim, Goal } from "../messages.d.ts" */
/** @typedef {number[]} Direction */
/**
 * The array's own plane if `azimuth`. Any other is the front half of a great circle, which meets the horizon at
 * `phi_deg` and leans from the zenith by `tilt_deg`. Its angle counts from its highest point, so upright it is θ.
 * @typedef {{ azimuth: boolean, phi_deg: number, tilt_deg?: number }} Plane
 */
/** @typedef {Goal["nulls"][number] & { plane: Plane }} PlacedNull */

/** A direction lies in a plane if it is this close, which allows for rounding error and no more. */
const IN_PLANE = 1e-9;

/** @param {number} angle */
export const around = (angle) => ((angle % 360) + 360) % 360;

/** @type {(a: Direction, b: Direction) => number} */
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** @type {(u: number, v: number) => Direction} */
export const inFront = (u, v) => [u, v, Math.sqrt(Math.max(1 - u * u - v * v, 0))];

/** @type {(theta: number, phi: number) => Direction} */
export const towards = (theta, phi) => directionIn({ azimuth: false, phi_deg: phi }, theta);

/**
 * The plane in which a beam is steered, and nothing else of it.
 * @type {(beam: Plane) => Plane}
 */
export const planeOf = ({ azimuth, phi_deg, tilt_deg }) => ({ azimuth, phi_deg, ...(tilt_deg && { tilt_deg }) });

/**
 * Whether a plane is the half of the horizon that lies beside a row of upright dipoles.
 * @param {Plane} plane
 */
export const isHorizontal = (plane) => plane.tilt_deg === 90;

/** @param {Aim} beam */
export const directionOf = (beam) => directionIn(beam, beam.angle_deg);

/**
 * θ from 0 to 90° and φ from 0 to 360°.
 * @param {Direction} direction
 */
export function anglesOf([u, v, w]) {
  const across = Math.hypot(u, v);
  return { theta: Math.atan2(across, w) / RADIANS, phi: across > IN_PLANE ? around(Math.atan2(v, u) / RADIANS) : 0 };
}

/**
 * The directions at the angles 0 and 90° of a plane, and its normal.
 * @param {Plane} plane
 * @returns {Direction[]}
 */
function axesOf({ azimuth, phi_deg, tilt_deg = 0 }) {
  const [phi, tilt] = azimuth ? [Math.PI / 2, -Math.PI / 2] : [phi_deg * RADIANS, tilt_deg * RADIANS];
  const [cos, sin, lean, rise] = [Math.cos(phi), Math.sin(phi), Math.sin(tilt), azimuth ? 0 : Math.cos(tilt)];
  return [
    [-sin * lean, cos * lean, rise],
    [cos, sin, 0],
    [-sin * rise, cos * rise, -lean],
  ];
}

/**
 * @param {Plane} plane
 * @param {number} angle
 * @returns {Direction}
 */
export function directionIn(plane, angle) {
  const [first, second] = axesOf(plane);
  const [cos, sin] = [Math.cos(angle * RADIANS), Math.sin(angle * RADIANS)];
  return [cos * first[0] + sin * second[0], cos * first[1] + sin * second[1], cos * first[2]];
}

/**
 * A direction's angle in a plane, or null if the plane does not hold it.
 * @param {Plane} plane
 * @param {Direction} direction
 */
export function angleIn(plane, direction) {
  const [first, second, off] = axesOf(plane).map((axis) => dot(axis, direction));
  if (Math.abs(off) > IN_PLANE) return null;
  const angle = Math.atan2(second, first) / RADIANS;
  return Number((plane.azimuth ? around(angle) : angle).toFixed(11));
}

/**
 * The beam's cut, turned anticlockwise about the beam. Only at broadside is that another plane φ.
 * @param {Aim} beam
 * @param {number} turn
 * @returns {Plane}
 */
export function turnedAbout({ angle_deg: theta, phi_deg: phi }, turn) {
  if (turn % 180 === 0) return { azimuth: false, phi_deg: phi };
  if (theta === 0) return { azimuth: false, phi_deg: phi + turn };
  const [cos, sin] = [Math.cos(turn * RADIANS), Math.sin(turn * RADIANS)];
  // A beam on the horizon is lifted by a hair, so that the circle's front half is the one that holds it.
  const up = Math.max(Math.cos(theta * RADIANS), 1e-12);
  const tilt = Math.asin(-sin * Math.sin(theta * RADIANS));
  return { azimuth: false, phi_deg: phi + Math.atan2(sin * up, cos) / RADIANS, tilt_deg: tilt / RADIANS };
}

/**
 * The directions on a cone round the beam, in order. Those behind the array have w < 0.
 * @param {Aim} beam
 * @param {number} half The cone's half-angle.
 * @param {number} count
 */
export function coneRim(beam, half, count) {
  const [axis, downhill] = [0, 90].map((more) => directionIn(beam, beam.angle_deg + more));
  const across = axesOf(beam)[2];
  const [cos, sin] = [Math.cos(half * RADIANS), Math.sin(half * RADIANS)];
  return Array.from({ length: count + 1 }, (_, k) => {
    const t = (2 * Math.PI * k) / count;
    return axis.map((part, at) => cos * part + sin * (Math.cos(t) * downhill[at] + Math.sin(t) * across[at]));
  });
}

/**
 * @param {Goal["nulls"]} nulls
 * @param {Plane} usual The plane of a null that names none.
 * @returns {PlacedNull[]}
 */
export function placed(nulls, usual) {
  return nulls.map((item) => {
    const phi = isHorizontal(usual) && item.phi_deg === usual.phi_deg ? null : item.phi_deg;
    return { ...item, plane: phi == null ? usual : { azimuth: false, phi_deg: phi } };
  });
}

/**
 * An angle from broadside as Explore may show it. From the array's axis the same direction is 90° less the angle, so
 * this is its own inverse.
 * @type {(origin: string, angle: number) => number}
 */
export const angleFrom = (origin, angle) => (origin === "axis" ? Number((90 - angle).toFixed(11)) : angle);
