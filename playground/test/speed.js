// Times the benchmark's `colour` on a grid, in Chromium and by the command. Usage: node test/speed.js PSQ [SIDE [ROUNDS]]

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { NOW, openSite, shows, write } from "./site.js";

const [psq, side = "1000", rounds = "5"] = process.argv.slice(2);
assert.ok(psq, "name a release build of psq");
const script = fileURLToPath(new URL("../../benches/programs/colour.psq", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "psq-speed-"));
const [host, result] = [join(folder, "grid.psq"), join(folder, "result.psq")];

function grid(n) {
  const lines = (line) => Array.from({ length: n }, (_, row) => Array.from({ length: n }, (_, column) => line(row * n + column)).join("")).join("");
  const nodes = lines((node) => (node === 0 ? "0: 0\n" : `${node}\n`));
  const right = lines((node) => (node % n < n - 1 ? `${node} -> ${node + 1}\n` : ""));
  const down = lines((node) => (node + n < n * n ? `${node} -> ${node + n}\n` : ""));
  return `graph grid {\n${nodes}${right}${down}}\n`;
}

async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** The time of the whole process, and of the rewriting alone by its own summary. */
async function byCommand() {
  // Replacing a large file makes some file systems flush it.
  rmSync(result, { force: true });
  let summary = "";
  const all = await seconds(() => (summary = spawnSync(psq, ["run", script, "--on", host, "-o", result], { encoding: "utf8" }).stderr));
  const run = /([\d.]+) s: finished/.exec(summary);
  assert.ok(run, summary);
  return { all, run: Number(run[1]) };
}

/** The times at which the page has drawn what was asked for. Each visit compiles the module anew. */
async function inChromium(site) {
  const times = {};
  await site.visit("", async (page) => {
    await write(page, readFileSync(script, "utf8"));
    await shows(page, "#rule-names", "backward");
    // Playwright's own waiting looks only twice a second.
    const drawn = (caption) =>
      page.waitForFunction(([now, text]) => document.querySelector(`${now} figcaption`)?.textContent.startsWith(text), [NOW, caption], { polling: 10 });
    times.read = await seconds(() => page.setInputFiles("#file", host).then(() => drawn("The start")));
    await shows(page, "#matches-heading", "2 matches");
    times.run = await seconds(() => page.keyboard.press("Control+Enter").then(() => drawn("The result")));
    await shows(page, "#matches-heading", "No match");
    await page.click("#download");
    const download = page.waitForEvent("download");
    times.write = await seconds(() => page.getByRole("button", { name: "as .psq" }).dispatchEvent("click").then(() => download));
    assert.ok(readFileSync(await (await download).path()).equals(readFileSync(result)), "the results differ");
  });
  return { ...times, all: times.read + times.run + times.write };
}

const site = await openSite();
try {
  writeFileSync(host, grid(Number(side)));
  const rows = [];
  while (rows.length < Number(rounds)) rows.push({ command: await byCommand(), page: await inChromium(site) });
  const median = (side, key) => rows.map((row) => row[side][key]).sort((a, b) => a - b)[rows.length >> 1];
  for (const key of Object.keys(rows[0].page)) {
    const [page, command] = [median("page", key), median("command", key)];
    const ratio = command ? `, ${(page / command).toFixed(1)}× the command's ${command.toFixed(2)} s` : "";
    console.log(`${key}: ${page.toFixed(2)} s${ratio}`);
  }
} finally {
  await site.close();
  rmSync(folder, { recursive: true });
}
