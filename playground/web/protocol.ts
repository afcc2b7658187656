// What the page asks of the library, and what it answers. src/request.rs is the other side.
// Offsets count UTF-16 units, as the editor does.

export interface Range { from: number; to: number }
export interface Token extends Range { kind: string }
export interface Edit extends Range { insert: string }
export interface Fix { title: string; edits: Edit[] }
export interface Problem extends Range { isWarning: boolean; message: string; advice: string[]; fixes: Fix[] }
export interface Suggestion { label: string; detail: string; info: string | null }
export interface Example { name: string; title: string; text: string }
export interface LoadedFile { name: string; bytes: Uint8Array }

export type Question =
  | { kind: "explore"; program: string }
  | { kind: "check"; program: string; formula: string }
  | { kind: "confluence" };

/** Something done to the graph. `at` is the slide from which it goes on. */
export type Action =
  | { kind: "run"; at: number; program: string; seed: number | null; isPreview: boolean }
  | { kind: "apply"; at: number; rule: string; index: number }
  | { kind: "trace"; question: Question; index: number };

/** All that the graph on show depends on, so that a new worker can always get there again. */
export interface Setup {
  text: string;
  /** A graph of the script or a loaded file; by default the one that `psq run` would take. */
  host: string | null;
  actions: Action[];
}

export interface Slide { title: string; detail: string; isUndone: boolean; rule: string | null }
export interface RuleName { name: string; parameters: string[] }
export interface Film {
  rules: RuleName[];
  programs: string[];
  hosts: string[];
  host: string | null;
  slides: Slide[];
  /** How the last action ended, if that needs a report. */
  report: string | null;
}
export interface View { caption: string; svg: string }
export interface Match { text: string; nodes: number[]; edges: number[] }
export interface Obstacle { source: string; range: Range | null; reason: string }
export interface Why { nearest: string; obstacles: Obstacle[]; notes: string[] }
/** `enabled` names the rules that have a match, if the graph is small. */
export interface Matches { matches: Match[]; hasMore: boolean; why: Why | null; enabled: string[] }
export interface Expectation extends Range { text: string; report: string | null }
export interface Finding { holds: boolean | null; headline: string; text: string; pictures: string[]; traces: string[] }

interface Moment { setup: Setup; at: number }

/** Each request, with its arguments and its answer. */
export interface Requests {
  examples: [object, Example[]];
  formats: [object, string[]];
  forgetFiles: [object, null];
  addFile: [{ name: string }, null];
  isScript: [{ text: string }, boolean];
  highlight: [{ text: string }, Token[]];
  check: [{ text: string }, Problem[]];
  complete: [{ text: string; offset: number }, { from: number; suggestions: Suggestion[] }];
  hover: [{ text: string; offset: number }, (Range & { text: string }) | null];
  format: [{ text: string }, string];
  film: [{ setup: Setup }, Film];
  slide: [Moment, { views: View[]; note: string | null }];
  rule: [{ setup: Setup; rule: string }, string];
  matches: [Moment & { rule: string }, Matches];
  write: [Moment & { format: string }, { file?: Blob; warnings: string[] }];
  test: [{ setup: Setup }, Expectation[]];
  ask: [{ setup: Setup; question: Question }, Finding];
}

export type ToWorker = { module: WebAssembly.Module } | { request: object; payload?: Uint8Array };

/** `refused` is the library's report; after `crashed` the worker is of no more use. */
export type FromWorker = { progress: string } | { answer: unknown } | { refused: string } | { crashed: string };
