// Which cut the cartesian and polar plots show, and what lies in it.
import { angleIn, around, directionIn, planeOf, turnedAbout } from "./directions.mjs";
import { isPlanar } from "./field.mjs";

/** @import { Centred } from "./curve.mjs" */
/** @import { PlacedNull, Plane } from "./directions.mjs" */
/** @import { Aim, DesignView } from "../messages.d.ts" */
/** @typedef {{ angle_deg: number, depth_db: number, width_deg: number }} NullInCut */
/**
 * `own` says whether it is the beam's cut, which the widths refer to. The curves hit the angles in `marks` exactly.
 * With a `shape`, the plots draw its mask.
 * @typedef {Centred & { own: boolean, chosenBy: string, turn_deg: number, nulls: NullInCut[], marks: number[], shape?: Aim["shape"] }} ChosenCut
 */

/**
 * The cut that the page's pickers ask for. Its `chosenBy` names the picker that applies.
 * @param {Aim} beam
 * @param {DesignView} design
 * @param {PlacedNull[]} nulls
 * @param {Record<string, string>} choices
 * @returns {ChosenCut}
 */
export function chosenCut(beam, design, nulls, choices) {
  const choice = beam.mapped ? "turn" : isPlanar(design) ? (choices.cut ?? "beam") : "nothing";
  const [phi, turn] = [choices.phi, choices.turn].map((angle) => Number(angle ?? 0));
  /** @type {Plane} */
  let plane = planeOf(beam);
  if (choice === "turn") plane = turnedAbout(beam, turn);
  if (choice === "phi") plane = { azimuth: false, phi_deg: phi };
  if (choice === "azimuth") plane = { azimuth: true, phi_deg: 0 };
  const own =
    plane.azimuth === beam.azimuth && plane.phi_deg === beam.phi_deg && (plane.tilt_deg ?? 0) === (beam.tilt_deg ?? 0);
  const held = nullsIn(plane, nulls);
  const shape = own ? beam.shape : undefined;
  const marks = held.map((item) => item.angle_deg);
  return { ...plane, centre_deg: azimuthOf(beam), own, chosenBy: choice, turn_deg: turn, nulls: held, marks, shape };
}

/**
 * A beam at broadside has none.
 * @param {Aim} beam
 */
function azimuthOf({ azimuth, angle_deg: angle, phi_deg: phi, tilt_deg: tilt }) {
  if (azimuth) return around(angle);
  if (tilt) return around(phi + 90 - angle);
  return angle ? around(angle < 0 ? phi + 180 : phi) : undefined;
}

/**
 * The nulls whose centres lie in a plane. A sector that only crosses it has no width there.
 * @param {Plane} plane
 * @param {PlacedNull[]} nulls
 * @returns {NullInCut[]}
 */
export function nullsIn(plane, nulls) {
  return nulls.flatMap((item) => {
    const [centre, beside] = [0, 45].map((more) => angleIn(plane, directionIn(item.plane, item.angle_deg + more)));
    if (centre == null) return [];
    return [{ angle_deg: centre, depth_db: item.depth_db, width_deg: beside == null ? 0 : item.width_deg }];
  });
}
