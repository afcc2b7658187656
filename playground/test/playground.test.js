import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { gzipSync } from "node:zlib";
import { NOW, dist, downloaded, drop, openSite, shows, write } from "./site.js";

let site;
before(async () => (site = await openSite()));
after(() => site.close());

test("the download stays under 1.5 MB gzipped", () => {
  const size = readdirSync(dist).reduce((sum, name) => sum + gzipSync(readFileSync(join(dist, name))).length, 0);
  assert.ok(size < 1_500_000, `${size} bytes`);
});

test("it opens on the first example, run and drawn", () =>
  site.visit("", async (page) => {
    await shows(page, `${NOW} figcaption`, "The result: 2 nodes, 1 edge");
    await shows(page, ".token-keyword", "keep");
    await shows(page, "#span", "rule if_true");
    assert.ok((await page.locator("#span svg").first().boundingBox()).width > 300);
    await shows(page, ".obstacle", "is labelled print, not if");
    await page.click("#back");
    await shows(page, "#slide-title", "Step 2: if_false");
    await shows(page, "#span", "rule if_false");
    await page.click("#next");
    await page.click("#rewind");
    await shows(page, "#slide-title", "Start");
    await page.click("#tests-tab");
    await page.click("#test");
    await shows(page, "#test-summary", "3 passed, 0 failed");
  }));

test("every example opens, runs and passes its tests", () =>
  site.visit("", async (page) => {
    const names = await page.locator("#examples strong").allTextContents();
    assert.equal(names.length, readdirSync(join(dist, "../../examples")).filter((name) => name.endsWith(".psq")).length);
    await page.click("#tests-tab");
    for (const name of names.reverse()) {
      await page.click("#browse");
      await page.click(`#examples a[href="#example=${name}"]`);
      await shows(page, "#title", name);
      await shows(page, `${NOW} figcaption`, "The result");
      await page.click("#test");
      await shows(page, "#test-summary", / passed, 0 failed/);
      assert.equal(await page.locator("#problems li, #notice:visible").count(), 0, name);
    }
  }));

test("a typing error is marked, and its fix mends it", () =>
  site.visit("", async (page) => {
    await write(page, '// 😀 counts twice\ngraph g { a: "é" }\nrule paint { lhs { n: ?x } rhs { n: red } }\nprogram main { piant }');
    await shows(page, ".cm-lintRange-error", /^piant$/);
    await page.click("#problems .fix");
    await shows(page, ".cm-content", "program main { paint }");
    await shows(page, `${NOW} .node`, "a: red");
    assert.equal(await page.locator("#problems li").count(), 0);
  }));

test("the editor completes and formats", () =>
  site.visit("", async (page) => {
    await write(page, "rule   tidy{lhs{n}rhs{}}\nprogram main { }");
    await page.keyboard.press("ArrowLeft");
    await page.keyboard.type("ti");
    await page.locator(".cm-tooltip-autocomplete li", { hasText: "tidy" }).click();
    await page.click("#format");
    await shows(page, ".cm-content", "program main { tidy }");
    await shows(page, ".cm-content", "rule tidy { lhs { n }");
  }));

test("a click on a match takes a step, which a reload keeps and Undo takes back", () =>
  site.visit("#example=not_confluent", async (page) => {
    await page.click("#reset");
    const middle = page.locator(".match", { hasText: "x=b, y=c" });
    await middle.hover();
    assert.deepEqual(await page.locator(".node.lit title").allTextContents(), ["b: single", "c: single"]);
    await middle.click();
    await shows(page, "#slide-detail", "Relabelled b from single to paired");
    await shows(page, "#matches-heading", "No match");
    await page.reload();
    await shows(page, "#slide-detail", "Relabelled b from single to paired");
    await page.click("#undo");
    await shows(page, "#matches-heading", "3 matches");
  }));

test("it works by keyboard", () =>
  site.visit("#example=not_confluent", async (page) => {
    const tabTo = async (selector) => {
      for (let presses = 0; !(await page.locator(`${selector}:focus`).count()); presses++) {
        assert.ok(presses < 50, `Tab never reaches ${selector}`);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("#script-divider");
    const before = await page.locator("#script").boundingBox();
    await page.keyboard.press("ArrowRight");
    assert.ok((await page.locator("#script").boundingBox()).width > before.width);
    await tabTo("#slider");
    await page.keyboard.press("Home");
    await shows(page, "#matches-heading", "3 matches");
    await tabTo(".match");
    await page.keyboard.press("Enter");
    await shows(page, "#slide-title", "Step 1: pair");
    await page.keyboard.press("Control+Enter");
    await shows(page, "#slide-title", "Result");
  }));

test("a counterexample and a witness can be stepped through", () =>
  site.visit("#example=not_confluent", async (page) => {
    await page.click("#explore-tab");
    await page.click("#explore");
    await shows(page, "#finding .verdict", "5 states");
    await page.fill("#formula", "eventually not @exists({ n: single })");
    await page.click("#check-formula");
    await shows(page, "#finding .verdict", "Some run violates it");
    await page.click("#finding .trace");
    await shows(page, "#slide-title", "Start");
    await page.click("#next");
    await shows(page, "#slide-detail", "Relabelled b from single to paired");
    await page.click("#confluence");
    await shows(page, "#finding .verdict", "Not confluent");
    await page.locator("#finding .trace").last().click();
    await shows(page, "#slide-title", "Start");
  }));

test("a dropped file is rewritten, downloaded and kept", () =>
  site.visit("#example=dijkstra", async (page) => {
    await drop(page, "mine.csv", "from,to,km\nOslo,Ashby,3\nOslo,<b>Bergen</b>,4\n");
    await shows(page, `${NOW} figcaption`, "The start: 3 nodes, 2 edges");
    await page.click("#run");
    await shows(page, `${NOW} .node`, "Bergen</b>\": 7");
    assert.match(await downloaded(page, "The graph, as .graphml"), /Bergen&lt;\/b&gt;/);
    assert.match(await downloaded(page, "The picture"), /^<svg[^]*Oslo/);
    await page.reload();
    await shows(page, `${NOW} .node`, "Oslo: 3");
    await drop(page, "broken.json", '{"nodes": [');
    await shows(page, "#notice", "broken.json");
  }));

test("a graph that is too large to draw says so", () =>
  site.visit("", async (page) => {
    await drop(page, "path.csv", `source,target\n${Array.from({ length: 2000 }, (_, n) => `${n},${n + 1}\n`).join("")}`);
    await shows(page, "#picture-note", "of 2,001 nodes");
  }));

test("a link carries the script, stays text, and leaves a draft alone", async () => {
  const markup = "<img src=x onerror=window.ran=1></text></svg><script>window.ran=1</script>";
  let link;
  await site.visit("", async (page) => {
    await write(page, `graph g { a: "${markup}" }\nrule r { lhs { n: other } rhs { } }`);
    await page.click("#share");
    await shows(page, "#link-note", "nothing is uploaded");
    link = await page.inputValue("#link");
  });
  await site.visit("", async (page) => {
    await write(page, "graph mine { precious }");
    await page.goto(link);
    await shows(page, `${NOW} .node`, markup);
    await shows(page, "#matches", "onerror");
    assert.equal(await page.evaluate(() => window.ran ?? document.querySelectorAll("main img[src], main script").length), 0);
    await write(page, "graph theirs { edited }");
    await page.waitForURL(site.address);
    await page.reload();
    await shows(page, ".cm-content", "edited");
    await page.click("#browse");
    await page.locator(".draft .card", { hasText: "if_then_else" }).click();
    await shows(page, ".cm-content", "precious");
    await page.goto(link.slice(0, -20));
    await shows(page, "#notice", "This link is damaged");
    await shows(page, ".cm-content", /precious|edited/);
  });
});

test("Stop ends an endless run, and the page goes on", () =>
  site.visit("", async (page) => {
    await write(page, "graph g { n: 0 }\nrule up { lhs { n: ?k } rhs { n: (?k + 1) } }");
    await shows(page, "#notice", "only the beginning");
    await page.click("#run");
    await shows(page, "#progress", / steps/);
    await page.click("#stop");
    await shows(page, "#notice", "Stopped at");
    await page.fill("#program", "up^3");
    await page.click("#run");
    await shows(page, `${NOW} .node`, /n: 3$/);
  }));

test("an exploding program and too deep a nesting each get a message", () =>
  site.visit("", async (page) => {
    await write(page, "graph g { a -> a }\nrule twice { lhs { n } rhs { n = n.2 } }");
    await shows(page, "#notice", "only the beginning");
    await page.click("#run");
    await shows(page, "#notice", "as far as the playground goes");
    await write(page, `program main { ${"(".repeat(20_000)}skip${")".repeat(20_000)} }`);
    await shows(page, "#problems", /nest/);
    await write(page, "graph g { still -> here }");
    await shows(page, `${NOW} .node`, "still");
  }));

test("it fits a phone, in the dark", () =>
  site.visit("", async (page) => {
    await shows(page, "#matches-heading", "No match");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
    assert.equal(await page.getAttribute("html", "data-scheme"), "dark");
  }, { viewport: { width: 360, height: 740 }, colorScheme: "dark", hasTouch: true }));
