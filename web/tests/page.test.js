import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import axe from "axe-core";
import { LAPTOP, PHONE, ROOT, start, substep } from "./harness.js";

const { site, served, others, visit, link, stop } = await start();
after(stop);

const fonts = () => [...served.keys()].filter((name) => name.startsWith("fonts/"));

/** The red, green and blue in the middle of the first picture. @param {import("./harness.js").Tab} tab */
const middleOfPicture = (tab) =>
  tab.page
    .locator("#cells canvas")
    .first()
    .evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
      const pixel = canvas.getContext("2d")?.getImageData(canvas.width / 2, canvas.height / 2, 1, 1);
      return [...(pixel?.data ?? [])].slice(0, 3);
    });

/** @param {import("./harness.js").Tab} tab */
async function assertAccessible({ page }) {
  await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations, passes } = await page.evaluate("axe.run()");
  assert.ok(passes.length > 10);
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0]?.html.slice(0, 200)} ${nodes[0]?.failureSummary}`),
    [],
  );
}

test("keys, buttons and the mouse step it, and each step is announced as --plain says it", async () => {
  const tab = await visit();
  await tab.shows("area.rkt");
  await tab.page.selectOption("#library", "factorial");
  await tab.shows("step 1 of 21");
  await tab.press("ArrowRight");
  await tab.button("step").click();
  await tab.says("Step 3 of 21");
  const plain = substep(["--plain", "--example", "factorial", "--step", "3"]).trim().split("\n");
  assert.deepEqual(await tab.page.locator("#words p").allTextContents(), plain.slice(2));
  await tab.page
    .locator("#cells span", { hasText: "←" })
    .last()
    .click({ force: true, position: { x: 2, y: 5 } });
  await tab.shows("step 2 of 21");
  await tab.press("Shift+Tab");
  assert.equal(await tab.page.locator("#buttons :focus").count(), 1);
  await tab.page.focus("#keys");
  await tab.page.keyboard.type("Estreams\n");
  await tab.shows("cons-stream", ".cm-content");
  assert.deepEqual(fonts(), []);
  await tab.close();
});

test("typed text is indented and stepped, and outlasts a reload and someone's link", async () => {
  const tab = await visit();
  await tab.shows("area.rkt");
  await tab.page.selectOption("#library", "new");
  await tab.shows("program.rkt");
  await tab.page.keyboard.type("(define (f x)\n(* x x))\n(f 12)");
  assert.ok((await tab.page.locator(".cm-line").allTextContents()).includes("  (* x x))"));
  assert.equal(await tab.page.locator(".cm-matchingBracket").count(), 2);
  await tab.shows("(* 12 12)");
  await tab.page.reload();
  await tab.shows("(* 12 12)");
  await tab.page.goto(link(["--example", "fibonacci"]));
  await tab.shows("fibonacci.rkt");
  await tab.page.goto(site);
  await tab.shows("(f 12)", ".cm-content");
  await tab.close();
});

test("programs that version 1 stored open", async () => {
  const tab = await visit();
  const stored = '{"version":1,"changed":5,"program":{"files":[{"name":"old.rkt","text":"(* 6 7)"}]}}';
  await tab.page.evaluate((text) => {
    localStorage.setItem("substep.program.1-2", text);
    localStorage.setItem("substep.program.3-4", "{damaged");
  }, stored);
  await tab.page.reload();
  await tab.says("(* 6 7) is 42");
  await tab.close();
});

test("a file in the editor format opens, and a required file can be dropped afterwards", async () => {
  const tab = await visit();
  await tab.open({ "saved.rkt": readFileSync(join(ROOT, "tests/editor/bitmap-in-code.rkt")) });
  await tab.shows("DrRacket's own format", "#remark");
  await tab.says("Step 1");
  await tab.press("}");
  await tab.page.locator("#cells canvas").first().waitFor();
  await tab.open({ "main.rkt": '#lang htdp/bsl\n(require "lib/twice.rkt")\n(twice 21)' });
  await tab.says("the page has no such file");
  const dataTransfer = await tab.page.evaluateHandle(() => {
    const dragged = new DataTransfer();
    dragged.items.add(new File(["#lang racket\n(provide twice) (define (twice x) (* 2 x))"], "twice.rkt"));
    return dragged;
  });
  await tab.page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await tab.says("Result: 42");
  await tab.close();
});

test("on a phone the buttons alone find the bug, and its link opens at the same place elsewhere", async () => {
  const tab = await visit(link(["--example", "find-the-bug"]), PHONE);
  await tab.says("Step 1");
  await tab.button("find the bug").tap();
  /** @type {[string, string][]} */
  const answers = [
    ["(longest-run (list 2 3 3 4 5))", "right"],
    ["(straight? (list 3 2 3 4 3 5))", "wrong"],
    ["(in-order (list 3 2 3 4 3 5))", "right"],
    ["(distinct (list 3 4 5))", "right"],
    ["(distinct (list 3 3 3 4 5))", "wrong"],
  ];
  for (const [call, answer] of answers) {
    await tab.says(`Call: ${call}`);
    await tab.button(answer).tap();
  }
  await tab.says("The bug is in distinct");
  await tab.shows("The bug is in distinct");
  const [step] = (await tab.page.innerText("#cells")).match(/step \d+/) ?? assert.fail("no step is shown");
  const other = await visit(await tab.link());
  await other.shows(`${step} of`);
  await Promise.all([tab.close(), other.close()]);
});

test("a world plays in real pixels, takes keys and clicks, and fetches a font only for text", async () => {
  const world = `#lang htdp/bsl
    (require 2htdp/image) (require 2htdp/universe)
    (define (draw c) (if (string=? c "t") (text "hi" 40 "red") (square 100 "solid" c)))
    (define (tick c) (if (string=? c "black") "red" c))
    (define (key c k) (if (string=? k "b") "blue" k))
    (define (mouse c x y e) (if (and (string=? e "button-down") (< 45 x 55) (< 45 y 55)) "lime" c))
    (big-bang "black" [to-draw draw] [on-tick tick] [on-key key] [on-mouse mouse])`;
  const tab = await visit();
  await tab.open({ "world.rkt": world });
  await tab.shows("world.rkt");
  await tab.press("p");
  await tab.shows("playing");
  /** @param {number[]} colour */
  const becomes = async (colour) => {
    for (let tries = 0; tries < 300 && `${await middleOfPicture(tab)}` !== `${colour}`; tries++) {
      await tab.page.waitForTimeout(100);
    }
    assert.deepEqual(await middleOfPicture(tab), colour);
  };
  await becomes([255, 0, 0]);
  await tab.press("b");
  await becomes([0, 0, 255]);
  const { x, y, width, height } = await tab.page.evaluate(() =>
    document.querySelector("canvas")?.getBoundingClientRect().toJSON(),
  );
  await tab.page.mouse.click(x + width / 2, y + height / 2);
  await becomes([0, 255, 0]);
  assert.deepEqual(fonts(), []);
  await Promise.all([tab.page.context().waitForEvent("requestfinished"), tab.press("t")]);
  assert.deepEqual(fonts(), ["fonts/DejaVuSans.ttf"]);
  await tab.close();
});

test("a link works in a frame, and in the projector", async () => {
  others.set(
    "/lecture.html",
    `<iframe width=900 height=500 src="${link(["--example", "fibonacci", "--step", "41", "--present"])}"></iframe>`,
  );
  const tab = await visit(new URL("/lecture.html", site).href);
  await tab.page.frameLocator("iframe").locator("#words", { hasText: "Step 41" }).waitFor();
  assert.equal(await tab.page.evaluate(() => document.activeElement?.tagName), "BODY");
  await tab.close();
});

test("a damaged or enormous link gets a message, and markup in a link stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const address = link(["--lang", "bsl", "-e", `(string-append "${markup}" "")`]);
  const tab = await visit(address);
  await tab.shows(markup);
  await tab.says(markup);
  assert.equal(await tab.page.locator("img").count(), 0);
  await tab.page.goto(address.slice(0, -9));
  await tab.complains("This link is damaged");
  await tab.page.goto(address + "A".repeat(1_200_000));
  await tab.complains("too large");
  await tab.open({ [`${markup}.rkt`]: "(+ 1 2)" });
  await tab.says("(+ 1 2) is 3");
  assert.equal(await tab.page.locator("img").count(), 0);
  await tab.close();
});

test("an endless run can be stopped, and each limit is a message", async () => {
  const tab = await visit();
  await tab.open({ "loop.rkt": "#lang racket\n(define (f n) (f (+ n 1)))\n(f 0)" });
  await tab.shows("loop.rkt");
  await tab.press("End");
  await tab.shows("Running");
  await tab.press("Escape");
  await tab.says("Stopped");
  await tab.open({
    "grow.rkt": "#lang racket\n(define (f l) (f (cons (make-string 100000 #\\a) l)))\n(f '())",
  });
  await tab.shows("grow.rkt");
  await tab.press("End");
  await tab.says("400 MB");
  await tab.open({ "deep.rkt": `#lang racket\n${"(+ 1 ".repeat(9000)}0${")".repeat(9000)}` });
  await tab.complains("nested too deeply");
  await tab.shows("(+ 1 (+ 1", ".cm-content");
  await tab.open({
    "list.rkt": `#lang htdp/bsl\n${"(cons 1 ".repeat(300)}(rest (list 0))${")".repeat(300)}`,
  });
  await tab.says("Step 1");
  await tab.close();
});

test("the page and the HTML export pass axe's checks", async () => {
  for (const device of [LAPTOP, PHONE, { ...LAPTOP, colorScheme: /** @type {const} */ ("dark") }]) {
    const tab = await visit(site, device);
    await tab.shows("area.rkt");
    await assertAccessible(tab);
    await tab.page.selectOption("#library", "fractal");
    await tab.shows("fractal.rkt");
    others.set("/pictures.html", await tab.export("steps.html", "-40"));
    for (const [name, options] of Object.entries({
      calculation: ["examples/find-the-bug.rkt", "--layout", "calculation", "--to", "20"],
      worksheet: ["examples/factorial.rkt", "--worksheet"],
      diagram: ["examples/counter.rkt", "--diagram"],
    })) {
      others.set(`/${name}.html`, substep(["trace", "--format", "html", ...options]));
    }
    for (const name of ["pictures", "calculation", "worksheet", "diagram"]) {
      await tab.page.goto(new URL(`/${name}.html`, site).href);
      await assertAccessible(tab);
    }
    await tab.close();
  }
});
