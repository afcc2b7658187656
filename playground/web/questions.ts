// The Explore pane: questions about all runs, and the runs that answer them.

import { drawing, find, hint, make, report } from "./dom";
import { attempt, dismiss } from "./notice";
import type { Question } from "./protocol";
import type { Workbench } from "./workbench";

export function setUpQuestions(bench: Workbench, program: () => string): void {
  const [answer, formula] = [find("div", "finding"), find("input", "formula")];
  let asked = "";
  const subject = (): string => JSON.stringify([bench.setup.text, bench.setup.host]);

  async function ask(question: Question): Promise<void> {
    const about = subject();
    const { holds, headline, text, pictures, traces } = await bench.library.ask("ask", { setup: bench.setup, question });
    if (about !== subject()) return;
    const follow = (title: string, index: number): HTMLButtonElement =>
      make("button", { className: "trace", onclick: () => attempt(bench.act({ kind: "trace", question, index }, 0)) }, `Step through ${title}`);
    asked = about;
    dismiss();
    answer.replaceChildren(
      make("div", { className: "row" }, make("span", { className: `verdict ${holds === null ? "open" : holds ? "yes" : "no"}` }, headline), ...traces.map(follow)),
      make("div", { className: "columns" }, report(text), ...pictures.map((svg) => drawing(svg))),
    );
  }

  find("button", "explore").onclick = (): void => attempt(ask({ kind: "explore", program: program() }));
  find("button", "confluence").onclick = (): void => attempt(ask({ kind: "confluence" }));
  find("form", "check").onsubmit = (event): void => {
    event.preventDefault();
    attempt(ask({ kind: "check", program: program(), formula: formula.value.trim() || formula.placeholder }));
  };
  bench.on("film", () => {
    if (asked === subject()) return;
    answer.replaceChildren(hint("Follow every choice that the program has, ask whether a formula holds of all its runs, or whether the order of the rules matters on any graph."));
  });
}
