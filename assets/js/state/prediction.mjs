// The preview that the server will send, where the browser can work it out: when only the steering or the spacing has
// changed since the last one. The plots then follow those sliders at once, and the figures come with the reply.
import { same, valueAt, withValue } from "../data.mjs";
import { weightsOf } from "../physics/factor.mjs";
import { resteered } from "../physics/steering.mjs";

/** @import { Aim, DesignView, ExplorationPreview, Spec, SynthesisPreview } from "../messages.d.ts" */
/** @import { Draft, Setup, State } from "./state.mjs" */
/** @typedef {{ theta: string, phi: string }} Paths Where a page's draft has the steering. */

const SPACING = "array.spacing";
/** @type {WeakMap<object, unknown>} Each set-up is worked out once, so that its curves are too. */
const known = new WeakMap();

/**
 * @template Preview
 * @param {Setup<Preview>} setup
 * @param {(preview: Preview, previewed: Draft) => Preview | null} predict
 * @returns {Preview | null}
 */
function predicted(setup, predict) {
  const { preview, previewed, draft } = setup;
  if (!preview || !previewed || previewed === draft || setup.error || setup.isTyping) return preview;
  if (!known.has(setup)) known.set(setup, predict(preview, previewed) ?? preview);
  return /** @type {Preview} */ (known.get(setup));
}

/**
 * The new beam and the new spacing over the old, or null if anything else has changed or the server may refuse.
 * @param {Draft} draft
 * @param {Draft} previewed
 * @param {Paths} paths
 * @param {Spec["array"]} array As it was previewed.
 * @param {Aim} beam
 */
function changeOf(draft, previewed, paths, array, beam) {
  const moving = [paths.theta, paths.phi, SPACING];
  const [now, then] = [draft, previewed].map((each) => moving.reduce((rest, path) => withValue(rest, path, 0), each));
  if (!same(now, then) || beam.shape || ("coupled" in array.element && array.element.coupled)) return null;
  /** @type {(path: string, unchanged: number) => number} */
  const read = (path, unchanged) =>
    valueAt(draft, path) === valueAt(previewed, path) ? unchanged : valueAt(draft, path);
  const spacing = "spacing" in array ? array.spacing : 1;
  const [theta, phi, wanted] = [
    read(paths.theta, beam.angle_deg),
    read(paths.phi, beam.phi_deg),
    read(SPACING, spacing),
  ];
  if (![theta, phi, wanted].every(Number.isFinite) || !(wanted > 0) || (!beam.azimuth && Math.abs(theta) > 90))
    return null;
  // A difference pattern's halves turn with its plane, and only some layouts grow in step with their spacing.
  if (beam.difference && (phi !== beam.phi_deg || beam.azimuth)) return null;
  const scalesWhole =
    ["linear", "circular", "elliptical"].includes(array.kind) || ("spacing_y" in array && array.spacing_y == null);
  if (wanted !== spacing && !scalesWhole) return null;
  const aimed = { ...beam, angle_deg: theta, phi_deg: phi };
  const move = (/** @type {DesignView} */ design) => resteered(design, beam, aimed, wanted / spacing);
  return { beam: aimed, move };
}

/**
 * What Explore draws.
 * @type {(state: State) => ExplorationPreview | null}
 */
export const explorePreview = ({ setups: { explore } }) =>
  predicted(explore, (preview, previewed) => {
    const { array, weights, method, hardware, beam, zeros } = preview.setup;
    const isSteeredByAngle = preview.phased_to == null && !beam.hansen_woodyard;
    const followsTaper = !weights && method.name === "taper" && !hardware.phase_bits && !preview.band && !zeros.shown;
    const paths = { theta: "beam.steer_deg", phi: "beam.phi_deg" };
    const change = isSteeredByAngle && followsTaper && changeOf(explore.draft, previewed, paths, array, preview.beam);
    if (!change) return null;
    const shot = change.move(preview.shot);
    const reference = same(weightsOf(preview.shot), weightsOf(preview.reference))
      ? shot
      : change.move(preview.reference);
    return { ...preview, beam: change.beam, shot, reference };
  });

/**
 * The problem that Synthesize draws before a run.
 * @type {(state: State) => SynthesisPreview | null}
 */
export const synthesisPreview = ({ setups: { synthesis } }) =>
  predicted(synthesis, (preview, previewed) => {
    const { spec, beam, reference } = preview.scene;
    const paths = { theta: "goal.steer_deg", phi: "goal.steer_phi_deg" };
    const keepsPositions = !["position", "mom"].includes(spec.control.kind);
    const change = keepsPositions && changeOf(synthesis.draft, previewed, paths, spec.array, beam);
    if (!change) return null;
    const array = { ...spec.array, spacing: valueAt(synthesis.draft, SPACING) ?? valueAt(spec, SPACING) };
    const goal = { ...spec.goal, steer_deg: change.beam.angle_deg };
    const moved = { ...spec, array: "spacing" in spec.array ? array : spec.array, goal };
    return {
      ...preview,
      scene: { ...preview.scene, spec: moved, beam: change.beam, reference: change.move(reference) },
    };
  });

/**
 * Whether the open page's plots are ahead of the server's last preview.
 * @param {State} state
 */
export function isPredicted(state) {
  if (state.page === "explore") return explorePreview(state) !== state.setups.explore.preview;
  return state.page === "synthesis" && synthesisPreview(state) !== state.setups.synthesis.preview;
}
