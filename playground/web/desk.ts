// The script that is open: where it came from, its files, and keeping it.

import { find } from "./dom";
import { allDrafts, readDraft, readFiles, readTab, saveDraft, saveFiles, saveTab } from "./drafts";
import type { Draft, Progress } from "./drafts";
import type { Editor } from "./editor";
import type { Library } from "./library";
import { exampleIn, fromFragment } from "./link";
import type { Shared } from "./link";
import { attempt, messageOf, tell } from "./notice";
import type { Action, Example, LoadedFile } from "./protocol";
import type { Workbench } from "./workbench";

const fields = { program: find("input", "program"), seed: find("input", "seed"), formula: find("input", "formula") };

export class Desk {
  /** Another script has been opened, or its files have changed. */
  onChange: () => void = () => undefined;
  title = "";
  files: LoadedFile[] = [];
  /** Null for an example or a link that has not been edited. */
  draft: Draft | null = null;
  /** Where to go once the script checks; null to go on from what is on show. */
  private pending: Progress | null = null;
  private isStale = true;
  private isSound = false;
  /** Something to tell once the script is on show. */
  private news: string | null = null;

  constructor(
    private readonly editor: Editor,
    private readonly bench: Workbench,
    private readonly checker: Library,
    readonly examples: Example[],
  ) {
    editor.onEdit = (): void => {
      this.isStale = true;
      this.pending = this.pending && { ...this.pending, actions: [this.run(true)], at: null };
      this.keep();
    };
    editor.onChecked = (isSound): void => {
      this.isSound = isSound;
      find("section", "stage").classList.toggle("stale", !isSound && bench.film !== null);
      if (isSound && this.isStale) attempt(this.catchUp());
    };
    bench.on("slide", () => this.remember());
    for (const field of Object.values(fields)) field.addEventListener("input", () => this.remember());
  }

  get program(): string {
    return fields.program.value.trim() || "main";
  }

  get shared(): Shared {
    return { text: this.editor.text, files: this.files, program: this.program, host: this.bench.setup.host };
  }

  /** A run from the slide on show. A preview, which nobody asked for, is from the start and has tight limits. */
  private run(isPreview: boolean, at: number = 0): Action {
    const seed = /^\d{1,15}$/.test(fields.seed.value.trim()) ? Number(fields.seed.value) : null;
    return { kind: "run", at, program: this.program, seed, isPreview };
  }

  /** Runs the program: on from steps that were made by hand, or else from the start. */
  async runProgram(): Promise<void> {
    if (!this.isSound) return tell("The script has errors. They are listed under it.", "trouble");
    if (!fields.seed.reportValidity()) return;
    const { setup, at } = this.bench;
    const { text } = this.editor;
    const goesOn = text === setup.text && setup.actions.at(-1)?.kind === "apply";
    const actions = goesOn ? [...setup.actions, this.run(false, at)] : [this.run(false)];
    const host = this.pending?.host ?? setup.host;
    this.pending = null;
    this.isStale = false;
    await this.bench.load({ text, host, actions });
  }

  /** Opens what the address asks for, or else the latest draft, or else the first example. */
  async openAddress(): Promise<void> {
    const tab = readTab();
    const progress = tab?.fragment === location.hash ? tab.progress : undefined;
    const shared = await fromFragment(location.hash).catch(() => {
      this.news = "This link is damaged. Perhaps it was cut short when it was copied.";
    });
    if (shared) return this.open("Shared script", shared.text, shared.files, null, progress ?? { program: shared.program, host: shared.host });
    const name = exampleIn(location.hash);
    const example = this.examples.find((known) => known.name === name);
    if (name !== null && !example) this.news = `There is no example called ${name}.`;
    const own = progress && tab?.draft ? readDraft(tab.draft) : null;
    const draft = example ? undefined : (own ?? allDrafts()[0]);
    if (draft) return this.openDraft(draft, own ? progress : undefined);
    const shown = example ?? this.examples[0];
    if (shown) this.open(shown.name, shown.text, [], null, tab?.draft ? undefined : progress);
  }

  async openDraft(draft: Draft, progress?: Progress): Promise<void> {
    const files = await readFiles(draft.id);
    this.leaveAddress();
    this.open(draft.title, draft.text, files, draft, progress ?? { host: files.findLast(({ name }) => !draft.text.includes(`"${name}"`))?.name ?? null });
  }

  openNew(title: string, text: string): void {
    this.open(title, text, [], null);
    this.keep();
  }

  /** Gives the script other files, and runs it on one of them if `host` says so. */
  setFiles(files: LoadedFile[], host: string | null): void {
    this.useFiles(files);
    this.keep(true);
    this.pending = { ...this.progress(), host, actions: [], at: null };
    this.isStale = true;
    this.editor.recheck();
    this.onChange();
  }

  private open(title: string, text: string, files: LoadedFile[], draft: Draft | null, progress: Partial<Progress> = {}): void {
    this.title = title;
    this.draft = draft;
    fields.program.value = progress.program ?? "main";
    fields.seed.value = progress.seed ?? "";
    fields.formula.value = progress.formula ?? "";
    this.pending = { ...this.progress(), host: null, actions: [this.run(true)], at: null, ...progress };
    this.isStale = true;
    this.bench.clear();
    this.useFiles(files);
    this.editor.open(text);
    this.onChange();
  }

  private useFiles(files: LoadedFile[]): void {
    this.files = files;
    for (const library of [this.checker, this.bench.library]) library.setFiles(files);
  }

  /** Shows the script as it now stands. If it had been run, it is run again. */
  private async catchUp(): Promise<void> {
    const { setup } = this.bench;
    const again = setup.actions.some((action) => action.kind === "run") ? [this.run(true)] : [];
    const { host, actions, at } = this.pending ?? { host: setup.host, actions: again, at: null };
    const [text, pending] = [this.editor.text, this.pending];
    if (this.bench.library.isWorking) this.bench.library.stop();
    this.isStale = false;
    try {
      // The graph comes first, so that it is there even if the run has to be stopped.
      if (pending) await this.bench.load({ text, host, actions: [] });
      if (!pending || actions.length > 0) await this.bench.load({ text, host, actions }, at);
    } finally {
      if (this.pending === pending) this.pending = null;
      this.remember();
    }
    if (this.news !== null) tell(this.news, "trouble");
    this.news = null;
  }

  private progress(): Progress {
    const { setup: { host, actions }, at } = this.bench;
    return { program: fields.program.value, seed: fields.seed.value, formula: fields.formula.value, host, actions, at };
  }

  /** Saves the script as a draft. */
  private keep(filesHaveChanged: boolean = false): void {
    try {
      const old = this.draft;
      this.draft = saveDraft(old, this.title, this.editor.text);
      const isNew = this.draft.id !== old?.id;
      if (filesHaveChanged || (isNew && this.files.length > 0)) attempt(saveFiles(this.draft.id, this.files));
      this.leaveAddress();
      if (isNew) this.onChange();
    } catch (error) {
      tell(`The browser would not store this draft, so a reload will lose it: ${messageOf(error)}`, "trouble");
    }
    this.remember();
  }

  /** A draft is no longer what the address names. */
  private leaveAddress(): void {
    if (location.hash !== "") history.pushState(null, "", location.pathname + location.search);
  }

  private remember(): void {
    const isCurrent = this.bench.setup.text === this.editor.text;
    const now = isCurrent ? this.progress() : { ...this.progress(), actions: [this.run(true)], at: null };
    saveTab({ fragment: location.hash, draft: this.draft?.id ?? null, progress: this.pending ?? now });
  }
}
