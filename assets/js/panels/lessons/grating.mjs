// The lesson on grating lobes: wavefronts that line up in a second direction, and that lobe coming over the horizon.
import { RADIANS } from "../../physics/field.mjs";
import { evenly, fieldOf, lineOf } from "../../physics/line.mjs";
import { label, shape } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";
import { arrow, Chart, dot, heading, levels, path, underHeading } from "./chart.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { Picture } from "./figure.mjs" */

const COUNT = 10;
const STEER_DEG = 45;
const BEAM = Math.sin(STEER_DEG * RADIANS);
/** More elements' wavefronts than this are a blur. */
const DRAWN = 5;
const WAVELENGTHS_ACROSS = 8;
const CRESTS = 3;
const SINES = [-3, 1.2];

/**
 * Each element's crests at one instant. A front is a tangent that all the elements share: for the beam, of crests that
 * left in the same cycle, and for its copy, of crests that left one cycle apart.
 * @param {Box} box
 * @param {number} spacing
 * @param {number} copy The sine of the copy's angle.
 */
function wavefronts(box, spacing, copy) {
  const scale = Math.min(box.width / WAVELENGTHS_ACROSS, box.height / 5);
  /** @type {(x: number, y: number) => number[]} */
  const place = (x, y) => [box.width / 2 + scale * x, box.height - 6 - scale * y];
  const xs = lineOf(DRAWN, spacing).positions.map(([x]) => x);
  const radii = evenly(-2, 6, 8);
  const crests = xs.flatMap((x) =>
    radii.flatMap((cycles) => {
      const radius = cycles - x * BEAM;
      if (radius <= 0 || radius > CRESTS + 2) return [];
      const [from, to] = [place(x - radius, 0), place(x + radius, 0)];
      return shape("path", { d: `M${from}A1,1 0 0 1 ${to}`, class: "line crest" });
    }),
  );
  /** @type {(sine: number, style: string) => Element[]} */
  const front = (sine, style) => {
    const cosine = Math.sqrt(1 - sine * sine);
    // Where a crest of each of the three middle elements touches it.
    const touching = [-1.3, 1.3].map((side) => {
      const [x, radius] = [side * spacing, CRESTS - side * spacing * sine];
      return place(x + radius * sine, radius * cosine);
    });
    const [tail, head] = [CRESTS, CRESTS + 0.95].map((far) => place(far * sine, far * cosine));
    return [path(touching, `line wide ${style}`), arrow(tail, head, style)];
  };
  const fronts = [...front(BEAM, "main"), ...(copy >= -1 ? front(copy, "other") : [])];
  const frame = { x: box.left, y: box.top, width: box.width, height: box.height };
  return shape("svg", frame, ...crests, ...fronts, ...xs.map((x) => dot(place(x, 0), 3, "ink")));
}

/** @type {Picture} */
export const grating = {
  draw({ value: spacing, cause, effect }) {
    const line = lineOf(COUNT, spacing, (x) => [1, -360 * x * BEAM]);
    const copy = BEAM - 1 / spacing;
    const chart = new Chart(effect, { range: SINES, ticks: [-3, -2, -1, 0, 1] }, { ...levels(-40), range: [-40, 8] });
    /** @type {(from: number, to: number, style: string) => Element} */
    const part = (from, to, style) => {
      const sines = evenly(from, to, Math.ceil(300 * (to - from)));
      return chart.line(
        sines,
        sines.map((sine) => 20 * Math.log10(Math.hypot(...fieldOf(line, sine)) / COUNT)),
        style,
      );
    };
    const [[viewX, wordsY], [beyondX]] = [chart.at(0, 4.5), chart.at(-2, 4.5)];
    const where =
      copy < -1
        ? `out of view, at sin θ = ${fixed(copy, 2)}`
        : `in view, at ${fixed(Math.asin(copy) / RADIANS, 1, "°")}`;
    return {
      parts: [
        heading(cause, "Fronts of ", ["beam", "main"], " and ", ["copy", "other"]),
        wavefronts(underHeading(cause), spacing, copy),
        heading(effect, `${COUNT} elements in dB, against sin θ`),
        chart.block([-1, 1], [-40, 8], "shade"),
        chart.grid(),
        label(viewX, wordsY, "in view", { class: "heading halo" }),
        label(beyondX, wordsY, "out of view", { class: "heading halo" }),
        part(SINES[0], -1, "faint"),
        part(1, SINES[1], "faint"),
        part(-1, 1, "main"),
        dot(chart.at(copy, 0), 4, "other"),
      ],
      readout: `${fixed(spacing, 2)} λ apart, the ${STEER_DEG}° beam's copy is ${where}.`,
    };
  },
};
