// The bar above the graph, the tabs below it, and the switch between light and dark.

import type { Desk } from "./desk";
import { find, make } from "./dom";
import { attempt, tell } from "./notice";
import type { Workbench } from "./workbench";

/** Work that takes less than this goes unmentioned. */
const PATIENCE_MILLISECONDS = 250;

export function setUpRunning(desk: Desk, bench: Workbench, onNewHost: () => void): void {
  const [host, undo, reset] = [find("select", "host"), find("button", "undo"), find("button", "reset")];
  find("form", "running").onsubmit = (event): void => {
    event.preventDefault();
    attempt(desk.runProgram());
  };
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) attempt(desk.runProgram());
  });
  undo.onclick = (): void => attempt(bench.undo());
  reset.onclick = (): void => attempt(bench.load({ ...bench.setup, actions: [] }));
  host.onchange = (): void => attempt(bench.load({ ...bench.setup, host: host.value, actions: [] }).then(onNewHost).finally(list));

  function list(): void {
    const { film, setup } = bench;
    const option = (name: string): HTMLOptionElement => make("option", { value: name, selected: name === film?.host }, name);
    host.disabled = !film?.hosts.length;
    host.replaceChildren(...(film?.hosts.length ? film.hosts : ["no graph"]).map(option));
    find("datalist", "programs").replaceChildren(...(film?.programs ?? []).map((value) => make("option", { value })));
    undo.ariaDisabled = reset.ariaDisabled = String(setup.actions.length === 0);
  }
  bench.on("film", list);
}

export function setUpStopping({ library }: Workbench): void {
  const [bar, progress, stop] = [find("div", "busy"), find("span", "progress"), find("button", "stop")];
  let timer: number | undefined;
  let count = "";
  library.onProgress = (text): void => void (count = text);
  library.onBusy = (isBusy): void => {
    const start = performance.now();
    const show = (): void => {
      progress.textContent = `${count || "Working"} · ${((performance.now() - start) / 1000).toFixed(0)} s`;
      bar.hidden = false;
    };
    clearInterval(timer);
    count = "";
    if (bar.contains(document.activeElement)) find("button", "run").focus();
    bar.hidden = true;
    document.body.ariaBusy = String(isBusy);
    if (isBusy) timer = setInterval(show, PATIENCE_MILLISECONDS);
  };
  stop.onclick = (): void => {
    const reached = count && ` at ${count}`;
    library.stop();
    tell(`Stopped${reached}. The graph is as it was.`);
  };
  addEventListener("keydown", (event) => {
    if (event.key === "Escape" && !bar.hidden) stop.click();
  });
}

export function setUpTabs(): void {
  const tabs = [...document.querySelectorAll<HTMLButtonElement>("[role=tab]")];
  const select = (chosen: HTMLButtonElement | undefined): void => {
    for (const tab of tabs) {
      tab.ariaSelected = String(tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      find("div", tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
    }
    chosen?.focus();
  };
  tabs.forEach((tab, index) => {
    tab.onclick = (): void => select(tab);
    tab.onkeydown = ({ key }): void => {
      if (key === "ArrowLeft") select(tabs.at(index - 1));
      if (key === "ArrowRight") select(tabs[(index + 1) % tabs.length]);
    };
  });
}

/** The system's scheme holds until the user asks for the other. */
export function setUpScheme(): void {
  const KEY = "psq.scheme";
  const system = matchMedia("(prefers-color-scheme: dark)");
  const { dataset } = document.documentElement;
  let chosen: string | null = null;
  const apply = (): void => void (dataset.scheme = chosen ?? (system.matches ? "dark" : "light"));
  try {
    chosen = localStorage.getItem(KEY);
  } catch {
    // Without storage, the choice lasts as long as the page.
  }
  system.onchange = apply;
  find("button", "scheme").onclick = (): void => {
    chosen = dataset.scheme === "dark" ? "light" : "dark";
    apply();
    localStorage.setItem(KEY, chosen);
  };
  apply();
}
