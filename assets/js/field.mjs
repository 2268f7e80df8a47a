// Patterns for drawing, from a shot's weights: AF = sum of w exp(+j 2 pi r . u). Figures come from the server.

export const RADIANS = Math.PI / 180;
export const degreesApart = (a, b) => Math.abs(((((a - b) % 360) + 540) % 360) - 180);
const SAMPLES_A_LOBE = 10;
const MOST_POINTS = 1400;
const curves = new WeakMap();

function elementField(element, u, v) {
  if (element.kind === "cosine") return Math.max(1 - u * u - v * v, 0) ** (element.power / 2);
  if (element.kind !== "dipole") return 1;
  const along = element.axis === "x" ? u : v;
  return Math.abs(along) < 1 ? Math.cos((Math.PI / 2) * along) / Math.sqrt(1 - along * along) : 0;
}

const toLevel = (shot, re, im, u, v) =>
  20 * Math.log10(Math.max((Math.sqrt(re * re + im * im) * elementField(shot.element, u, v)) / (shot.peak || 1), 1e-10));

/** Levels in dB at (u, v) + k (du, dv). Each step only turns each element's phasor a little further. */
export function levelsAlong(shot, u, v, du, dv, count) {
  const re = new Float64Array(count);
  const im = new Float64Array(count);
  shot.positions.forEach(([x, y], n) => {
    const amplitude = shot.amplitudes[n];
    const start = shot.phases_deg[n] * RADIANS + 2 * Math.PI * (x * u + y * v);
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
  return Array.from(re, (_, k) => toLevel(shot, re[k], im[k], u + k * du, v + k * dv));
}

export function levelAt(shot, u, v) {
  let re = 0;
  let im = 0;
  for (let n = 0; n < shot.positions.length; n++) {
    const phase = shot.phases_deg[n] * RADIANS + 2 * Math.PI * (shot.positions[n][0] * u + shot.positions[n][1] * v);
    re += shot.amplitudes[n] * Math.cos(phase);
    im += shot.amplitudes[n] * Math.sin(phase);
  }
  return toLevel(shot, re, im, u, v);
}

/** A cut is `{azimuth: true}` for the array's own plane, or `{phi_deg}`. */
function levelInCut(shot, cut, angle) {
  const [radius, phi] = cut.azimuth ? [1, angle] : [Math.sin(angle * RADIANS), cut.phi_deg];
  return levelAt(shot, radius * Math.cos(phi * RADIANS), radius * Math.sin(phi * RADIANS));
}

export function extentOf({ positions }) {
  const span = (axis) => Math.max(...positions.map((at) => at[axis])) - Math.min(...positions.map((at) => at[axis]));
  return Math.hypot(span(0), span(1));
}

/** `{angles, levels}` along a cut. Its `marks` are angles to hit exactly, such as nulls. */
export function curveOf(shot, cut) {
  const key = JSON.stringify(cut);
  if (curves.get(shot)?.key !== key) {
    const points = thinned(cut.azimuth ? aroundRing(shot) : acrossPlane(shot, cut));
    points.push(...cut.marks.map((angle) => [angle, levelInCut(shot, cut, angle)]));
    points.sort((a, b) => a[0] - b[0]);
    curves.set(shot, { key, angles: points.map((point) => point[0]), levels: points.map((point) => point[1]) });
  }
  return curves.get(shot);
}

function acrossPlane(shot, cut) {
  const steps = 2 * Math.max(250, Math.ceil(SAMPLES_A_LOBE * extentOf(shot)));
  const [u, v] = [Math.cos(cut.phi_deg * RADIANS), Math.sin(cut.phi_deg * RADIANS)];
  const levels = levelsAlong(shot, -u, -v, (2 * u) / steps, (2 * v) / steps, steps + 1);
  const points = levels.map((level, k) => [Math.asin((2 * k) / steps - 1) / RADIANS, level]);
  // Even steps of sin(theta) are long steps of theta near the horizon.
  const nearHorizon = Array.from({ length: 20 }, (_, k) => 80 + k / 2).flatMap((angle) => [angle, -angle]);
  return [...points, ...nearHorizon.map((angle) => [angle, levelInCut(shot, cut, angle)])].sort((a, b) => a[0] - b[0]);
}

function aroundRing(shot) {
  const steps = 360 * Math.min(Math.max(2, Math.ceil(extentOf(shot) / 8)), 200);
  const angles = Array.from({ length: steps + 1 }, (_, k) => (360 * k) / steps);
  return angles.map((angle) => [angle, levelInCut(shot, { azimuth: true }, angle)]);
}

/** With more lobes than pixels, keep each stretch's highest and lowest point, so that no peak is lost. */
function thinned(points) {
  const stretch = Math.ceil((2 * points.length) / MOST_POINTS);
  if (stretch <= 2) return points;
  const kept = [points[0], points.at(-1)];
  for (let start = 0; start < points.length; start += stretch) {
    const sorted = points.slice(start, start + stretch).sort((a, b) => a[1] - b[1]);
    kept.push(sorted[0], sorted.at(-1));
  }
  return kept;
}
