// The page's two targets. It needs the optimized page, and `cargo build --release`.

import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { ROOT, start } from "./harness.js";

const ROUNDS = 9;
const FIB = "#lang htdp/bsl\n(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2)))))\n";
process.env.SUBSTEP ??= join(ROOT, "target/release/substep");
const folder = mkdtempSync(join(tmpdir(), "substep-"));
writeFileSync(join(folder, "fib.rkt"), FIB);

/** @param {number[]} figures */
function spread(figures, digits = 0) {
  const sorted = figures.toSorted((a, b) => a - b).map((figure) => figure.toFixed(digits));
  return `${sorted[sorted.length >> 1]} (${sorted[0]} to ${sorted.at(-1)})`;
}

/** The milliseconds that `substep run` takes. @param {string} expression */
function native(expression) {
  const began = performance.now();
  const { status } = spawnSync(process.env.SUBSTEP ?? "", ["run", "fib.rkt", "-e", expression], {
    cwd: folder,
  });
  if (status !== 0) throw new Error(`substep run ended with ${status}`);
  return performance.now() - began;
}

/**
 * From the first key to the announcement of the value, by the page's own clock.
 * Each run adds a number of its own, since the same words are not announced twice.
 * @param {import("./harness.js").Tab} tab
 * @param {number} added
 */
const inPage = (tab, added) =>
  tab.page.evaluate(async (added) => {
    const [keys, words] = ["keys", "words"].map((id) => document.getElementById(id));
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", `(+ (fib 25) ${added})`);
    words?.replaceChildren();
    const began = performance.now();
    keys?.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
    for (const key of ["Enter", "End"]) keys?.dispatchEvent(new KeyboardEvent("keydown", { key }));
    await new Promise((done) => {
      new MutationObserver(() => words?.textContent?.includes(`${75025 + added}`) && done(0)).observe(
        words ?? document,
        { childList: true },
      );
    });
    return performance.now() - began;
  }, added);

/** @type {Record<"native" | "first" | "second", number[]>} */
const times = { native: [], first: [], second: [] };
for (let round = 0; round < ROUNDS; round++) {
  // A browser of its own has compiled nothing yet.
  const { visit, link, served, stop } = await start();
  const tab = await visit(link(["fib.rkt"], folder));
  await tab.shows("fib.rkt");
  if (round === 0) {
    const packed = [...served].map(([name, size]) =>
      name.endsWith(".gz") ? size : gzipSync(readFileSync(join(ROOT, "web/dist", name))).length,
    );
    const megabytes = (/** @type {number[]} */ sizes) => (sizes.reduce((a, b) => a + b) / 1e6).toFixed(2);
    console.log(
      `Before the first step: ${megabytes(packed)} MB, or ${megabytes([...served.values()])} MB if the server compresses nothing`,
    );
  }
  await tab.page.waitForTimeout(1000);
  times.first.push(await inPage(tab, 1));
  await tab.page.waitForTimeout(1000);
  times.second.push(await inPage(tab, 2));
  await stop();
  times.native.push(native("(fib 25)") - native("(fib 0)"));
}
rmSync(folder, { recursive: true });
console.log(`(fib 25) natively: ${spread(times.native)} ms`);
for (const run of /** @type {const} */ (["first", "second"])) {
  const ratios = times[run].map((time, round) => time / (times.native[round] ?? 0));
  console.log(`The page's ${run} run: ${spread(times[run])} ms, which is ${spread(ratios, 1)} times that`);
}
