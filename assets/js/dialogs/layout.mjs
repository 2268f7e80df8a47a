// The dialog that reads the user's own layout from a file or pasted text, says how, and takes corrections.
import { same } from "../data.mjs";
import { draftArray, editArray } from "../state/choices.mjs";
import { dispatch, getState } from "../state/store.mjs";
import { FileDialog } from "./file-dialog.mjs";

const dialog = new FileDialog("layout", "layout", "The current layout is unchanged.", (reply, name = "Pasted") => {
  known = reply.positions;
  dispatch(editArray, { positions: reply.positions, source: { text: `${name}. ${reply.unit_note}` } });
});
/** The page's positions when the dialog last had to do with them. While they stay, so does all that is in it. */
let known = /** @type {unknown} */ (null);
/** What the dialog wrote in its box itself. */
let prefilled = "";

/** @param {number[][]} positions */
function asText(positions) {
  const axes = positions.some(([, , z]) => z) ? ["x", "y", "z"] : ["x", "y"];
  const lines = positions.map((position) => axes.map((_, at) => position[at] ?? 0).join(", "));
  return lines.length ? [axes.map((axis) => `${axis} (λ)`).join(", "), ...lines].join("\n") : "";
}

function open() {
  const positions = draftArray(getState())?.positions ?? [];
  if (!same(positions, known)) {
    known = positions;
    prefilled = asText(positions);
    dialog.reset(prefilled);
  }
  dialog.open();
  const { box } = dialog;
  if (box.value !== prefilled) return;
  // A paste then takes the place of the present layout.
  box.focus();
  box.setSelectionRange(0, box.value.length, "backward");
  box.scrollTop = 0;
}

export const layoutCommands = { "edit-layout": open, ...dialog.commands };
