// The cartesian pattern: level against angle in one cut.
import { same } from "../../data.mjs";
import { say, slot } from "../../dom.mjs";
import { inRange, levelIn, lobesBeyond, rangeOf } from "../../physics/curve.mjs";
import { around } from "../../physics/directions.mjs";
import { isPlanar } from "../../physics/field.mjs";
import { topLevels } from "../../physics/mask.mjs";
import { isFromAxis, shownAngle, shownTraces } from "../../plot/angles.mjs";
import { drawFitted } from "../../plot/fitted.mjs";
import { axis, look } from "../../plot/plots.mjs";
import { cutName } from "../../text/names.mjs";
import { fixed } from "../../text/numbers.mjs";
import { azimuthTicks, bandOnAxis, nullsOnAxis, spansOnAxis } from "./azimuth.mjs";
import { cloudTraces, curveTrace, topAbove } from "./curves.mjs";
import { belowRow, labelRow } from "./label-row.mjs";
import { bandTraces, interfererTraces, nullTraces, regionShapes, sampleTraces, sidelobeTrace } from "./marks.mjs";
import { maskTraces } from "./mask.mjs";
import { offerMaskHandles } from "./mask-handles.mjs";
import { heldForDrag, offerNullHandles } from "./null-handles.mjs";

/** @import { DesignView, ErrorBand, SamplesView } from "../../messages.d.ts" */
/** @import { ChosenCut } from "../../physics/cut.mjs" */
/** @import { Shape } from "../../physics/mask.mjs" */
/** @import { Size } from "../../plot/fitted.mjs" */
/** @import { Curves } from "./curves.mjs" */
/** @import { DragEdits } from "./handles.mjs" */
/** @import { MovableNull } from "./null-handles.mjs" */
/**
 * @typedef {object} Marks
 * @property {string} [title]
 * @property {number[][]} [shaded] The ranges of angle in which sidelobes count.
 * @property {ErrorBand | null} [band] It belongs to the beam's cut, and is left out of any other.
 * @property {DesignView[]} [judged] The designs that the mask is laid on, in place of the last layer.
 * @property {boolean} [isMagnified] Whether the mask's top fills the level axis.
 * @property {boolean} [isUnmarked] Whether to leave out the mark on the highest sidelobe.
 * @property {SamplesView} [samples]
 * @property {MovableNull[]} [interferers]
 * @property {{ shape?: Shape, nulls?: MovableNull[], setsDepth?: boolean, room?: number[][] }} handles
 */
/** @typedef {{ drag: DragEdits, shapePath: string, onClick?: (angle: number, cut: ChosenCut) => void }} PatternEdits */
/** @typedef {HTMLElement & { layout?: Record<string, { range: number[], uirevision?: string }> }} Plot */

const SIDE_MARGINS = 62;
/** @type {number[]} */
let unzoomedLevels = [];

/**
 * @param {Curves & Marks} shown
 * @param {PatternEdits} edits
 */
export function drawPattern(shown, { drag, shapePath, onClick }) {
  const { layers, cut, handles } = shown;
  const { scale, grid } = look();
  const { design } = layers[layers.length - 1];
  const bottom = heldForDrag(shown.bottom);
  const range = rangeOf(cut);
  const title = angleTitle(cut);
  const levels = heldUnderZoom(shown.isMagnified && cut.shape ? topLevels(cut.shape) : [bottom, topAbove(shown)]);
  // The ticks hold the first angle clear of the lowest level.
  const ticks = { ticks: "outside", ticklen: 3 * scale, tickcolor: grid };
  const xaxis = axis(title, { range: shownRange(range), ...ticks, hoverformat: ".2f", uirevision: `${title}${range}` });
  const yaxis = axis("Level (dB)", { range: levels, uirevision: String(levels) });
  const across = rangeInView("xaxis", shownRange(range), `${title}${range}`);
  const top = rangeInView("yaxis", levels, String(levels))[1];
  const zoom = shownRange(across);

  const mask = maskTraces(shown.judged ?? [design], cut, { zoom });
  const isMarked = cut.own && !shown.isUnmarked;
  const sidelobe = isMarked ? highestSidelobe(design, cut) : null;
  const traces = [
    ...cloudTraces(shown),
    ...mask.under,
    ...(cut.own && shown.band ? bandTraces(bandOnAxis(cut, shown.band), layers[layers.length - 1].colour) : []),
    ...layers.map((layer) => curveTrace(layer, cut, zoom)),
    ...mask.over,
    ...(isMarked ? [sidelobeTrace(sidelobe)] : []),
    ...nullTraces(nullsOnAxis(cut, cut.nulls)),
    ...(shown.samples ? sampleTraces(shown.samples, bottom) : []),
    ...interfererTraces(shown.interferers ?? []),
  ];
  const tags = (shown.interferers ?? []).map(({ angle_deg }, at) => ({ x: shownAngle(angle_deg), text: `${at + 1}` }));
  const readout = sidelobe
    ? `◆ ${tags.length ? "Sidelobe" : "Highest sidelobe"} ${fixed(sidelobe.level, 1, " dB")}`
    : "";
  const hasRow = isMarked || tags.length > 0;

  /** @param {Size} size */
  function figure(size) {
    const width = size.width - SIDE_MARGINS * scale;
    const height = hasRow ? belowRow(size.height) : 1;
    return {
      traces: [...shownTraces(traces), ...(hasRow ? labelRow(readout, tags, { x: across, top, width }) : [])],
      layout: {
        xaxis: { ...xaxis, ...(cut.azimuth ? azimuthTicks(zoom, width / scale) : angleTicks(range, zoom)) },
        yaxis: { ...yaxis, domain: [0, height] },
        shapes: regionShapes(spansOnAxis(cut, shown.shaded ?? []), height),
        hovermode: "x",
        showlegend: true,
      },
    };
  }
  say("pattern-title", (shown.title ?? "Pattern") + (isPlanar(design) || cut.tilt_deg ? ` ${cutName(cut)}` : ""));
  drawFitted("pattern", figure, ({ x }) => onClick?.(cut.azimuth ? around(x) : shownAngle(x), cut));
  offerMaskHandles({ shape: handles.shape, path: shapePath, edits: drag });
  offerNullHandles({ nulls: [], ...handles, cut, edits: drag });
}

/** @param {ChosenCut} cut */
function angleTitle({ azimuth, own, tilt_deg: tilt }) {
  if (azimuth) return "Azimuth φ (°)";
  const origin = isFromAxis() ? "the axis" : "broadside";
  if (!tilt) return `Angle from ${origin} θ (°)`;
  return own
    ? `Angle from ${origin}, in the horizontal plane (°)`
    : "Angle along the circle, from its highest point (°)";
}

/** @param {string} name */
const drawnAxis = (name) => /** @type {Plot} */ (slot("pattern")).layout?.[name];

/**
 * The user's zoom lasts as long as the axis keeps its revision.
 * @type {(name: string, wanted: number[], revision: string) => number[]}
 */
function rangeInView(name, wanted, revision) {
  const drawn = drawnAxis(name);
  return [...(drawn?.uirevision === revision ? drawn.range : wanted)];
}

/**
 * A new range would end the user's zoom, so a top that moves during a run waits until they have reset it.
 * @param {number[]} levels
 */
function heldUnderZoom(levels) {
  const drawn = drawnAxis("yaxis")?.range;
  const isZoomed = drawn && !same(drawn, unzoomedLevels);
  if (!isZoomed || levels[0] !== unzoomedLevels[0]) unzoomedLevels = levels;
  return [...unzoomedLevels];
}

/** @param {number[]} range */
const shownRange = (range) => range.map(shownAngle).sort((a, b) => a - b);

/**
 * Round angles across the whole cut. Once the user has zoomed in, Plotly chooses its own.
 * @type {(range: number[], zoom: number[]) => object}
 */
const angleTicks = ([first, last], [from, to]) => (to - from < 120 ? {} : { dtick: (last - first) / 6 });

/** @type {(design: DesignView, cut: ChosenCut) => { angle: number, level: number } | null} */
function highestSidelobe(design, cut) {
  const angle = design.metrics.sll_deg;
  const measured = angle == null ? [] : [{ angle: inRange(cut, angle), level: levelIn(design, cut, angle) }];
  // A shaped beam's sidelobe level leaves its transitions out, but a lobe that stands in one may be the highest.
  const lobes = cut.shape ? lobesBeyond(design, cut, cut.shape.from_deg, cut.shape.to_deg) : [];
  return [...measured, ...lobes].sort((a, b) => b.level - a.level)[0] ?? null;
}
