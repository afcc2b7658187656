// The built site on a static host, under a path, and a browser to look at it.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const dist = fileURLToPath(new URL("../dist", import.meta.url));
/** The picture of the present graph. */
export const NOW = "#views figure:last-child";

const PATH = "/any/path/";
// Like many a host, this one does not know the type of the module.
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export async function openSite() {
  const server = createServer((request, response) => {
    const file = join(dist, request.url.slice(PATH.length) || "index.html");
    if (!request.url.startsWith(PATH) || !existsSync(file)) return response.writeHead(404).end();
    response.writeHead(200, { "content-type": TYPES[extname(file)] ?? "application/octet-stream" }).end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const address = `http://127.0.0.1:${server.address().port}${PATH}`;
  const executablePath = process.env.CHROMIUM ?? process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium")).find(existsSync);
  const browser = await chromium.launch({ executablePath });

  /** Hands over a new visitor's page. It must raise no error, and ask for nothing but the site. */
  async function visit(fragment, use, options = {}) {
    const context = await browser.newContext({ viewport: { width: 1400, height: 860 }, ...options });
    const faults = [];
    // Other checks may be using the machine.
    context.setDefaultTimeout(240_000);
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("request", (request) => request.url().startsWith(address) || request.url().startsWith("data:") || faults.push(request.url()));
    try {
      const page = await context.newPage();
      await page.goto(address + fragment);
      await shows(page, "#slide-title", "Result");
      await use(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  }

  return { address, visit, close: () => browser.close().finally(() => server.close()) };
}

/** Waits until an element is visible and holds a text. */
export function shows(page, selector, text) {
  return page.locator(selector).filter({ hasText: text }).first().waitFor();
}

export async function write(page, text) {
  await page.click(".cm-content");
  await page.keyboard.press("Control+a");
  await page.keyboard.insertText(text);
}

export async function drop(page, name, text) {
  await page.evaluate(([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.querySelector(".cm-content").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  }, [name, text]);
}

export async function downloaded(page, item) {
  await page.click("#download");
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: item }).click()]);
  return readFileSync(await download.path(), "utf8");
}
