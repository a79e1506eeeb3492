// Builds the page into web/dist, as static files that any web server can serve.
// `--debug` leaves the WebAssembly unoptimized, which is quicker to build.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const TARGET = "wasm32-unknown-unknown";
const STACK_BYTES = 8 << 20;
const web = dirname(fileURLToPath(import.meta.url));
const dist = join(web, "dist");
const [profile, folder] = process.argv.includes("--debug") ? ["dev", "debug"] : ["web", "web"];

/** @param {string} command */
function cargo(command) {
  const stdio = /** @type {const} */ (["ignore", "pipe", "inherit"]);
  const options = { cwd: join(web, ".."), stdio: [...stdio], maxBuffer: 1 << 26 };
  return execFileSync(process.env.CARGO ?? "cargo", command.split(" "), options).toString();
}

cargo(
  `rustc --locked --lib --crate-type cdylib --target ${TARGET} --profile ${profile}` +
    ` -- -C link-arg=-zstack-size=${STACK_BYTES}`,
);
/** @type {{ target_directory: string, packages: { name: string, manifest_path: string }[] }} */
const metadata = JSON.parse(cargo("metadata --locked --format-version 1"));

rmSync(dist, { recursive: true, force: true });
mkdirSync(join(dist, "fonts"), { recursive: true });

// Many servers compress nothing, so the page unpacks this itself.
const wasm = readFileSync(join(metadata.target_directory, TARGET, folder, "substep.wasm"));
writeFileSync(join(dist, "substep.wasm.gz"), gzipSync(wasm, { level: profile === "web" ? 9 : 1 }));

const dejavu = metadata.packages.find(({ name }) => name === "dejavu");
const assets = join(dirname(dejavu?.manifest_path ?? ""), "assets");
const fonts = join(assets, readdirSync(assets)[0] ?? "");
for (const name of readdirSync(join(fonts, "ttf")).filter((name) => !/Condensed|Math/.test(name))) {
  copyFileSync(join(fonts, "ttf", name), join(dist, "fonts", name));
}
copyFileSync(join(fonts, "LICENSE"), join(dist, "fonts", "LICENSE"));

const { metafile } = buildSync({
  absWorkingDir: web,
  entryPoints: ["src/page.ts", "src/worker.ts", "src/page.css"],
  outdir: dist,
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
  target: "es2022",
});
copyFileSync(join(web, "index.html"), join(dist, "index.html"));

const bundled = Object.keys(metafile.inputs).flatMap(
  (path) => path.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const licences = [...new Set(bundled)].map((path) => {
  const file = readdirSync(join(web, path)).find((name) => name.startsWith("LICENSE")) ?? "LICENSE";
  return `${path.replace("node_modules/", "")}\n\n${readFileSync(join(web, path, file))}`;
});
const own = `substep\n\n${readFileSync(join(web, "..", "LICENSE-MIT"))}`;
writeFileSync(join(dist, "LICENSES.txt"), [own, ...licences].join("\n\n"));
