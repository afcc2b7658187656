// The Rules pane: a rule's span, and its matches in the graph on show or why it has none.

import { counted, drawing, find, hint, make, prose, report } from "./dom";
import { Stopped } from "./library";
import { attempt, messageOf } from "./notice";
import type { Match, Matches, Obstacle, Range, RuleName, Why } from "./protocol";
import type { Stage } from "./stage";
import { coalesced } from "./workbench";
import type { Workbench } from "./workbench";

export class Rules {
  private readonly choices = find("div", "rule-names");
  private readonly span = find("div", "span");
  private readonly list = find("div", "matches");
  private readonly heading = find("h3", "matches-heading");
  private readonly values = find("input", "arguments");
  private readonly refresh = coalesced(() => this.fill());
  private chosen: RuleName | undefined;
  private matches: Match[] = [];
  private drawn = "";

  constructor(private readonly bench: Workbench, private readonly stage: Stage, private readonly reveal: (range: Range) => void) {
    bench.on("film", () => this.offer());
    bench.on("slide", () => this.follow());
    this.values.onchange = (): void => attempt(this.refresh());
    stage.onNode = (id): void => this.focusNextAt(id);
  }

  private offer(): void {
    const choice = (rule: RuleName): HTMLLabelElement => {
      const input = make("input", { type: "radio", name: "rule", value: rule.name, onchange: () => this.choose(rule.name) });
      return make("label", {}, input, make("span", {}, rule.name));
    };
    this.choices.replaceChildren(...(this.bench.film?.rules ?? []).map(choice));
  }

  /** The rule on show is that of the step on show, if there is one. */
  private follow(): void {
    const { film, at } = this.bench;
    this.choose(film?.slides[at]?.rule ?? this.chosen?.name);
  }

  private choose(name: string | undefined): void {
    const rules = this.bench.film?.rules ?? [];
    this.chosen = rules.find((rule) => rule.name === name) ?? rules[0];
    for (const input of this.choices.querySelectorAll("input")) input.checked = input.value === this.chosen?.name;
    this.values.hidden = !this.chosen?.parameters.length;
    this.values.placeholder = this.chosen?.parameters.map((parameter) => `?${parameter}`).join(", ") ?? "";
    attempt(this.refresh());
  }

  private async fill(): Promise<void> {
    const { chosen, bench: { setup, at, library } } = this;
    this.matches = [];
    if (!chosen) {
      this.drawn = "";
      this.span.replaceChildren();
      return this.say("", hint("The script has no rules yet."));
    }
    const svg = await library.ask("rule", { setup, rule: chosen.name });
    if (svg !== this.drawn) this.span.replaceChildren(drawing(svg));
    this.drawn = svg;
    const hasParameters = chosen.parameters.length > 0;
    if (hasParameters && !this.values.value.trim()) return this.say("Matches", hint(`Give ${this.values.placeholder} to see them.`));
    const rule = hasParameters ? `${chosen.name}(${this.values.value})` : chosen.name;
    try {
      const found = await library.ask("matches", { setup, at, rule });
      const isCurrent = (): boolean => setup === this.bench.setup && at === this.bench.at;
      this.present(found, (index) => isCurrent() && attempt(this.bench.act({ kind: "apply", at, rule, index })));
    } catch (error) {
      this.say("Matches", error instanceof Stopped ? hint("The search was stopped.") : report(messageOf(error)));
    }
  }

  private present({ matches, hasMore, why, enabled }: Matches, apply: (index: number) => void): void {
    this.matches = matches;
    for (const input of this.choices.querySelectorAll("input")) {
      input.classList.toggle("enabled", enabled.includes(input.value));
      input.title = enabled.includes(input.value) ? "It has a match here" : "";
    }
    if (why !== null) return this.explain(why);
    const button = (match: Match, index: number): HTMLButtonElement => {
      const [light, dim] = [(): void => this.stage.spotlight(match), (): void => this.stage.spotlight(null)];
      const events = { onclick: (): void => apply(index), onpointerenter: light, onfocus: light, onpointerleave: dim, onblur: dim };
      return make("button", { className: "match", ...events }, match.text);
    };
    const count = counted(matches.length, "match", "matches");
    this.say(`${hasMore ? "The first " : ""}${count}: click to apply`, ...matches.map(button));
  }

  private explain({ nearest, obstacles, notes }: Why): void {
    const line = ({ source, range, reason }: Obstacle): HTMLElement =>
      make("p", { className: "obstacle" }, make("button", { onclick: () => range && this.reveal(range) }, source), ...prose(reason));
    this.say("No match here", ...this.wayBack(), make("p", {}, ...prose(nearest)), ...obstacles.map(line), ...notes.map((note) => hint(note)));
  }

  /** A run usually ends because nothing matches, and that is the first thing that a visitor sees. */
  private wayBack(): HTMLElement[] {
    const { film, at, setup } = this.bench;
    if (at === 0 || at + 1 !== film?.slides.length || setup.actions.at(-1)?.kind !== "run") return [];
    const back = make("button", { id: "rewind", className: "link", onclick: () => this.bench.show(0) }, "Go to the start");
    return [make("p", { className: "tip" }, "The run is over. ", back, " to take steps by hand.")];
  }

  /** The keyboard stays in the list when that is made anew. */
  private say(heading: string, ...content: HTMLElement[]): void {
    const hadFocus = this.list.contains(document.activeElement);
    this.heading.textContent = heading;
    this.list.replaceChildren(...content);
    if (hadFocus) (this.list.querySelector<HTMLElement>(":scope:not(:hover) > .match") ?? this.list).focus({ preventScroll: true });
  }

  /** Goes round the matches that hold a node. */
  private focusNextAt(node: number): void {
    const buttons = [...this.list.querySelectorAll<HTMLElement>(".match")];
    const holding = buttons.filter((_, index) => this.matches[index]?.nodes.includes(node));
    const last = holding.findIndex((button) => button.classList.contains("picked"));
    const next = holding[(last + 1) % holding.length];
    for (const button of buttons) button.classList.toggle("picked", button === next);
    next?.focus();
  }
}
