// The dialog that reads a weight file or pasted text, says how, and takes corrections.
import { importWeights } from "../state/explore.mjs";
import { dispatch } from "../state/store.mjs";
import { FileDialog } from "./file-dialog.mjs";

const dialog = new FileDialog(
  "import",
  "weights",
  "The current design is unchanged.",
  (reply, name = "Pasted weights") => dispatch(importWeights, reply, name),
);

export const importCommands = { import: () => dialog.open(), ...dialog.commands };
