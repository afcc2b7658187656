// The pictures of the graph, and the slider through its steps.

import { find, hint, make, picture } from "./dom";
import { attempt } from "./notice";
import type { Match, View } from "./protocol";
import { Viewport } from "./viewport";
import { coalesced } from "./workbench";
import type { Workbench } from "./workbench";

const PLAY_MILLISECONDS = 800;

export class Stage {
  /** A node of the present graph was clicked. */
  onNode: (id: number) => void = () => undefined;
  private readonly area = find("div", "views");
  private readonly viewport = new Viewport(this.area);
  private readonly slider = find("input", "slider");
  private readonly play = find("button", "play");
  private readonly compare = find("input", "compare");
  private views: View[] = [];
  private timer: number | undefined;

  constructor(private readonly bench: Workbench) {
    const draw = coalesced(() => this.draw());
    bench.on("film", () => this.pause());
    bench.on("slide", () => {
      this.describe();
      attempt(draw());
    });
    const go = (at: number): void => {
      this.pause();
      bench.show(at);
    };
    this.slider.oninput = (): void => go(this.slider.valueAsNumber);
    find("button", "back").onclick = (): void => go(bench.at - 1);
    find("button", "next").onclick = (): void => go(bench.at + 1);
    this.play.onclick = (): void => (this.timer === undefined ? this.start() : this.pause());
    this.compare.onchange = (): void => this.hang();
    find("button", "zoom-in").onclick = (): void => this.viewport.step(1);
    find("button", "zoom-out").onclick = (): void => this.viewport.step(-1);
    find("button", "fit").onclick = (): void => this.fit();
    this.viewport.onClick = (target): void => {
      const id = target.closest<SVGElement>("figure:last-child .node")?.dataset.id;
      if (id !== undefined) this.onNode(Number(id));
    };
  }

  /** The picture of the present graph, as it is on show. */
  get svg(): string | undefined {
    return this.views.at(-1)?.svg;
  }

  fit(): void {
    this.viewport.fit();
  }

  /** Picks out a match in the present graph, or none. */
  spotlight(match: Match | null): void {
    const figure = this.area.querySelector("figure:last-child");
    figure?.classList.toggle("spotlit", match !== null);
    for (const item of figure?.querySelectorAll<SVGElement>("[data-id]") ?? []) {
      const ids = item.classList.contains("node") ? match?.nodes : match?.edges;
      item.classList.toggle("lit", ids?.includes(Number(item.dataset.id)) ?? false);
    }
  }

  private get last(): number {
    return Math.max(0, (this.bench.film?.slides.length ?? 0) - 1);
  }

  private describe(): void {
    const { at, film } = this.bench;
    const slide = film?.slides[at];
    const title = slide?.isUndone ? `${slide.title} (undone later)` : (slide?.title ?? "");
    this.slider.max = String(this.last);
    this.slider.value = String(at);
    this.slider.ariaValueText = title;
    this.slider.disabled = this.play.disabled = this.last === 0;
    find("button", "back").ariaDisabled = String(at === 0);
    find("button", "next").ariaDisabled = String(at === this.last);
    find("strong", "slide-title").textContent = title;
    find("span", "slide-detail").textContent = slide?.detail ?? "";
  }

  private async draw(): Promise<void> {
    const { setup, at, film, library } = this.bench;
    const { views, note } = film ? await library.ask("slide", { setup, at }) : { views: [], note: null };
    this.views = views;
    find("p", "picture-note").textContent = note;
    this.hang();
  }

  private hang(): void {
    const figure = ({ caption, svg }: View): HTMLElement =>
      make("figure", {}, make("figcaption", {}, caption), make("div", { className: "paper" }, picture(svg)));
    const shown = this.views.slice(this.compare.checked ? 0 : -1);
    this.area.replaceChildren(...(shown.length > 0 ? shown.map(figure) : [hint("The graph appears here once the script checks.")]));
    this.viewport.place();
  }

  private start(): void {
    const advance = (): void => {
      this.bench.show(this.bench.at + 1);
      if (this.bench.at === this.last) this.pause();
    };
    this.timer = setInterval(advance, PLAY_MILLISECONDS);
    this.play.ariaPressed = "true";
    if (this.bench.at === this.last) this.bench.show(0);
    else advance();
  }

  private pause(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.play.ariaPressed = "false";
  }
}
