// Puts the page together.

import { setUpRunning, setUpScheme, setUpStopping, setUpTabs } from "./controls";
import { Desk } from "./desk";
import { setUpDividers } from "./dividers";
import { find } from "./dom";
import { Editor } from "./editor";
import { setUpExpects } from "./expects";
import { setUpGallery } from "./gallery";
import { Library } from "./library";
import { fetchModule } from "./module";
import { attempt } from "./notice";
import { setUpQuestions } from "./questions";
import { Rules } from "./rules";
import { Stage } from "./stage";
import { listFiles, setUpDownloads, setUpFiles, share } from "./transfer";
import { Workbench } from "./workbench";

async function start(): Promise<void> {
  const module = await fetchModule();
  // Two workers, so that the editor answers during a long run.
  const checker = new Library(module);
  const bench = new Workbench(new Library(module));
  const editor = new Editor(checker);
  const desk = new Desk(editor, bench, checker, await checker.ask("examples", {}));
  const stage = new Stage(bench);
  new Rules(bench, stage, (range) => editor.reveal(range));
  setUpExpects(bench, (range) => editor.reveal(range));
  setUpQuestions(bench, () => desk.program);
  setUpRunning(desk, bench, () => stage.fit());
  setUpStopping(bench);
  setUpGallery(desk);
  setUpFiles(desk, checker);
  setUpDownloads(desk, bench, await checker.ask("formats", {}), () => stage.svg);
  find("button", "format").onclick = (): void => attempt(editor.format());
  find("button", "share").onclick = (): void => attempt(share(desk));
  desk.onChange = (): void => {
    find("h2", "title").textContent = desk.title;
    find("span", "kept").hidden = desk.draft === null;
    document.title = `${desk.title} · psq playground`;
    listFiles(desk);
    stage.fit();
  };
  addEventListener("hashchange", () => attempt(desk.openAddress()));
  await desk.openAddress();
}

setUpScheme();
setUpTabs();
setUpDividers();
attempt(start());
