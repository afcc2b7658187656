// The Tests pane: the script's `expect`s.

import { find, hint, make, report } from "./dom";
import { attempt } from "./notice";
import type { Expectation, Range } from "./protocol";
import type { Workbench } from "./workbench";

export function setUpExpects(bench: Workbench, reveal: (range: Range) => void): void {
  const [list, summary] = [find("div", "expectations"), find("span", "test-summary")];
  let tested: string | null = null;

  function entry(expectation: Expectation): HTMLElement {
    const { text, report: failure } = expectation;
    const verdict = make("span", { className: `verdict ${failure === null ? "yes" : "no"}` }, failure === null ? "passed" : "failed");
    const line = make("button", { className: "link", onclick: () => reveal(expectation) }, text);
    return make("div", { className: "expectation" }, verdict, line, ...(failure === null ? [] : [report(failure)]));
  }

  async function test(): Promise<void> {
    const { setup } = bench;
    const results = await bench.library.ask("test", { setup });
    const failed = results.filter((result) => result.report !== null).length;
    tested = setup.text;
    summary.textContent = `${results.length - failed} passed, ${failed} failed`;
    list.replaceChildren(...(results.length > 0 ? results.map(entry) : [hint("The script has none. One reads: `expect main on g gives { a -> b }`")]));
  }

  find("button", "test").onclick = (): void => attempt(test());
  bench.on("film", () => {
    if (bench.setup.text === tested) return;
    summary.textContent = "";
    list.replaceChildren(hint("An `expect` says what a program must make of a graph."));
  });
}
