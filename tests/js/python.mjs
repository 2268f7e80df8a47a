// What from_python.py printed. Node loads this file first, since the scripts read the declarations as they load.
import { readFileSync } from "node:fs";

/** @type {Record<string, any>} */
export const PYTHON = JSON.parse(readFileSync(process.env.ARRAY_SYNTH_VECTORS ?? "", "utf8"));
Object.assign(globalThis, { ARRAY_SYNTH_DECLARED: PYTHON.declared });
