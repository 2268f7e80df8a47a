// The editable table of weights, a page at a time.
import { actionButton, h, say, slot, table } from "../dom.mjs";
import { readNumber } from "../forms/numbers.mjs";
import { fixed } from "../text/numbers.mjs";

/** @import { Excitation } from "../messages.d.ts" */
/** @typedef {(column: string, index: number, value: number | string | null) => void} OnEdit An empty cell gives null. */

const PAGE_SIZE = 32;
const COLUMNS = /** @type {const} */ ([
  ["amplitudes", "Amplitude"],
  ["phases_deg", "Phase (°)"],
]);
/** @type {AbortController | undefined} */
let waiting;

/**
 * @param {{ weights: Excitation, areVoltages: boolean, page: number }} shown
 * @param {OnEdit} onEdit
 */
export function drawWeightTable(shown, onEdit) {
  const { weights, areVoltages, page: wanted } = shown;
  say("table-title", areVoltages ? "Edit the source voltages" : "Edit the weights");
  const holder = slot("weight-table");
  if (!holder) return;
  // Drawing it again would take the focus from a cell that is being edited, so that waits until the focus leaves.
  waiting?.abort();
  if (holder.querySelector(":focus")) {
    waiting = new AbortController();
    const { signal } = waiting;
    const retry = () => setTimeout(() => signal.aborted || drawWeightTable(shown, onEdit));
    return holder.addEventListener("focusout", retry, { signal });
  }
  const total = weights.amplitudes.length;
  const page = Math.min(wanted, Math.ceil(total / PAGE_SIZE) - 1);
  const [first, last] = [page * PAGE_SIZE, Math.min((page + 1) * PAGE_SIZE, total)];
  const axes = ["x (λ)", "y (λ)", "z (λ)"].slice(0, weights.positions.some((place) => place[2]) ? 3 : 2);
  const rows = weights.positions.slice(first, last).map((place, at) => {
    const index = first + at;
    const cells = COLUMNS.map(([column, label]) =>
      cell(`${label} of element ${index + 1}`, weights[column][index], (value) => onEdit(column, index, value)),
    );
    return [index + 1, ...axes.map((_, axis) => fixed(place[axis] ?? 0, 3)), ...cells];
  });
  holder.replaceChildren(table(["Element", ...axes, ...COLUMNS.map(([, label]) => label)], rows));
  const pager = [
    actionButton("turn-page", page - 1, "Previous", { disabled: first === 0 }),
    h("span", { class: "hint" }, ` ${first + 1} to ${last} of ${total} `),
    actionButton("turn-page", page + 1, "Next", { disabled: last === total }),
  ];
  slot("table-pages")?.replaceChildren(...(total > PAGE_SIZE ? pager : []));
}

/** @type {(label: string, value: unknown, onChange: (value: number | string | null) => void) => HTMLElement} */
function cell(label, value, onChange) {
  const attributes = { type: "text", autocomplete: "off", class: "form-control form-control-sm", "aria-label": label };
  const input = h("input", { ...attributes, value: typeof value === "number" ? Number(value.toPrecision(6)) : value });
  input.addEventListener("change", () => onChange(readNumber(input.value)));
  return input;
}
