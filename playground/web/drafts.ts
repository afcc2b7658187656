// What the browser keeps: each script that the user has edited is a draft, and no draft replaces another.
// Text is in localStorage, which is written at once; files, which can be large, are in IndexedDB.

import type { Action, LoadedFile } from "./protocol";

/** Where the user was with a script. */
export interface Progress {
  program: string;
  seed: string;
  formula: string;
  host: string | null;
  actions: Action[];
  /** The slide on show; null for the last. */
  at: number | null;
}

export interface Draft {
  id: string;
  title: string;
  text: string;
  /** When it was last edited, in milliseconds. */
  edited: number;
}

/** What this tab shows, for when it is reloaded. */
export interface Tab {
  fragment: string;
  draft: string | null;
  progress: Progress;
}

const PREFIX = "psq.draft.";
const TAB = "psq.tab";

/** A browser may refuse all storage. */
function read<Value>(storage: () => Storage, key: string): Value | null {
  try {
    return JSON.parse(storage().getItem(key) ?? "null") as Value | null;
  } catch {
    return null;
  }
}

export function readDraft(id: string): Draft | null {
  return read<Draft>(() => localStorage, PREFIX + id);
}

/** The latest first. */
export function allDrafts(): Draft[] {
  try {
    const ids = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
    return ids.flatMap((id) => readDraft(id) ?? []).sort((a, b) => b.edited - a.edited);
  } catch {
    return [];
  }
}

/** Saves the next version of a draft. If another tab has changed it meanwhile, this becomes a new one. */
export function saveDraft(old: Draft | null, title: string, text: string): Draft {
  const isOurs = old !== null && readDraft(old.id)?.text === old.text;
  const id = isOurs ? old.id : crypto.getRandomValues(new Uint32Array(2)).join("-");
  const draft = { id, title, text, edited: Date.now() };
  localStorage.setItem(PREFIX + id, JSON.stringify(draft));
  return draft;
}

export async function deleteDraft(id: string): Promise<void> {
  localStorage.removeItem(PREFIX + id);
  await withFiles("readwrite", (store) => store.delete(id));
}

export function readTab(): Tab | null {
  return read<Tab>(() => sessionStorage, TAB);
}

export function saveTab(tab: Tab): void {
  try {
    sessionStorage.setItem(TAB, JSON.stringify(tab));
  } catch {
    // Only the position is lost; a draft that cannot be saved is reported.
  }
}

export async function readFiles(id: string): Promise<LoadedFile[]> {
  return ((await withFiles("readonly", (store) => store.get(id)).catch(() => null)) as LoadedFile[] | null | undefined) ?? [];
}

export async function saveFiles(id: string, files: LoadedFile[]): Promise<void> {
  await withFiles("readwrite", (store) => store.put(files, id));
}

function withFiles(mode: IDBTransactionMode, use: (store: IDBObjectStore) => IDBRequest): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("psq", 1);
    const fail = (): void => reject(new Error("The browser would not store the files, so a reload will lose them."));
    opening.onupgradeneeded = (): void => void opening.result.createObjectStore("files");
    opening.onerror = fail;
    opening.onsuccess = (): void => {
      const transaction = opening.result.transaction("files", mode);
      const request = use(transaction.objectStore("files"));
      transaction.oncomplete = (): void => resolve(request.result);
      transaction.onabort = fail;
      opening.result.close();
    };
  });
}
