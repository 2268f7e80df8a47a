// The array's own plane on a cartesian plot. Its axis runs for one turn with the beam in the middle, and so past 0° or
// 360°, while everything that is stored, sent or labelled stays between the two.
import { inRange, rangeOf } from "../../physics/curve.mjs";
import { around } from "../../physics/directions.mjs";
import { ticksIn } from "../../plot/sheet.mjs";

/** @import { Centred } from "../../physics/curve.mjs" */
/** @import { ErrorBand } from "../../messages.d.ts" */

const TURNS = [-360, 0, 360];
/** For the label under the pointer, which Plotly writes from the axis's own numbers. */
const WHOLE_DEGREES = Object.fromEntries(
  Array.from({ length: 181 }, (_, k) => [
    [`−${k}`, `${around(-k)}`],
    [`${360 + k}`, `${k}`],
  ]).flat(),
);

/**
 * @param {number[]} zoom
 * @param {number} width In pixels, at a scale of 1.
 */
export function azimuthTicks([from, to], width) {
  const step = to - from < 240 ? 30 : 60;
  const first = Math.ceil(from / step);
  const tickvals =
    to - from < 120
      ? ticksIn(from, to, Math.min(width / 60, 8))
      : Array.from({ length: Math.floor(to / step) - first + 1 }, (_, k) => step * (first + k));
  const ticktext = tickvals.map((angle) => String(Number(around(angle).toFixed(8))));
  return { tickvals, ticktext, hoverformat: ".0f", labelalias: WHOLE_DEGREES };
}

/**
 * Ranges of angle, in order, as they lie on the cut's axis.
 * @param {Centred} cut
 * @param {number[][]} spans
 */
export function spansOnAxis(cut, spans) {
  if (!cut.azimuth) return spans;
  const [first, last] = rangeOf(cut);
  /** @type {number[][]} */
  const shown = [];
  for (const [from, to] of TURNS.flatMap((turn) => spans.map((span) => span.map((angle) => angle + turn)))) {
    const [start, end] = [Math.max(from, first), Math.min(to, last)];
    if (end - start < 1e-6) continue;
    const before = shown.at(-1);
    if (before && start - before[1] < 1e-6) before[1] = end;
    else shown.push([start, end]);
  }
  return shown;
}

/**
 * A wide null that runs off one end of the axis comes in at the other.
 * @template {{ angle_deg: number, width_deg: number }} Item
 * @param {Centred} cut
 * @param {Item[]} nulls
 */
export function nullsOnAxis(cut, nulls) {
  if (!cut.azimuth) return nulls;
  const [first, last] = rangeOf(cut);
  return nulls.flatMap((item) =>
    TURNS.map((turn) => ({ ...item, angle_deg: inRange(cut, item.angle_deg) + turn })).filter(
      ({ angle_deg: angle, width_deg: width }) => angle + width / 2 >= first && angle - width / 2 <= last,
    ),
  );
}

/**
 * @param {Centred} cut
 * @param {ErrorBand} band
 * @returns {ErrorBand}
 */
export function bandOnAxis(cut, band) {
  if (!cut.azimuth) return band;
  const angles = band.angles.map((angle) => inRange(cut, angle));
  const order = [...angles.keys()].sort((a, b) => angles[a] - angles[b]);
  /** @param {number[]} values */
  const sorted = (values) => order.map((at) => values[at]);
  return { angles: sorted(angles), low: sorted(band.low), high: sorted(band.high) };
}
