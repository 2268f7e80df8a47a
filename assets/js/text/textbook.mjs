// What Explore says of each textbook method.
import { angleFrom } from "../physics/directions.mjs";
import { depth, fixed, withAnd } from "./numbers.mjs";

/** @import { ExplorationPreview } from "../messages.d.ts" */

/** Below this share of the peak, in dB, the signal is no longer on the beam's top. */
const OFF_BEAM_DB = -3;

/**
 * The sentence under the tiles, if the method has one.
 * @param {ExplorationPreview} preview
 * @returns {{ text: string, warns?: boolean } | null}
 */
export function methodSentence(preview) {
  const { adaptation, phased_to: sine, beam, setup } = preview;
  if (adaptation) return adaptiveSentence(adaptation);
  if (sine != null) {
    const step = `A phase step of ${fixed(setup.beam.phase_step_deg, 1, "°")}`;
    if (Math.abs(sine) <= 1)
      return { text: `${step} points the array at ${fixed(angleFrom(setup.angles_from, beam.angle_deg), 2, "°")}.` };
    return { text: `${step} puts the beam's peak out of view. The figures are of the highest lobe left.`, warns: true };
  }
  if (!beam.shape || setup.weights || !("sides" in setup.method)) return null;
  const pattern = preview.reference_name === "Ideal" ? "The ideal pattern" : "The pattern";
  const how =
    setup.method.name === "fourier"
      ? "The Fourier series has the least mean square error, and takes no notice of the allowed ripple."
      : `${pattern} passes through every sample, and nothing holds it between them.`;
  return { text: setup.method.sides === "sharp" ? `${how} Try sloping sides.` : how };
}

/** @param {NonNullable<ExplorationPreview["adaptation"]>} adaptation */
function adaptiveSentence({ levels_db: levels, signal_db: signal }) {
  if (!levels.length)
    return { text: "With no interferer the beam is the unadapted one. Click the pattern to place one." };
  if (signal < OFF_BEAM_DB) {
    const where = `the signal lies ${fixed(-signal, 1, " dB")} below the pattern's peak`;
    return { text: `An interferer is in the main lobe or a repeat of it, so ${where}.`, warns: true };
  }
  const list = withAnd(levels.map((level) => depth(level, 1)));
  const subject = levels.length > 1 ? "the interferers" : "the interferer";
  return { text: `Towards ${subject} the pattern is at ${list}. A stronger interferer gets a deeper null.` };
}
