// Serves web/dist from a folder of a plain web server, and drives the page in Chromium.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const PHONE = {
  viewport: { width: 390, height: 720 },
  deviceScaleFactor: 2,
  hasTouch: true,
  isMobile: true,
};
const FOLDER = "/course/substep/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
/** Only a test that is failing waits this many milliseconds. */
const PATIENCE = Number(process.env.PATIENCE ?? 90_000);

/** The `substep` command, as `cargo build` leaves it unless SUBSTEP names another. @param {string[]} words */
export function substep(words, cwd = ROOT) {
  const command = process.env.SUBSTEP ?? join(ROOT, "target/debug/substep");
  const { stdout, stderr, error } = spawnSync(command, words, { cwd, encoding: "utf8", maxBuffer: 1 << 30 });
  assert.ok(stdout, `substep ${words.join(" ")}: ${error ?? stderr}`);
  return stdout;
}

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return (
    process.env.CHROMIUM ?? paths.find(existsSync) ?? assert.fail("Install Chromium, or name it in CHROMIUM.")
  );
}

export async function start() {
  /** The size of each file that has been sent. @type {Map<string, number>} */
  const served = new Map();
  /** What the server has beside the page. @type {Map<string, string>} */
  const others = new Map();
  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url ?? "", site);
    const name = pathname.slice(FOLDER.length) || "index.html";
    const path = join(ROOT, "web/dist", name);
    const body =
      others.get(pathname) ?? (pathname.startsWith(FOLDER) && existsSync(path) && readFileSync(path));
    if (!body) return response.writeHead(404).end();
    served.set(name, body.length);
    response
      .writeHead(200, {
        "Content-Type": TYPES[extname(others.has(pathname) ? pathname : name)] ?? "application/octet-stream",
      })
      .end(body);
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", () => ready(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const site = `http://127.0.0.1:${port}${FOLDER}`;
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });

  /** Opens an address in a fresh profile. @param {import("playwright-core").BrowserContextOptions} device */
  async function visit(address = site, device = LAPTOP) {
    const tab = new Tab(await (await browser.newContext(device)).newPage());
    tab.page.on("request", (request) => {
      if (new URL(request.url()).origin !== new URL(site).origin)
        tab.troubles.push(`fetched ${request.url()}`);
    });
    await tab.page.goto(address);
    return tab;
  }

  async function stop() {
    await browser.close();
    server.close();
  }

  /** @param {string[]} words */
  const link = (words, cwd = ROOT) => substep(["link", "--site", site, ...words], cwd).trim();
  return { site, served, others, visit, link, stop };
}

export class Tab {
  /** @type {string[]} */
  troubles = [];

  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => this.troubles.push(String(error)));
  }

  /** Waits until an element has some text. @param {string | RegExp} text */
  async shows(text, selector = "#cells") {
    const element = this.page.locator(selector);
    await element
      .filter({ hasText: text })
      .waitFor({ state: "attached" })
      .catch(async () => {
        const [problem, present] = [await this.page.innerText("#problem"), await element.textContent()];
        assert.fail(`no ${text} in\n${present}\n${problem}\n${this.troubles}`);
      });
  }

  /** What a screen reader is given. @param {string | RegExp} text */
  says = (text) => this.shows(text, "#words");

  /** @param {string | RegExp} text */
  complains = (text) => this.shows(text, "#problem-text");

  /** @param {string} keys Spaces separate them. */
  async press(keys) {
    for (const key of keys.split(" ")) await this.page.keyboard.press(key);
  }

  /** @param {string} name */
  button = (name) => this.page.getByRole("button", { name, exact: true });

  /** @param {Record<string, string | Buffer>} files */
  async open(files) {
    await this.page.locator("#keys:focus, #problem:visible").first().waitFor();
    const chosen = Object.entries(files).map(([name, bytes]) => ({
      name,
      mimeType: "",
      buffer: Buffer.from(bytes),
    }));
    await this.page.setInputFiles("#chooser", chosen);
    await this.page.locator("#library optgroup[label=Yours] option").first().waitFor({ state: "attached" });
  }

  /** Uses the export dialog, and gives the text of the download. @param {string} name */
  async export(name, steps = "") {
    await this.press("x Control+u");
    await this.page.keyboard.insertText(name);
    await this.press("Tab Tab Tab");
    await this.page.keyboard.type(steps);
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press("Enter")]);
    assert.equal(download.suggestedFilename(), name);
    return readFileSync(await download.path(), "utf8");
  }

  async link() {
    await this.button("Link").click();
    await this.page.locator("#share[open]").waitFor();
    const address = await this.page.inputValue("#address");
    await this.press("Escape");
    return address;
  }

  async close() {
    await this.page.context().close();
    assert.deepEqual(this.troubles, []);
  }
}
