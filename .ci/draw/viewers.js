// Opens what psq draws in the programs that users open it in. Run by .ci/draw.sh.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, before, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("playwright-core");

/** @typedef {import("playwright-core").Page} Page */

const CASES = path.join(__dirname, "cases.psq");
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "psq-draw-"));
/** @type {import("playwright-core").Browser} */
let browser;

before(async () => {
  const args = ["--disable-gpu", "--disable-quic", "--disable-background-networking"];
  browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args });
});
after(async () => {
  await browser?.close();
  fs.rmSync(folder, { recursive: true });
});

/** @type {(...args: string[]) => string} */
const psq = (...args) => execFileSync(process.env.PSQ, args, { encoding: "utf8", stdio: "pipe" });

/**
 * Opens psq's output from a file, and fails if it logs an error or asks for anything else.
 * @type {(format: string, args: string[], use: (page: Page) => Promise<void>) => Promise<void>}
 */
async function open(format, args, use) {
  const file = path.join(folder, `picture.${format}`);
  psq(...args, "-o", file);
  const url = pathToFileURL(file).href;
  const page = await browser.newPage();
  // Other checks may be using the machine.
  page.setDefaultTimeout(240_000);
  /** @type {string[]} */
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url() !== url && faults.push(request.url()));
  await page.goto(url);
  await use(page);
  await page.close();
  assert.deepEqual(faults, []);
}

/** @type {(graph: string, program: string) => string[]} */
const run = (graph, program) => ["run", CASES, "--on", graph, "--program", program];

/**
 * The tooltips of some items in the first or second picture of a slide.
 * @type {(page: Page, side: 1 | 2, items: string) => Promise<string[]>}
 */
const shown = (page, side, items) =>
  page.locator(`#views figure:nth-child(${side}) ${items} > title`).allTextContents();

test("buttons, keys, the slider and the list all step through a run", () =>
  open("html", run("pair", "light!"), async (page) => {
    /** @type {[() => Promise<void>, string][]} */
    const moves = [
      [() => page.keyboard.press("ArrowLeft"), "Start"],
      [() => page.click("#next"), "Step 1: light"],
      [() => page.keyboard.press("ArrowRight"), "Step 2: light"],
      [() => page.click("#back"), "Step 1: light"],
      [() => page.keyboard.press("End"), "Result"],
      [() => page.keyboard.press("ArrowRight"), "Result"],
      [() => page.click("#first"), "Start"],
      [() => page.fill("#slider", "2"), "Step 2: light"],
      [() => page.press("#slider", "ArrowLeft"), "Step 1: light"],
      [() => page.click("#last"), "Result"],
      [() => page.click("#steps li:nth-child(3) button"), "Step 2: light"],
      [() => page.keyboard.press("Home"), "Start"],
    ];
    for (const [move, title] of moves) {
      await move();
      assert.equal(await page.textContent("#title"), title);
    }
    await page.click("#play");
    await page.waitForSelector("#title:text-is('Result')");
    assert.equal(await page.textContent("#play"), "Play");
  }));

test("a step shows its rule, its match and its changes", () =>
  open("html", ["run", "examples/if_then_else.psq"], async (page) => {
    await page.click("#next");
    assert.equal(await page.textContent("#title"), "Step 1: if_true");
    assert.ok(await page.locator("#rules svg[aria-label='rule if_true']").isVisible());
    assert.equal((await shown(page, 1, ".node.matched")).length, 4);
    assert.equal((await shown(page, 1, ".node.deleted")).length, 2);
    assert.equal((await shown(page, 2, ".node.matched")).length, 1);
  }));

test("nodes stay put, and undone steps are shown as such", () =>
  open("html", run("pair", "doubt"), async (page) => {
    /** @type {Map<string, number[]>} */
    const homes = new Map();
    const story = [];
    for (let slide = 1; slide <= 5; slide++) {
      await page.click("#next");
      story.push([await page.textContent("#title"), await page.isVisible("#undone")]);
      for (const node of await page.locator("#views figure:nth-child(2) .node").all()) {
        const name = (await node.locator("title").textContent()).split(":")[0];
        const box = await node.boundingBox();
        const centre = [box.x + box.width / 2, box.y + box.height / 2];
        if (!homes.has(name)) homes.set(name, centre);
        assert.ok(Math.hypot(...centre.map((n, axis) => n - homes.get(name)[axis])) < 1, name);
      }
      if (slide === 3) assert.deepEqual(await shown(page, 2, ".node"), ["a: off", "b: off"]);
    }
    assert.equal(homes.size, 3);
    assert.deepEqual(story, [
      ["Step 1: light", true],
      ["Step 2: light", true],
      ["Undo 2 steps", false],
      ["Step 3: light", false],
      ["Step 4: split", false],
    ]);
  }));

test("a long run says that it is cut down, and ends with its result", () =>
  open("html", run("counter", "count!"), async (page) => {
    assert.match(await page.innerText("#note"), /first 500 of 2,000 steps/);
    await page.click("#last");
    assert.deepEqual(await shown(page, 1, ".node"), ["c: 2000"]);
  }));

test("hostile labels stay text in the page", () =>
  open("html", run("hostile", "disarm"), async (page) => {
    await page.click("#next");
    const name = '"</script><script>attacked=1</script>"';
    assert.equal((await shown(page, 1, ".node"))[0], `${name}: "<img src=x onerror=attacked=1>"`);
    assert.equal(await page.evaluate("typeof attacked"), "undefined");
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.locator("script").count(), 2);
  }));

test("in a real font, text stays inside its node or its patch", async () => {
  for (const name of ["wordy", "hostile", "disarm"]) {
    await open("svg", ["show", CASES, name], async (page) => {
      const margins = await page.$$eval(".node text, .label text", (texts) =>
        texts.map((text) => {
          const room = text.parentNode.querySelector(":scope > rect").getBBox().width;
          return { text: text.textContent, spare: room - text.getBBox().width };
        }),
      );
      assert.ok(margins.length >= 3);
      assert.deepEqual(margins.filter(({ spare }) => spare < 0), []);
    });
  }
});

/**
 * What Graphviz makes of psq's DOT.
 * @type {(...args: string[]) => any}
 */
const graphviz = (...args) =>
  JSON.parse(execFileSync("dot", ["-Tjson"], { input: psq(...args, "--to", "dot"), encoding: "utf8" }));

/** @type {(items: any[]) => string[]} */
const drawnText = (items) => items.flatMap((item) => item._ldraw_ ?? []).flatMap((op) => op.text?.trim() ?? []);

test("Graphviz draws a rule as L, K and R from left to right, with its labels as text", () => {
  const { objects, edges } = graphviz("show", CASES, "disarm");
  const [l, k, r] = ["L", "K", "R"].map((name) => parseFloat(objects.find((o) => o.name === name).pos));
  assert.ok(l < k && k < r);
  assert.ok(drawnText(objects).includes('a: "<img src=x onerror=attacked=1>"'));
  assert.ok(drawnText(edges).includes('"<!-- \\\\N &lt; \\" ]]>"'));
});

test("Graphviz draws a state space", () => {
  const { objects, edges } = graphviz("explore", CASES, "--on", "pair", "--program", "light!");
  assert.equal(objects.length, 4);
  assert.deepEqual(drawnText(edges), ["light", "light", "light", "light"]);
  assert.ok(drawnText(objects).includes("1 · start"));
});
