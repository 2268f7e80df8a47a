// A page's set-up in one line, for the lecture's heading and for captions. It reads nothing but its argument.
import { arrayName, spacingOf, titleOf } from "./names.mjs";
import { counted, listed } from "./numbers.mjs";

/** @import { Aim, Comparison, Exploration, ExplorationPreview, ProblemView, Spec } from "../messages.d.ts" */
/** @typedef {{ labels?: string[], isSweep?: boolean, comparison?: Comparison }} StudyPart What Compare adds. */

/** @param {number} value */
const figure = (value) => String(Number(value.toFixed(2))).replace("-", "−");

/**
 * Such as "N = 20 linear, d = 0.5 λ · Beam at 30° · Amplitude control · Differential evolution, seed 1".
 * It may hold a user's label, so it is text and never markup.
 * @type {(problem: ProblemView, study?: StudyPart) => string}
 */
export const problemName = (problem, study) => problemParts(problem, study).filter(Boolean).join(" · ");

/** @param {ExplorationPreview} preview */
export const explorationName = (preview) => explorationParts(preview).filter(Boolean).join(" · ");

/**
 * The array, the beam, the control and the search.
 * @param {Pick<ProblemView, "spec" | "beam">} problem
 * @param {StudyPart} study
 */
export function problemParts({ spec, beam }, study = {}) {
  const { isSweep, comparison, labels = comparison?.entries.map(({ label }) => label) } = study;
  const { array, control, goal, algorithm } = spec;
  // A race's view has one run's seed, and not the one that they all come from.
  const { seed } = comparison?.spec ?? spec;
  const isSpaced = control.kind !== "position" && !(control.kind === "mom" && control.search_spacing);
  const search =
    labels?.length && !isSweep
      ? labels.join(" vs ")
      : "function" in algorithm
        ? algorithm.function
        : titleOf(algorithm.name);
  const isSeeded = labels || algorithm.name !== "optimum";
  return [
    (isSweep ? "Sweep about " : "") + arrayPart(array, isSpaced),
    listed(beamPart(beam, array.kind !== "linear", false), nullsPart(goal.nulls, false)),
    controlPart(control),
    listed(search, isSeeded && `${labels ? "from " : ""}seed ${seed}`),
  ];
}

/** @param {ExplorationPreview} preview */
function explorationParts({ setup, beam, shot: design, phased_to: phased }) {
  const { array, weights, hardware } = setup;
  const fromAxis = setup.angles_from === "axis";
  const hasPlanes = design.positions.some(([, y]) => y !== design.positions[0][1]);
  // A phase step may put the beam out of view, where it has no angle.
  const aim = phased == null ? beamPart(beam, hasPlanes, fromAxis) : `Phase step ${figure(setup.beam.phase_step_deg)}°`;
  return [
    weights ? listed(`N = ${design.positions.length}`, elementPart(array.element)) : arrayPart(array, true),
    weights ? weights.label || "Given weights" : methodPart(setup),
    listed(aim, !weights && setup.beam.hansen_woodyard && "Hansen-Woodyard", nullsPart(setup.nulls, fromAxis)),
    listed(
      hardware.phase_bits && `${hardware.phase_bits}-bit phases`,
      hardware.attenuator_db && `${figure(hardware.attenuator_db)} dB attenuator steps`,
      hardware.failed.length && counted(hardware.failed.length, "failed element"),
      (hardware.amplitude_error_db || hardware.phase_error_deg) && "random errors",
    ),
  ];
}

/**
 * @param {Spec["array"]} array
 * @param {boolean} isSpaced False where the search moves the elements.
 */
function arrayPart(array, isSpaced) {
  const spacing = isSpaced && spacingOf(array);
  const eccentricity = array.kind === "elliptical" && `e = ${array.eccentricity}`;
  return listed(arrayName(array), eccentricity, spacing && `d = ${spacing} λ`, elementPart(array.element));
}

/** @param {Spec["array"]["element"]} element */
export function elementPart(element) {
  if (element.kind === "isotropic") return element.baffled ? "baffled elements" : "";
  if (element.kind === "dipole")
    return `${element.coupled ? "coupled " : ""}${element.axis === "z" ? "upright " : ""}dipoles`;
  const name = { cosine: "cosine elements", table: "own element pattern" }[element.kind];
  return element.facing === "outward" ? `${name} facing outward` : name;
}

/** @type {(angle: number, fromAxis: boolean) => string} */
const direction = (angle, fromAxis) => `${figure(fromAxis ? 90 - angle : angle)}°`;

/**
 * @param {Aim} beam
 * @param {boolean} hasPlanes
 * @param {boolean} fromAxis
 */
function beamPart({ shape, difference, azimuth, angle_deg: angle, phi_deg: phi }, hasPlanes, fromAxis) {
  const origin = fromAxis ? " from the axis" : "";
  if (shape) {
    const ends = [shape.from_deg, shape.to_deg].map((end) => direction(end, fromAxis));
    return `${titleOf(shape.kind)}, ${(fromAxis ? ends.reverse() : ends).join(" to ")}${origin}`;
  }
  const kind = difference ? "Difference pattern" : "Beam";
  if (azimuth) return `${kind} at azimuth ${figure(angle)}°`;
  if (!angle) return `${kind} at broadside`;
  return `${kind} at ${hasPlanes ? `θ = ${figure(angle)}°, φ = ${figure(phi)}°` : direction(angle, fromAxis) + origin}`;
}

/**
 * @param {Exploration["nulls"]} nulls
 * @param {boolean} fromAxis
 */
function nullsPart(nulls, fromAxis) {
  if (nulls.length === 1 && nulls[0].phi_deg == null) return `null at ${direction(nulls[0].angle_deg, fromAxis)}`;
  return nulls.length ? counted(nulls.length, "null") : "";
}

/** @param {Spec["control"]} control */
function controlPart(control) {
  const title = titleOf(control.kind);
  if (control.kind === "thinning") return `${title}, ${control.fill.map((end) => figure(100 * end)).join(" to ")} % on`;
  if (control.kind === "phase") return listed(title, control.taper.name !== "uniform" && taperPart(control.taper));
  return control.kind === "amplitude" || control.kind === "complex" ? `${title} control` : title;
}

/** @param {Exploration} setup */
function methodPart({ array, method, taper }) {
  // A link may hold a method that its array cannot use.
  if (method.name === "taper" || array.kind !== "linear") return taperPart(taper);
  return listed(titleOf(method.name), method.name === "mvdr" && counted(method.interferers.length, "interferer"));
}

/** @param {Exploration["taper"]} taper */
function taperPart(taper) {
  const level = "sll_db" in taper && `${figure(taper.sll_db)} dB`;
  const more = "nbar" in taper ? `n-bar ${taper.nbar}` : "beta" in taper && `β = ${figure(taper.beta)}`;
  return listed(`${titleOf(taper.name)} taper`, level, more);
}
