// Making and finding elements. Text always goes in as text, never as markup.

type Tags = HTMLElementTagNameMap;

export function make<Tag extends keyof Tags>(tag: Tag, properties: Partial<Tags[Tag]> = {}, ...children: (Node | string)[]): Tags[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function find<Tag extends keyof Tags>(tag: Tag, id: string): Tags[Tag] {
  const element = document.querySelector<Tags[Tag]>(`${tag}#${id}`);
  if (!element) throw new Error(`the page has no ${tag}#${id}`);
  return element;
}

/** A picture that the library drew. */
export function picture(svg: string): SVGSVGElement {
  const parsed = new DOMParser().parseFromString(svg, "image/svg+xml");
  return document.importNode(parsed.documentElement, true) as unknown as SVGSVGElement;
}

/** A picture that shrinks to fit, until it is clicked. */
export function drawing(svg: string): HTMLButtonElement {
  const frame = make("button", { className: "drawing", title: "Full size", ariaPressed: "false" }, picture(svg));
  frame.onclick = (): void => void (frame.ariaPressed = String(frame.ariaPressed === "false"));
  return frame;
}

/** One of the library's reports, whose lines and columns matter. */
export function report(text: string): HTMLPreElement {
  return make("pre", { className: "report", tabIndex: 0 }, text.trimEnd());
}

/** A sentence in which, as in the library's, backticks enclose code. */
export function prose(text: string): (HTMLElement | string)[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 0 ? part : make("code", {}, part)));
}

export function hint(text: string): HTMLParagraphElement {
  return make("p", { className: "hint" }, ...prose(text));
}

export function download(name: string, content: string | Blob): void {
  const address = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  make("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** `1 match`, `3 matches`. */
export function counted(count: number, one: string, many: string = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
