// One search at one instant: where its members are, and which of them a point is on.

/** @import { SearchView } from "../../messages.d.ts" */
/** @typedef {{ point: number[], cost: number, name: string, member?: number }} Probed A place whose pattern is shown. */

/** @type {(from: number[], to: number[], share: number) => number[]} */
const between = (from, to, share) => from.map((start, axis) => start + share * (to[axis] - start));

/**
 * @param {SearchView} search
 * @param {number} at In generations.
 */
export function momentOf({ frames }, at) {
  const [frame, next, part] = [frames[Math.floor(at)], frames[Math.ceil(at)], at % 1];
  const { operator } = frame;
  const eased = part * part * (3 - 2 * part);
  if (!operator || !part) return { frame, part, members: frame.members, trails: [] };
  const starts = operator.survivors?.map((member) => operator.starts[member]) ?? operator.starts;
  const members = next.members.map((place, i) => between(starts[i], place, eased));
  return { frame, part, members, trails: members.map((place, i) => [starts[i], place]) };
}

/**
 * All that can be pointed at. Its `member` is whose step it belongs to, which for a parent is its first child's.
 * @param {SearchView["frames"][number]} frame
 * @param {number} followed
 * @param {number[][]} marked The points of the displayed marks. The followed member's candidate counts once it is one.
 * @returns {Probed[]}
 */
export function placesIn({ members, costs, operator }, followed, marked) {
  const own = members.map((point, i) => {
    const steps = (operator?.starts ?? []).flatMap((start, step) => (String(start) === String(point) ? [step] : []));
    return { point, cost: costs[i], name: `member ${i + 1}`, member: steps.includes(i) ? i : steps[0] };
  });
  const point = marked.find((each) => String(each) === String(operator?.candidates[followed]));
  if (!operator || !point) return own;
  return [...own, { point, cost: operator.costs[followed], name: `candidate ${followed + 1}`, member: followed }];
}

/**
 * @param {Probed[]} places
 * @param {number[]} point
 * @param {number} reach
 */
export function nearest(places, [x, y], reach) {
  /** @param {Probed} place */
  const distance = ({ point }) => Math.hypot(point[0] - x, point[1] - y);
  return places.filter((place) => distance(place) <= reach).sort((a, b) => distance(a) - distance(b))[0];
}
