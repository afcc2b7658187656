// Builds the site into dist/. --serve then serves that on this machine, and --page-only keeps the module that is there.

import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const dist = join(here, "dist");

/**
 * Compiles the library, and returns the module as xz.
 * @returns {Buffer}
 */
function compile() {
  const target = "wasm32-unknown-unknown";
  const folder = resolve(process.env.CARGO_TARGET_DIR ?? join(here, "..", "target"));
  const common = ["--locked", "--profile", "wasm", "--target-dir", folder];
  // Windows has no bash for the script that finds a toolchain.
  const cargo = process.platform === "win32" ? "cargo" : join(here, "..", ".ci", "wasm-cargo");
  // On its own, opt-level z does not even inline the indexing of a vector, and the engine takes half as long again.
  const tuning = ["-Cllvm-args=-inline-threshold=45", "-Clink-arg=--compress-relocations"];
  execFileSync(cargo, ["rustc", ...common, "--package", "psq-playground", "--target", target, "--", ...tuning], { cwd: here, stdio: "inherit" });
  const input = readFileSync(join(folder, target, "wasm", "psq_playground.wasm"));
  const pack = ["run", ...common, "--package", "psq-pack", "--example", "pack"];
  return execFileSync(cargo, pack, { cwd: here, input, maxBuffer: Infinity, stdio: ["pipe", "pipe", "inherit"] });
}

/**
 * The licences of the packages that are bundled, which ask to go with their code.
 * @returns {string}
 */
function notices() {
  const { packages } = JSON.parse(readFileSync(join(here, "package-lock.json"), "utf8"));
  const bundled = Object.keys(packages).filter((path) => path !== "" && !packages[path].dev);
  // A package without such a file has its notice in a comment, which esbuild keeps.
  const files = bundled.map((path) => join(here, path, "LICENSE")).filter(existsSync);
  const texts = new Set(files.map((file) => readFileSync(file, "utf8").trim()));
  return `/*! Includes ${bundled.map((path) => path.replace("node_modules/", "")).join(", ")}.\n\n${[...texts].join("\n\n")}\n*/`;
}

const module = process.argv.includes("--page-only") ? null : compile();
if (module) rmSync(dist, { recursive: true, force: true });
mkdirSync(dist, { recursive: true });
if (module) writeFileSync(join(dist, "psq.wasm.xz"), module);
for (const name of ["index.html", "icon.svg"]) copyFileSync(join(here, "web", name), join(dist, name));

const common = { absWorkingDir: here, outdir: dist, bundle: true, minify: true, target: "es2022", logLevel: "warning" };
await esbuild.build({ ...common, entryPoints: ["web/main.ts"], format: "esm", footer: { js: notices() } });
await esbuild.build({ ...common, entryPoints: ["web/worker.ts", "web/style.css"] });

if (process.argv.includes("--serve")) {
  const { port } = await (await esbuild.context({})).serve({ servedir: dist, host: "127.0.0.1" });
  console.log(`The playground is at http://127.0.0.1:${port}/`);
}
