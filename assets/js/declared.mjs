// The titles, limits and margins that Python declares. The server writes them into the page's head.

/** @type {import("./messages.d.ts").Declared} */
export const DECLARED = Reflect.get(globalThis, "ARRAY_SYNTH_DECLARED");
