// A Python script that repeats a run.

/** @import { Result } from "../messages.d.ts" */

/** @type {Record<string, string>} */
const KEYWORDS = { null: "None", true: "True", false: "False" };

/** @param {Result} result */
export function pythonFor({ spec, ended_by: endedBy, evaluations }) {
  // A run that was stopped repeats exactly if its budget is what it had spent.
  const hasBudget = !["optimum", "best"].includes(spec.algorithm.name);
  const repeated = endedBy === "stop" && hasBudget ? { ...spec, evaluations } : spec;
  const literal = JSON.stringify(repeated, null, 4)
    .replace(/: (null|true|false)(?=,?$)/gm, (_, word) => `: ${KEYWORDS[word]}`)
    // A list of numbers goes on one line, or a layout would take five lines an element.
    .replace(/\[\s+([-\d][-+\de.,\s]*)\]/g, (_, items) => `[${items.trim().replace(/\s+/g, " ")}]`);
  const call =
    "function" in spec.algorithm
      ? "# Define or import the spec's search function as `search` first.\nresult = synth.run(spec, algorithm=search)"
      : "result = synth.run(spec)";
  return `import synth\n\nspec = ${literal}\n\n${call}\nprint(result.summary)\n`;
}
