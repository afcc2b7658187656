// What comes in and goes out: dropped files, downloads and links.

import type { Desk } from "./desk";
import { download, find, make } from "./dom";
import type { Library } from "./library";
import { fitInLink, toFragment } from "./link";
import { attempt, tell } from "./notice";
import type { LoadedFile } from "./protocol";
import type { Workbench } from "./workbench";

/** A larger `.psq` file is taken for a graph without a look. */
const MOST_SCRIPT_BYTES = 1_000_000;

export function setUpFiles(desk: Desk, checker: Library): void {
  const isNamed = ({ name }: LoadedFile): boolean => desk.shared.text.includes(`"${name}"`);

  /** A script opens as a new draft, unless the open one names it. A graph becomes the host, with the same exception. */
  async function receive(dropped: File[]): Promise<void> {
    const loaded = await Promise.all(dropped.map(async (file) => ({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) })));
    for (const file of loaded.filter((one) => one.name.endsWith(".psq") && one.bytes.length <= MOST_SCRIPT_BYTES && !isNamed(one))) {
      const text = new TextDecoder().decode(file.bytes);
      if (!(await checker.ask("isScript", { text }))) continue;
      desk.openNew(file.name.replace(/\.psq$/, ""), text);
      loaded.splice(loaded.indexOf(file), 1);
      break;
    }
    if (loaded.length === 0) return;
    const others = desk.files.filter((old) => loaded.every(({ name }) => name !== old.name));
    desk.setFiles([...others, ...loaded], loaded.findLast((file) => !isNamed(file))?.name ?? null);
  }

  const picker = find("input", "file");
  find("button", "open").onclick = (): void => picker.click();
  picker.onchange = (): void => {
    attempt(receive([...(picker.files ?? [])]));
    picker.value = "";
  };

  // In the capturing phase, or the editor would paste the file in.
  const onFiles = (type: "dragover" | "dragleave" | "drop", act: (event: DragEvent) => void = () => undefined): void =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      act(event);
    }, true);
  onFiles("dragover");
  onFiles("dragleave");
  onFiles("drop", (event) => attempt(receive([...(event.dataTransfer?.files ?? [])])));
}

export function listFiles(desk: Desk): void {
  const chip = (file: LoadedFile): HTMLElement => {
    const remove = (): void => desk.setFiles(desk.files.filter((other) => other !== file), null);
    return make("li", {}, file.name, make("button", { className: "quiet", ariaLabel: `Remove ${file.name}`, onclick: remove }, "×"));
  };
  find("ul", "files").replaceChildren(...desk.files.map(chip));
}

export function setUpDownloads(desk: Desk, bench: Workbench, formats: string[], svg: () => string | undefined): void {
  const menu = find("div", "downloads");
  const item = (label: string, save: () => void): HTMLButtonElement => make("button", { onclick: () => (menu.hidePopover(), save()) }, label);

  async function saveGraph(format: string): Promise<void> {
    const { file, warnings } = await bench.library.ask("write", { setup: bench.setup, at: bench.at, format });
    download(`result.${format}`, file ?? "");
    if (warnings.length > 0) tell(warnings.join("\n"));
  }

  menu.replaceChildren(
    item("The script", () => download(`${desk.title}.psq`, desk.shared.text)),
    item("The picture, as SVG", () => download("result.svg", svg() ?? "")),
    ...formats.map((format) => item(`The graph, as .${format}`, () => attempt(saveGraph(format)))),
  );
  bench.on("film", () => {
    for (const button of menu.querySelectorAll<HTMLButtonElement>("button + button")) button.disabled = bench.film === null;
  });
}

export async function share(desk: Desk): Promise<void> {
  const link = new URL(await toFragment(desk.shared), location.href).href;
  const field = find("input", "link");
  const isCopied = await Promise.resolve().then(() => navigator.clipboard.writeText(link)).then(() => true, () => false);
  const files = fitInLink(desk.files) ? "" : " The files are too large to go with it.";
  find("p", "link-note").textContent = `${isCopied ? "Copied. " : ""}The link holds the whole script; nothing is uploaded.${files}`;
  field.value = link;
  find("div", "sharing").showPopover();
  field.select();
}
