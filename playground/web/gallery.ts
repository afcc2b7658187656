// The menu of examples and drafts.

import type { Desk } from "./desk";
import { find, make, prose } from "./dom";
import { allDrafts, deleteDraft } from "./drafts";
import type { Draft } from "./drafts";
import { attempt } from "./notice";
import type { Example } from "./protocol";

const NEW_SCRIPT = `graph g { a: hub -> b;  c -> a }

rule split {
  lhs  { n: hub }
  keep { n.1-: _;  n.2+: _ }
  rhs  { n.1: in -> n.2: out }
}
`;

export function setUpGallery(desk: Desk): void {
  const gallery = find("div", "gallery");
  const close = (): void => gallery.hidePopover();

  function exampleCard({ name, title }: Example): HTMLAnchorElement {
    const href = `#example=${name}`;
    return make("a", { className: "card", href, onclick: close }, make("strong", {}, name), make("span", {}, ...prose(title)));
  }

  function draftCard(draft: Draft): HTMLElement {
    const when = new Date(draft.edited).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const open = (): void => {
      close();
      attempt(desk.openDraft(draft));
    };
    const remove = (): void => {
      if (confirm(`Delete the draft ${draft.title}, edited ${when}?`)) attempt(deleteDraft(draft.id).finally(listDrafts));
    };
    const card = make("button", { className: "card", onclick: open }, make("strong", {}, draft.title), make("span", {}, when));
    return make("div", { className: "draft" }, card, make("button", { className: "quiet", ariaLabel: `Delete ${draft.title}`, onclick: remove }, "×"));
  }

  function listDrafts(): void {
    const start = (): void => {
      close();
      desk.openNew("untitled", NEW_SCRIPT);
    };
    const fresh = make("button", { className: "card", onclick: start }, make("strong", {}, "New script"), make("span", {}, "A graph and a rule to start from."));
    find("div", "drafts").replaceChildren(fresh, ...allDrafts().map(draftCard));
  }

  find("div", "examples").replaceChildren(...desk.examples.map(exampleCard));
  gallery.addEventListener("beforetoggle", listDrafts);
}
