// The lessons in which phasors add up or cancel: the array factor, a null, and monopulse.
import { RADIANS } from "../../physics/field.mjs";
import { evenly, fieldOf, lineOf, phasorChain } from "../../physics/line.mjs";
import { fixed } from "../../text/numbers.mjs";
import { arrow, Chart, decibels, dot, fitting, heading, levels, minus, underHeading } from "./chart.mjs";

/** @import { Picture } from "./figure.mjs" */

const COUNT = 8;
const SPACING = 0.5;
const UNIFORM = lineOf(COUNT, SPACING);
const NULL_DEG = 24;
/** The element whose error fills this null. That of some others would mostly move it. */
const FAULTY = 1;
/** A sum below this is rounding error. */
const NOTHING = 1e-9;

/**
 * @param {number[][]} chain
 * @param {(point: number[]) => number[]} place
 */
const arrowsOf = (chain, place) => chain.slice(1).map((head, n) => arrow(place(chain[n]), place(head), "main"));

/** @type {Picture} */
export const phasors = {
  draw({ value: angle, cause, effect }) {
    const chain = phasorChain(UNIFORM, angle);
    const [sum] = chain[COUNT];
    const level = 20 * Math.log10(Math.abs(sum) / COUNT);
    // The chain is longest at broadside. Centring each one keeps the scale still.
    const middle = (Math.min(...chain.map(([, y]) => y)) + Math.max(...chain.map(([, y]) => y))) / 2;
    const corners = [-1, 1].map((side) => [(sum + side * COUNT) / 2, middle + 2 * side]);
    const { place } = fitting(underHeading(cause), corners);
    const chart = new Chart(effect, { range: [-45, 45], ticks: [-30, 0, 30], unit: "°" }, levels(-40));
    const step = fixed(360 * SPACING * Math.abs(Math.sin(angle * RADIANS)), 0, "°");
    const outcome =
      Math.abs(sum) < NOTHING ? "they cancel" : `they add up to ${fixed(Math.abs(sum), 2)}, or ${decibels(level)}`;
    return {
      parts: [
        heading(cause, [`${COUNT} phasors`, "main"], " and ", ["their sum", "other"]),
        arrow(place(chain[0]), place(chain[COUNT]), "other wide"),
        ...arrowsOf(chain, place),
        heading(effect, "The sum in dB, against θ"),
        chart.grid(),
        chart.pattern(UNIFORM, "main"),
        dot(chart.at(angle, level), 5, "other"),
      ],
      readout: `At ${minus(angle)}° neighbours are ${step} out of step, so ${outcome}.`,
    };
  },
};

/**
 * The least change to a uniform line that makes the null: take away the beam that points there, at the level of the
 * sidelobe. One element's phase is then off by `error` degrees.
 * @param {number} error
 */
function nulled(error) {
  const sine = Math.sin(NULL_DEG * RADIANS);
  const share = fieldOf(UNIFORM, sine)[0] / COUNT;
  const line = lineOf(COUNT, SPACING, (x, n) => {
    const [re, im] = [1 - share * Math.cos(2 * Math.PI * x * sine), share * Math.sin(2 * Math.PI * x * sine)];
    return [Math.hypot(re, im), Math.atan2(im, re) / RADIANS + (n === FAULTY ? error : 0)];
  });
  // The null pulls the beam a fraction of a degree off broadside.
  const peak = Math.max(...evenly(-0.05, 0.05, 200).map((near) => Math.hypot(...fieldOf(line, near))));
  return { ...line, peak };
}

/** The drawing has room for both, so that it holds still between them. */
const WIDEST_CHAINS = [0, 30].flatMap((error) => phasorChain(nulled(error), NULL_DEG));

/** @type {Picture} */
export const nullError = {
  draw({ value: error, cause, effect }) {
    const [exact, built] = [nulled(0), nulled(error)];
    const chain = phasorChain(built, NULL_DEG);
    const left = Math.hypot(...chain[COUNT]);
    const level = 20 * Math.log10(left / built.peak);
    const { place } = fitting(underHeading(cause), WIDEST_CHAINS);
    const chart = new Chart(effect, { range: [0, 36], ticks: [0, 12, NULL_DEG, 36], unit: "°" }, levels(-60));
    const arrows = arrowsOf(chain, place);
    arrows[FAULTY].classList.add("wide");
    return {
      parts: [
        heading(cause, [`Phasors at ${NULL_DEG}°`, "main"], " and ", ["the gap", "other"]),
        ...arrows,
        arrow(place(chain[0]), place(chain[COUNT]), "other wide"),
        heading(effect, ["With the error", "main"], " and ", ["without", "faint"], ", in dB"),
        chart.grid(),
        chart.pattern(exact, "faint"),
        chart.pattern(built, "main"),
        dot(chart.at(NULL_DEG, level), 5, "other"),
      ],
      readout:
        left < NOTHING
          ? `With no error the ${COUNT} phasors close into a loop: a perfect null.`
          : `With one of ${COUNT} off by ${error}°, the level at ${NULL_DEG}° rises to ${decibels(level)}.`,
    };
  },
};

const RADAR_COUNT = 40;
const SUM = lineOf(RADAR_COUNT, SPACING);
const DIFFERENCE = lineOf(RADAR_COUNT, SPACING, (x) => [1, x < 0 ? 180 : 0]);

/**
 * About the line's centre Σ is real and Δ imaginary. Both are shares of the sum beam's peak.
 * @param {number} angle
 */
function channels(angle) {
  const sine = Math.sin(angle * RADIANS);
  return { sum: fieldOf(SUM, sine)[0] / RADAR_COUNT, difference: fieldOf(DIFFERENCE, sine)[1] / RADAR_COUNT };
}

/** @type {Picture} */
export const monopulse = {
  draw({ value: angle, cause, effect }) {
    const ratioAt = (/** @type {number} */ at) => channels(at).difference / channels(at).sum;
    const [near, wide] = [evenly(-2, 2, 40), evenly(-6, 6, 120)];
    const slope = ratioAt(1e-4) / 1e-4;
    const ratios = new Chart(
      cause,
      { range: [-2, 2], ticks: [-2, 0, 2], unit: "°" },
      { range: [-2, 2], ticks: [-2, 0, 2] },
    );
    const beams = new Chart(
      effect,
      { range: [-6, 6], ticks: [-6, -3, 0, 3, 6], unit: "°" },
      { range: [-1, 1], ticks: [-1, 0, 1] },
    );
    const [{ sum, difference }, fields] = [channels(angle), wide.map(channels)];
    return {
      parts: [
        heading(cause, ["Δ/Σ", "ink"], " and ", ["its slope", "faint"]),
        ratios.grid(),
        ratios.line([-2, 2], [-2 * slope, 2 * slope], "faint"),
        ratios.line(near, near.map(ratioAt), "ink"),
        dot(ratios.at(angle, ratioAt(angle)), 5, "ink"),
        heading(effect, ["Sum Σ", "main"], " and ", ["difference Δ", "other"], ` of ${RADAR_COUNT} elements`),
        beams.grid(),
        beams.line([angle, angle], [-1, 1], "faint"),
        beams.line(
          wide,
          fields.map((field) => field.sum),
          "main",
        ),
        beams.line(
          wide,
          fields.map((field) => field.difference),
          "other",
        ),
        dot(beams.at(angle, sum), 5, "main"),
        dot(beams.at(angle, difference), 5, "other"),
      ],
      readout: `A target at ${fixed(angle, 2, "°")} gives Δ/Σ = ${fixed(ratioAt(angle), 2)}j, which the slope reads as ${fixed(ratioAt(angle) / slope, 2, "°")}.`,
    };
  },
};
