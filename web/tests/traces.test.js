// Each program of tests/cases is opened by its link and exported, and must give the command's own trace.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { ROOT, start, substep } from "./harness.js";

/**
 * Programs that are compared for fewer steps: the first four's terms grow enormous, and the page's world never ends.
 * @type {Record<string, number>}
 */
const SHORTENED = {
  "lazy/fibonacci.rkt": 100,
  "lazy/hamming.rkt": 100,
  "lazy/sieve.rkt": 100,
  "student/deep-recursion.rkt": 1000,
  "teachpacks/world.rkt": 100,
};
const cases = join(ROOT, "tests/cases");
const { visit, link, stop } = await start();
const tab = await visit();
after(stop);

for (const area of readdirSync(cases)) {
  const folder = join(cases, area);
  for (const name of readdirSync(folder).filter((name) => /\.(rkt|scm)$/.test(name))) {
    test(`${area}/${name}`, async () => {
      const steps = String(SHORTENED[`${area}/${name}`] ?? 10_000);
      const options = [name, "--seed", "1", ...(area === "cs61a" ? ["--lang", "cs61a"] : [])];
      if (name === "world.rkt") options.push("--events", "tick key:left tick*20");
      const native = substep(
        ["trace", ...options, "--tests", "--format", "jsonl", "--to", steps, "--max-steps", "100000"],
        folder,
      );
      await tab.page.goto(link(options, folder));
      await tab.shows(name);
      await tab.page.focus("#keys");
      const lines = (await tab.export("steps.jsonl", `-${steps}`)).split("\n");
      native.split("\n").forEach((line, index) => {
        assert.equal(lines[index], line);
      });
      assert.equal(lines.length, native.split("\n").length);
    });
  }
}
