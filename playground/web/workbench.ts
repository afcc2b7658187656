// The graph on show, and what has been done to it. The panes listen to this and know nothing of each other.

import { Stopped } from "./library";
import type { Library } from "./library";
import { dismiss, tell } from "./notice";
import type { Action, Film, Setup } from "./protocol";

type Change = "film" | "slide";

export class Workbench {
  setup: Setup = { text: "", host: null, actions: [] };
  /** Null until a script has checked. */
  film: Film | null = null;
  /** The slide on show. */
  at = 0;
  private readonly listeners: Record<Change, (() => void)[]> = { film: [], slide: [] };
  private latest: Setup | null = null;

  constructor(readonly library: Library) {}

  on(change: Change, listener: () => void): void {
    this.listeners[change].push(listener);
  }

  /** Nothing changes unless the library gets there. What it was busy with is out of date, and is given up. */
  async load(setup: Setup, at: number | null = null): Promise<void> {
    if (this.latest !== null) this.library.stop();
    this.latest = setup;
    try {
      this.film = await this.library.ask("film", { setup });
      if (this.latest !== setup) throw new Stopped();
    } finally {
      if (this.latest === setup) this.latest = null;
    }
    this.setup = setup;
    if (this.film.report === null) dismiss();
    else tell(this.film.report, "trouble");
    this.show(at ?? Infinity, "film");
  }

  clear(): void {
    this.library.stop();
    this.film = null;
    this.setup = { text: "", host: null, actions: [] };
    this.show(0, "film");
  }

  act(action: Action, at: number | null = null): Promise<void> {
    return this.load({ ...this.setup, actions: [...this.setup.actions, action] }, at);
  }

  /** Takes back the last action, and shows the slide that it went on from. */
  undo(): Promise<void> {
    const last = this.setup.actions.at(-1);
    return this.load({ ...this.setup, actions: this.setup.actions.slice(0, -1) }, last && "at" in last ? last.at : null);
  }

  show(at: number, change: Change = "slide"): void {
    this.at = Math.max(0, Math.min(at, (this.film?.slides.length ?? 0) - 1));
    const listeners = change === "film" ? [...this.listeners.film, ...this.listeners.slide] : this.listeners.slide;
    for (const listener of listeners) listener();
  }
}

/** Wraps a refresh so that one runs at a time, and however often it is asked for meanwhile, one more follows. */
export function coalesced(refresh: () => Promise<void>): () => Promise<void> {
  let isRunning = false;
  let isDue = false;
  return async () => {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    try {
      while (isDue) {
        isDue = false;
        await refresh().catch((error: unknown) => {
          if (!isDue) throw error;
        });
      }
    } finally {
      isRunning = false;
    }
  };
}
