// The one place where the page says that something happened or went wrong.

import { find, prose, report } from "./dom";
import { Stopped } from "./library";

const notice = find("div", "notice");
const body = find("div", "notice-text");
find("button", "notice-close").onclick = dismiss;

export function tell(text: string, kind: "news" | "trouble" = "news"): void {
  body.replaceChildren(...(text.trimEnd().includes("\n") ? [report(text)] : prose(text)));
  notice.className = kind;
  notice.hidden = false;
}

export function dismiss(): void {
  notice.hidden = true;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Lets work go on in the background, and reports it if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!(error instanceof Stopped)) tell(messageOf(error), "trouble");
  });
}
