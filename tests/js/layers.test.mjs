// The scripts' imports run one way, and the pure folders stay pure.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { test } from "node:test";

const ROOT = new URL("../../assets/js/", import.meta.url);
const PURE = ["data.mjs", "declared.mjs", "physics", "text", "state", "view"];
const SCRIPTS = readdirSync(ROOT, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".mjs"));

const folderOf = (/** @type {string} */ script) => script.split("/")[0];
const sourceOf = (/** @type {string} */ script) => readFileSync(new URL(script, ROOT), "utf8");

/** Each import, as the importing script and the imported one. */
const IMPORTS = SCRIPTS.flatMap((script) =>
  [...sourceOf(script).matchAll(/^(?:import .*|\}) from "(.*)";$/gm)].map(([, path]) => [
    script,
    posix.join(posix.dirname(script), path),
  ]),
);

test("a pure folder imports only itself and those before it, and never touches the page", () => {
  const rank = (/** @type {string} */ script) => PURE.indexOf(folderOf(script));
  assert.ok(IMPORTS.length > SCRIPTS.length);
  assert.deepEqual(
    IMPORTS.filter(([from, to]) => rank(from) >= 0 && (rank(to) < 0 || rank(to) > rank(from))),
    [],
  );
  const touches = /\b(document|window)\.\w|\b(addEventListener|setTimeout|getState)\(/;
  assert.deepEqual(
    SCRIPTS.filter((script) => rank(script) >= 0 && touches.test(sourceOf(script))),
    [],
  );
});

test("a panel draws what it is given, and cannot reach the state", () => {
  const draws = (/** @type {string} */ script) => ["panels", "plot"].includes(folderOf(script));
  assert.deepEqual(
    IMPORTS.filter(([from, to]) => draws(from) && ["state", "pages"].includes(folderOf(to))),
    [],
  );
});
