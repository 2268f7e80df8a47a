// The lessons whose pictures show designs from the server: a taper, a thinning, an outline, a flat top and coupling.
import { radiating } from "../../physics/field.mjs";
import { colourBar, sheetLook } from "../../plot/sheet.mjs";
import { fixed } from "../../text/numbers.mjs";
import { SkyImage, VIRIDIS } from "../sky/image.mjs";
import { ANGLES, Chart, decibels, dot, fitting, heading, levels, minus, underHeading } from "./chart.mjs";

/** @import { Box } from "../../plot/sheet.mjs" */
/** @import { CoupledFrame, DesignFrame, FlatTopFrame, PlanesFrame, DesignView } from "../../messages.d.ts" */
/** @import { Stage } from "./figure.mjs" */

/**
 * Each set of amplitudes as bars, side by side, with its largest as 1.
 * @param {Box} box
 * @param {[amplitudes: number[], style: string][]} sets
 */
function bars(box, ...sets) {
  const count = sets[0][0].length;
  const chart = new Chart(box, { range: [0.5, count + 0.5], ticks: [1, count] }, { range: [0, 1], ticks: [0, 0.5, 1] });
  const width = 0.76 / sets.length;
  const blocks = sets.flatMap(([amplitudes, style], set) =>
    amplitudes.map((amplitude, n) => {
      const left = n + 0.62 + set * width;
      return chart.block([left, left + width], [0, amplitude / Math.max(...amplitudes)], style);
    }),
  );
  return [chart.grid(), ...blocks];
}

/**
 * The elements from above: filled if they are on.
 * @param {Box} box
 * @param {DesignView} design
 * @param {number} radius In wavelengths.
 */
function layout(box, { positions, amplitudes }, radius) {
  const { place, scale } = fitting(underHeading(box), positions);
  return positions.map((position, n) =>
    amplitudes[n] ? dot(place(position), radius * scale, "main") : dot(place(position), 0.45 * radius * scale, "faint"),
  );
}

export const taper = {
  hasFrames: true,
  /** @param {Stage<DesignFrame>} stage */
  draw({ frame: { shot: design }, frames, values, cause, effect }) {
    const { shot: mildest } = frames[frames.length - 1];
    const chart = new Chart(effect, { range: [-40, 40], ticks: [-40, -20, 0, 20, 40], unit: "°" }, levels(-80));
    const [width, least] = [design, mildest].map(({ metrics }) => metrics.hpbw_deg ?? 0);
    const price = design === mildest ? "" : `, ${fixed(100 * (width / least - 1), 0)} % more`;
    return {
      parts: [
        heading(cause, "Each element's weight"),
        ...bars(cause, [design.amplitudes, "main"]),
        heading(
          effect,
          ["This taper", "main"],
          " and ",
          [`the ${minus(values[values.length - 1])} dB one`, "faint"],
          ", in dB",
        ),
        chart.grid(),
        chart.pattern(mildest, "faint"),
        chart.pattern(design, "main"),
      ],
      readout: `Sidelobes of ${fixed(design.metrics.sll_db, 0, " dB")} need a beam ${fixed(width, 2, "°")} wide${price}.`,
    };
  },
};

export const thinning = {
  hasFrames: true,
  /** @param {Stage<PlanesFrame>} stage */
  draw({ value: generation, frame: { shot: design, across_sll_db: across }, cause, effect }) {
    const chart = new Chart(effect, ANGLES, levels(-40));
    return {
      parts: [
        heading(cause, [`${design.metrics.elements_on} on`, "main"], ` of ${design.positions.length}, from above`),
        ...layout(cause, design, 0.15),
        heading(effect, "The planes ", ["φ = 0", "main"], " and ", ["φ = 90°", "other"], ", in dB"),
        chart.grid(),
        chart.pattern(design, "other thin", 90),
        chart.pattern(design, "main"),
      ],
      readout: `Generation ${generation}: sidelobes are ${decibels(design.metrics.sll_db)} at φ = 0, but ${decibels(across)} at 90°.`,
    };
  },
};

const DARKEST_DB = -40;
const sky = new SkyImage();

export const outline = {
  hasFrames: true,
  /** @param {Stage<DesignFrame>} stage */
  draw({ frame: { shot: design }, cause, effect, sheet }) {
    const { left, top, width, height } = underHeading(effect);
    const [radius, room] = [Math.min(width / 3, height / 2), 40 * sheetLook().scale];
    const centre = { x: left + (width - room) / 2, y: top + height / 2 };
    if (sky.canvas.parentNode !== sheet) sheet.prepend(sky.canvas);
    sky.show(design, DARKEST_DB, { ...centre, radius });
    const bar = { left: centre.x + radius + 14, top: top + 24, width: 9, height: height - 32 };
    return {
      parts: [
        heading(cause, "The grid, from above"),
        ...layout(cause, design, 0.18),
        heading(effect, "The whole sky, over u and v"),
        colourBar(bar, VIRIDIS, { title: "dB", low: DARKEST_DB, high: 0, ticks: [0, DARKEST_DB / 2, DARKEST_DB] }),
      ],
      readout: `With ${design.metrics.elements_on} of ${design.positions.length} elements the highest sidelobe is ${decibels(design.metrics.sll_db)}.`,
    };
  },
};

export const flatTop = {
  hasFrames: true,
  /** @param {Stage<FlatTopFrame>} stage */
  draw({ frame: { shot: design, shape }, whole }) {
    const { from_deg: from, to_deg: to, transition_deg: transition, ripple_db: ripple } = shape;
    const level = design.metrics.sll_db ?? 0;
    const chart = new Chart(whole, { range: [-60, 60], ticks: [-60, -30, 0, 30, 60], unit: "°" }, levels(-80));
    return {
      parts: [
        heading(whole, ["The best pattern", "main"], " that keeps out of ", ["the mask", "other"], ", in dB"),
        chart.block([-90, from - transition], [level, 0], "mask"),
        chart.block([to + transition, 90], [level, 0], "mask"),
        chart.block([from, to], [-80, -ripple], "mask"),
        chart.grid(),
        chart.pattern(design, "main"),
      ],
      readout: `With ${transition}° to fall in, the best sidelobes are ${decibels(level)}.`,
    };
  },
};

export const coupling = {
  hasFrames: true,
  /** @param {Stage<CoupledFrame>} stage */
  draw({ value: steering, frame: { shot: design, without }, cause, effect }) {
    const chart = new Chart(effect, ANGLES, levels(-60));
    const { peak_deg: peak, sll_db: level } = design.metrics;
    return {
      parts: [
        heading(cause, ["Voltages", "faint"], " and ", ["currents", "main"]),
        ...bars(cause, [design.amplitudes, "faint"], [radiating(design).amplitudes, "main"]),
        heading(effect, ["With coupling", "main"], " and ", ["without", "faint"], ", in dB"),
        chart.grid(),
        chart.pattern(without, "faint"),
        chart.pattern(design, "main"),
      ],
      readout: `Aimed at ${steering}°, it points to ${fixed(peak, 1, "°")}, with sidelobes of ${decibels(level)}, not ${decibels(without.metrics.sll_db)}.`,
    };
  },
};
