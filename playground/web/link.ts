// Links. The fragment is `example=NAME`, or `script=PACKED` with any `program`, `on` and `file=PACKED:NAME`.
// PACKED is deflated, then base64url. Links are shared and kept, so this format only ever grows.

import type { LoadedFile } from "./protocol";

export interface Shared {
  text: string;
  files: LoadedFile[];
  program: string;
  host: string | null;
}

/** Files go into a link only while they are this small together. */
const MOST_FILE_BYTES = 100_000;
const MOST_UNPACKED_BYTES = 20_000_000;

async function through(bytes: Uint8Array, filter: CompressionStream | DecompressionStream): Promise<Uint8Array> {
  const reader = new Blob([bytes.slice()]).stream().pipeThrough<Uint8Array<ArrayBuffer>>(filter).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MOST_UNPACKED_BYTES; ) {
    const { value } = await reader.read();
    if (!value) return new Uint8Array(await new Blob(chunks).arrayBuffer());
    chunks.push(value);
    size += value.length;
  }
  throw new Error("This is too large for a link.");
}

async function pack(bytes: Uint8Array): Promise<string> {
  const packed = await through(bytes, new CompressionStream("deflate"));
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function unpack(text: string): Promise<Uint8Array> {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  return through(bytes, new DecompressionStream("deflate"));
}

export function fitInLink(files: LoadedFile[]): boolean {
  return files.reduce((size, { bytes }) => size + bytes.length, 0) <= MOST_FILE_BYTES;
}

export async function toFragment({ text, files, program, host }: Shared): Promise<string> {
  const fields = new URLSearchParams({ script: await pack(new TextEncoder().encode(text)) });
  if (program !== "main") fields.set("program", program);
  if (host !== null) fields.set("on", host);
  for (const { name, bytes } of fitInLink(files) ? files : []) fields.append("file", `${await pack(bytes)}:${name}`);
  return `#${fields.toString()}`;
}

export function exampleIn(fragment: string): string | null {
  return new URLSearchParams(fragment.slice(1)).get("example");
}

/** Null if the fragment holds no script; it throws if that is damaged. */
export async function fromFragment(fragment: string): Promise<Shared | null> {
  const fields = new URLSearchParams(fragment.slice(1));
  const script = fields.get("script");
  if (script === null) return null;
  const file = async (field: string): Promise<LoadedFile> => {
    const colon = field.indexOf(":");
    return { name: field.slice(colon + 1), bytes: await unpack(field.slice(0, colon)) };
  };
  return {
    text: new TextDecoder().decode(await unpack(script)),
    files: await Promise.all(fields.getAll("file").map(file)),
    program: fields.get("program") ?? "main",
    host: fields.get("on"),
  };
}
