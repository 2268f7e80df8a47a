// One search's map on the page: what is in view, and what the cursor is on.
import { oncePerFrame, say } from "../../dom.mjs";
import { paintSheet } from "../../plot/fitted.mjs";
import { look } from "../../plot/plots.mjs";
import { Camera } from "./camera.mjs";
import { MapCursor } from "./cursor.mjs";
import { MapDrawing, pointsOf } from "./drawing.mjs";
import { momentOf, nearest, placesIn } from "./moment.mjs";
import { sampleNear } from "./relief.mjs";

/** @import { OperatorView, SearchView, Terrain } from "../../messages.d.ts" */
/** @import { Probed } from "./moment.mjs" */
/**
 * @typedef {object} Search
 * @property {Terrain} terrain
 * @property {SearchView} search
 * @property {number} at In generations.
 * @property {number} followed
 * @property {boolean} showsStep
 * @property {boolean} isCloseUp
 * @property {string} colour
 * @property {string} sentence
 */

/** The pointer is on a member that is this many pixels away. */
const REACH = 11;
/** Pixels of the relief for each on the page. */
const DENSITY = { gliding: 0.5, mostOnScreen: 2, report: 3 };

export class SearchMap {
  #sheet;
  #drawing;
  #camera = new Camera();
  #cursor;
  /** @type {() => Probed[]} All that can be pointed at just now. */
  #places = () => [];
  /** @type {Search | undefined} */
  #shown;
  #onProbe;
  #paintSoon = oncePerFrame(() => this.#sheet.isConnected && this.#paint());

  /**
   * @param {HTMLElement} sheet
   * @param {(place: Probed | null) => void} onProbe It is told what the cursor is on.
   * @param {(member: number) => void} onFollow
   */
  constructor(sheet, onProbe, onFollow) {
    this.#sheet = sheet;
    this.#onProbe = onProbe;
    this.#drawing = new MapDrawing(sheet);
    this.#cursor = new MapCursor(sheet, this.#paintSoon, (point) => {
      const followable = this.#places().filter(({ member }) => member != null);
      const member = nearest(followable, point, Infinity)?.member;
      if (member != null) onFollow(member);
    });
  }

  /** @param {Search} shown */
  draw(shown) {
    this.#shown = shown;
    say(`${this.#sheet.dataset.slot}-title`, shown.search.title);
    say(`${this.#sheet.dataset.slot}-step`, shown.sentence);
    this.#paint();
  }

  #paint() {
    if (!this.#shown) return;
    const { terrain, search, at, followed, showsStep, isCloseUp } = this.#shown;
    const own = look().colour(this.#shown.colour);
    const moment = momentOf(search, at);
    const { frame } = moment;
    const operator = showsStep ? frame.operator : null;
    this.#camera.aimAt(isCloseUp ? (operator ? closeUpsOf(operator, followed) : [moment.members]) : []);
    const { view, isMoving } = this.#camera;
    const content = { terrain, search, moment, operator, followed, own, view };
    const density = isMoving ? DENSITY.gliding : Math.min(devicePixelRatio, DENSITY.mostOnScreen);
    const box = paintSheet(this.#sheet, (on) =>
      on === this.#sheet ? this.#drawing.draw(content, density) : new MapDrawing(on).draw(content, DENSITY.report),
    );
    if (!box) return this.#onProbe(null);
    this.#sheet.ariaLabel = `Map of the cost, searched by ${search.title}`;

    const { point } = this.#cursor;
    this.#cursor.shown = { box, view, best: frame.best };
    this.#places = () => placesIn(frame, showsStep);
    const underCursor = point && !moment.part && nearest(this.#places(), point, (REACH * view.span) / box.width);
    const probed = underCursor || (point && { ...sampleNear(terrain, point), name: "the cursor" });
    if (probed) this.#drawing.addCursor(probed.point, box, view);
    this.#onProbe(probed);
    if (isMoving) this.#paintSoon();
  }
}

/**
 * The whole step, and in case that fills the map, only the marks that are the member's own.
 * @param {OperatorView} operator
 * @param {number} member
 */
function closeUpsOf({ marks }, member) {
  const choices = [marks.filter(({ symbol }) => symbol !== "cross"), marks.filter(({ points }) => points.length > 1)];
  return choices.map((chosen) => chosen.flatMap((mark) => pointsOf(mark, member)));
}
