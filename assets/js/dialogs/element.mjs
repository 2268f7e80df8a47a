// The dialog that reads the user's own element pattern from a file or pasted text, says how, and takes corrections.
import { draftArray, editArray } from "../state/choices.mjs";
import { dispatch, getState } from "../state/store.mjs";
import { FileDialog } from "./file-dialog.mjs";

const dialog = new FileDialog("element", "element", "The current element is unchanged.", (reply, name = "Pasted") => {
  known = reply.element.gain_db;
  // A file does not say which way its element faces, so the user's choice stays.
  const facing = draftArray(getState())?.element?.facing ?? reply.element.facing;
  // The server ignores `source`, so it lasts as long as the draft does, and is in no link or result.
  dispatch(editArray, { element: { ...reply.element, facing, source: `${name}. ${reply.unit_note}` } });
});
/** The gains that the dialog last read. While the page has them, the notes on how they were read are true. */
let known = /** @type {unknown} */ (null);

function open() {
  if (known && known !== draftArray(getState())?.element?.gain_db) {
    known = null;
    dialog.report("", []);
  }
  dialog.open();
}

export const elementCommands = { "edit-element": open, ...dialog.commands };
