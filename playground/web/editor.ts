// CodeMirror, with all that it knows of the language coming from the library.

import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import type { Diagnostic } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import type { Extension, Text } from "@codemirror/state";
import { Decoration, EditorView, drawSelection, highlightActiveLineGutter, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import type { DecorationSet, Tooltip } from "@codemirror/view";
import { find, make, prose } from "./dom";
import type { Library } from "./library";
import { attempt, messageOf } from "./notice";
import type { Fix, Problem, Range } from "./protocol";

/** Errors wait for a pause in the typing; colours do not. */
const CHECK_MILLISECONDS = 300;
const MOST_LISTED = 20;

const recolour = StateEffect.define<DecorationSet>();
const colours = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, change) => change.effects.find((effect) => effect.is(recolour))?.value ?? old.map(change.changes),
  provide: (field) => EditorView.decorations.from(field),
});

export class Editor {
  /** The user changed the text. */
  onEdit: () => void = () => undefined;
  /** The text as it stands has been checked. */
  onChecked: (isSound: boolean) => void = () => undefined;
  private readonly view = new EditorView({ parent: find("div", "editor") });
  private readonly list = find("ul", "problems");
  private timer: number | undefined;
  private isColouring = false;

  constructor(private readonly library: Library) {}

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts on another script, with no history. */
  open(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions() }));
    this.view.scrollDOM.scrollTo(0, 0);
    this.list.replaceChildren();
    void this.colour();
    this.checkIn(0);
  }

  /** Checks again, since the files that the script names have changed. */
  recheck(): void {
    this.checkIn(0);
  }

  reveal({ from, to }: Range): void {
    const [anchor, head] = [to, from].map((offset) => Math.min(offset, this.view.state.doc.length));
    this.view.dispatch({ selection: { anchor: anchor ?? 0, head }, scrollIntoView: true });
    this.view.focus();
  }

  async format(): Promise<void> {
    const { doc } = this.view.state;
    const [old, text] = [this.text, await this.library.ask("format", { text: this.text })];
    if (!this.has(doc) || text === old) return;
    const line = doc.lineAt(this.view.state.selection.main.head).number;
    const changes = this.view.state.changes({ from: 0, to: doc.length, insert: text });
    const formatted = changes.apply(doc);
    this.view.dispatch({ changes, selection: { anchor: formatted.line(Math.min(line, formatted.lines)).from } });
  }

  private has(doc: Text): boolean {
    return this.view.state.doc === doc;
  }

  private extensions(): Extension[] {
    const format = (): boolean => (attempt(this.format()), true);
    return [
      colours,
      lintGutter(),
      lineNumbers(),
      highlightActiveLineGutter(),
      history(),
      drawSelection(),
      closeBrackets(),
      highlightSelectionMatches({ minSelectionLength: 2 }),
      autocompletion({ override: [(context): Promise<CompletionResult | null> => this.complete(context)], icons: false, selectOnOpen: false }),
      hoverTooltip((_, offset) => this.hover(offset), { hoverTime: 500, hideOnChange: true }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Script" }),
      // A prime may end a name, so it opens nothing.
      EditorState.languageData.of(() => [{ commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } }]),
      // Tab is otherwise left alone, so that the keyboard can leave the editor; Mod-Enter is the page's.
      keymap.of([{ key: "Shift-Alt-f", run: format }, { key: "Tab", run: acceptCompletion }, { key: "Mod-Enter", run: (): boolean => true }]),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...searchKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        this.onEdit();
        void this.colour();
        this.checkIn(CHECK_MILLISECONDS);
      }),
    ];
  }

  private async colour(): Promise<void> {
    if (this.isColouring) return;
    this.isColouring = true;
    const { doc } = this.view.state;
    const tokens = await this.library.ask("highlight", { text: this.text }).catch(() => []);
    this.isColouring = false;
    if (!this.has(doc)) return this.colour();
    const marks = tokens.map(({ from, to, kind }) => Decoration.mark({ class: `token-${kind}` }).range(from, to));
    this.view.dispatch({ effects: recolour.of(Decoration.set(marks)) });
  }

  private checkIn(milliseconds: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.check(), milliseconds);
  }

  private async check(): Promise<void> {
    const { doc } = this.view.state;
    const asProblem = (error: unknown): Problem[] => [{ from: 0, to: 0, isWarning: false, message: messageOf(error), advice: [], fixes: [] }];
    const problems = await this.library.ask("check", { text: this.text }).catch(asProblem);
    if (!this.has(doc)) return;
    this.view.dispatch(setDiagnostics(this.view.state, problems.map((problem) => this.diagnostic(problem, doc))));
    this.list.replaceChildren(...problems.slice(0, MOST_LISTED).map((problem) => this.entry(problem, doc)));
    this.onChecked(problems.every((problem) => problem.isWarning));
  }

  private diagnostic({ from, to, isWarning, message, advice, fixes }: Problem, doc: Text): Diagnostic {
    const actions = fixes.map((fix) => ({ name: fix.title, apply: (): void => this.apply(fix, doc) }));
    return { from, to, severity: isWarning ? "warning" : "error", message: [message, ...advice].join("\n"), actions };
  }

  private entry(problem: Problem, doc: Text): HTMLLIElement {
    const place = make("button", { className: "link", onclick: () => this.reveal(problem) }, `Line ${doc.lineAt(problem.from).number}`);
    const fixes = problem.fixes.map((fix) => make("button", { className: "fix", onclick: () => this.apply(fix, doc) }, ...prose(fix.title)));
    const advice = problem.advice.map((line) => make("small", {}, ...prose(line)));
    return make("li", { className: problem.isWarning ? "warning" : "error" }, place, make("div", {}, ...prose(problem.message), ...advice, ...fixes));
  }

  /** A fix holds only for the text that it was made for. */
  private apply(fix: Fix, doc: Text): void {
    if (this.has(doc)) this.view.dispatch({ changes: fix.edits });
    this.view.focus();
  }

  private async hover(offset: number): Promise<Tooltip | null> {
    const found = await this.library.ask("hover", { text: this.text, offset }).catch(() => null);
    return found && { pos: found.from, end: found.to, create: () => ({ dom: make("div", { className: "meaning" }, ...prose(found.text)) }) };
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[@?\p{L}_][\p{L}\p{N}_]*/u)) return null;
    const found = await this.library.ask("complete", { text: context.state.doc.toString(), offset: context.pos }).catch(() => null);
    return found && { from: found.from, options: found.suggestions.map(({ label, detail, info }) => ({ label, detail, info: info ?? undefined })) };
  }
}
