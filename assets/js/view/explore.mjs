// What the Explore page shows: the pattern follows the controls, with no run in between.
import { same } from "../data.mjs";
import { chosenCut } from "../physics/cut.mjs";
import { angleFrom, placed } from "../physics/directions.mjs";
import { weightsOf } from "../physics/factor.mjs";
import { degreesApart, isPlanar } from "../physics/field.mjs";
import { hasMovedZeros } from "../state/explore.mjs";
import { explorePreview } from "../state/prediction.mjs";
import { couplingSentence } from "../text/coupling.mjs";
import { gratingWarning } from "../text/grating.mjs";
import { fixed, signed } from "../text/numbers.mjs";
import { explorationName } from "../text/setup-name.mjs";
import { methodSentence } from "../text/textbook.mjs";
import { exploreArrangement, placedIn } from "./arrangement.mjs";
import { nullsAt, shapeOf } from "./common.mjs";
import { bottomBelow, darkestBelow } from "./levels.mjs";
import { figureTiles, nullList, sortedTiles, toneOf } from "./tiles.mjs";
import { keptLayers, trayView } from "./tray.mjs";

/** @import { ExplorationPreview, Metrics } from "../messages.d.ts" */
/** @import { MovableNull } from "../panels/pattern/null-handles.mjs" */
/** @import { Layer } from "../panels/pattern/curves.mjs" */
/** @import { State } from "../state/state.mjs" */
/** @import { Tile } from "./tiles.mjs" */
/** @import { Verdict } from "./verdict.mjs" */

/** The axis holds still while a null deepens, and has room for that of an interferer 20 dB above the noise. */
const ADAPTIVE_BOTTOM_DB = -90;
const HORIZONTAL_NOTE =
  "Upright dipoles are silent overhead, so angles are measured in the horizontal plane. The other side of the row has the mirror image of this pattern.";

/** @param {State} state */
export function exploreView(state) {
  const preview = explorePreview(state);
  return { tray: trayView(state), ...(preview && designView(state, preview)) };
}

/**
 * @param {State} state
 * @param {ExplorationPreview} preview
 */
function designView(state, preview) {
  const { display, choices } = state;
  const { draft } = state.setups.explore;
  const { shot: design, reference, beam, zeros, coupling, adaptation, setup } = preview;
  const differs = !same(weightsOf(design), weightsOf(reference));
  const nulls = placed(setup.nulls, beam);
  // The axis holds still over a taper's usual range of levels.
  const isTapered = !setup.weights && setup.taper.name !== "uniform";
  const level = Math.min(isTapered ? -60 : -40, 20 * Math.ceil(state.knownLevel / 20) - 20);
  const depths = nulls.map((item) => item.depth_db - 10);
  const bottom = bottomBelow(design, level - 20, adaptation ? ADAPTIVE_BOTTOM_DB : 0, ...depths);
  const interferers = interfererNulls(preview, bottom);
  const chosen = chosenCut(beam, design, nulls, choices);
  const cut = { ...chosen, marks: [...chosen.marks, ...interferers.map((source) => source.angle_deg)] };
  const curves = { layers: layersOf(state, preview, differs), cut, bottom };
  const metrics = metricsFrom(setup.angles_from, design.metrics);
  const figures = figureTiles({
    metrics,
    reference: differs ? reference.metrics : null,
    referenceName: preview.reference_name.toLowerCase(),
    beam,
    planeCount: beam.whole_sky ? 0 : 1,
    nulls: setup.nulls.map((item) => ({ ...item, angle_deg: angleFrom(setup.angles_from, item.angle_deg) })),
    isPlanar: isPlanar(design),
    isPending: preview.partial,
  });
  const tiles = sortedTiles([...inOwnAxes(figures, preview), ...gainTiles(preview)], beam.shape ? ["peak_deg"] : []);
  const shape = shapeOf(beam, design);
  const arrangement = exploreArrangement(shape, { hasZeros: Boolean(zeros), isCoupled: Boolean(coupling) }, display);
  const isPlaced = placedIn(arrangement);
  const sky = { design, view: display.skyView };
  return {
    layout: { shape, angles: setup.angles_from },
    arrangement,
    name: explorationName(preview),
    tiles: tiles.key,
    notes: { lines: [...(beam.tilt_deg ? [HORIZONTAL_NOTE] : []), ...nullList(metrics)], tiles: tiles.others },
    verdict: withTurning(verdictOf(preview, metrics), preview),
    switches: { "magnify-top": { isOffered: Boolean(cut.shape), isOn: display.magnified } },
    planes: cut,
    pattern: isPlaced("pattern") && {
      ...curves,
      band: preview.band,
      isMagnified: display.magnified,
      samples: preview.samples,
      interferers,
      handles: { shape: cut.shape, nulls: [...nullsAt("nulls", nulls), ...interferers] },
    },
    // The zero in hand is ahead of the server's reply.
    zeros:
      zeros && (hasMovedZeros(draft) ? { ...zeros, zeros: /** @type {number[][]} */ (draft.zeros.placed) } : zeros),
    polar: isPlaced("polar") && curves,
    impedance: coupling && { coupling, beam, element: scannedElement(design.positions, choices.scanned) },
    weights: { design, colour: "accent", hasPhases: design.phases_deg.some(Boolean) },
    sky: beam.mapped && {
      ...sky,
      bottom: darkestBelow(design, Math.min(level + 20, -30)),
      marks: { beam, cut, nulls, periods: preview.periods },
      isFixed: Boolean(setup.weights),
    },
    minorSky: !beam.mapped && isPlaced("sky") && { ...sky, bottom: Math.max(bottom + 20, -80) },
    table: isPlaced("table") && {
      weights: /** @type {typeof preview.ideal} */ ((!hasMovedZeros(draft) && draft.weights) || preview.ideal),
      areVoltages: Boolean(design.currents),
      page: Number(choices.table ?? 0),
    },
  };
}

/** @type {(state: State, preview: ExplorationPreview, differs: boolean) => Layer[]} */
function layersOf(state, { shot: design, reference, reference_name: name, coupling, setup }, differs) {
  return [
    ...(differs ? [{ design: reference, name, colour: "reference", isThin: true }] : []),
    ...keptLayers(state),
    ...(coupling
      ? [{ design: coupling.without, name: "Without coupling", colour: "ink", dash: "dot", isThin: true }]
      : []),
    { design, name: setup.weights?.label || "This design", colour: "accent" },
  ];
}

/** @type {(origin: string, metrics: Metrics) => Metrics} */
function metricsFrom(origin, metrics) {
  if (origin !== "axis") return metrics;
  const { peak_deg: peak, twin_lobe_deg: twin, grating_lobes_deg: lobes } = metrics;
  return {
    ...metrics,
    peak_deg: peak == null ? peak : angleFrom(origin, peak),
    twin_lobe_deg: twin == null ? twin : angleFrom(origin, twin),
    nulls_deg: metrics.nulls_deg?.map((angle) => angleFrom(origin, angle)).reverse(),
    grating_lobes_deg: lobes.map((angle) => angleFrom(origin, angle)).reverse(),
  };
}

/**
 * The null that each interferer gets, where the pattern marks it.
 * @type {(preview: ExplorationPreview, bottom: number) => MovableNull[]}
 */
function interfererNulls({ adaptation, beam, setup: { method } }, bottom) {
  if (!adaptation || method.name !== "mvdr") return [];
  return method.interferers.map(({ angle_deg }, at) => ({
    name: `Interferer ${at + 1}`,
    path: `method.interferers.${at}`,
    angle_deg,
    phi_deg: null,
    plane: beam,
    depth_db: Math.max(adaptation.levels_db[at], bottom),
    width_deg: 0,
  }));
}

/**
 * Of a design that is shown turned, the beam's tile gives the direction in the user's own axes.
 * @type {(tiles: Tile[], preview: ExplorationPreview) => Tile[]}
 */
function inOwnAxes(tiles, { turning, beam }) {
  if (!turning?.peak_deg || beam.difference) return tiles;
  const [theta, phi] = turning.peak_deg;
  const own = { label: `Your θ at φ = ${fixed(phi, 1, "°")}`, value: fixed(theta, 2, "°"), title: turning.note };
  return tiles.map((tile) => (tile.name === "peak_deg" ? { ...tile, ...own } : tile));
}

/** @type {(preview: ExplorationPreview) => Tile[]} */
function gainTiles({ adaptation }) {
  if (!adaptation) return [];
  const change = adaptation.gain_db - adaptation.unadapted_gain_db;
  const title = "The ratio of signal to interference and noise at the array's output, over that in one element.";
  const [value, note] = [fixed(adaptation.gain_db, 2, " dB"), `${signed(change, 2, " dB")} vs unadapted`];
  return [{ name: "gain_db", label: "SINR gain", value, note, tone: toneOf(change), title }];
}

/** @type {(preview: ExplorationPreview, shownMetrics: Metrics) => Verdict} */
function verdictOf(preview, shownMetrics) {
  const { beam, setup } = preview;
  const method = methodSentence(preview);
  if (method?.warns) return method;
  const warning = gratingWarning(shownMetrics, beam) || (setup.weights || method ? "" : aimWarning(preview));
  if (warning) return { text: warning, warns: true };
  if (preview.coupling) return { text: couplingSentence(preview.shot.metrics, preview.coupling) };
  if (method) return method;
  if (setup.weights) return { text: "These are the given weights." };
  if (beam.mapped) return { text: "Drag on the map to steer, or click an element to switch it off." };
  return { text: "Drag any slider and the pattern follows. Press Keep to compare others with it." };
}

/** @type {(verdict: Verdict, preview: ExplorationPreview) => Verdict} */
function withTurning(verdict, { turning }) {
  return turning ? { ...verdict, text: `${verdict.text} ${turning.note}` } : verdict;
}

/** @param {ExplorationPreview} preview */
function aimWarning({ beam, shot: { metrics }, setup: { angles_from: origin } }) {
  const { peak_deg: peak, hpbw_deg: width } = metrics;
  if (beam.difference || peak == null || degreesApart(peak, beam.angle_deg) < (width ?? 180)) return "";
  const [found, aimed] = [fixed(angleFrom(origin, peak), 1, "°"), fixed(angleFrom(origin, beam.angle_deg), 0, "°")];
  return `The highest lobe is at ${found}, not at ${aimed} where the beam was aimed, and the figures are that lobe's. Reduce the spacing.`;
}

/**
 * The index of the element whose impedance is followed over a scan. Until the user picks a number, it is the one
 * nearest the middle, which is the most like an element of an endless array.
 * @type {(positions: number[][], picked: string | undefined) => number}
 */
function scannedElement(positions, picked) {
  if (picked && Number(picked) <= positions.length) return Number(picked) - 1;
  const [x0, y0] = [0, 1].map((axis) => positions.reduce((sum, place) => sum + place[axis], 0) / positions.length);
  const distances = positions.map(([x, y]) => Math.fround(Math.hypot(x - x0, y - y0)));
  return distances.indexOf(Math.min(...distances));
}
