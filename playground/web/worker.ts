// Runs the library away from the page. Requests are answered one by one, in order.

import type { FromWorker, ToWorker } from "./protocol";

/** What src/exports.rs exports. */
interface Exports {
  memory: WebAssembly.Memory;
  reserve(length: number): number;
  serve(start: number): void;
}

const PROGRESS_MILLISECONDS = 100;

let library: Exports;
let lastProgress = 0;
/** The pieces of the file that goes with the next reply. */
const pieces: Blob[] = [];

function send(message: FromWorker): void {
  postMessage(message);
}

function bytesAt(address: number, length: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(library.memory.buffer, address >>> 0, length >>> 0);
}

function textAt(address: number, length: number): string {
  return new TextDecoder().decode(bytesAt(address, length));
}

const page = {
  attach(address: number, length: number): void {
    pieces.push(new Blob([bytesAt(address, length)]));
  },
  reply(address: number, length: number): void {
    const reply = JSON.parse(textAt(address, length)) as FromWorker;
    const file = pieces.splice(0);
    send(file.length > 0 && "answer" in reply ? { answer: { ...(reply.answer as object), file: new Blob(file) } } : reply);
  },
  progress(address: number, length: number): void {
    if (performance.now() - lastProgress < PROGRESS_MILLISECONDS) return;
    lastProgress = performance.now();
    send({ progress: textAt(address, length) });
  },
};

function serve(request: object, payload: Uint8Array = new Uint8Array()): void {
  const json = new TextEncoder().encode(JSON.stringify(request, wellFormed));
  const length = payload.length + json.length;
  const input = bytesAt(library.reserve(length), length);
  input.set(payload);
  input.set(json, payload.length);
  library.serve(payload.length);
}

/** Half a surrogate pair is no text to Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.toWellFormed() : value;
}

function cause(error: unknown): string {
  if (/stack|recursion|out of bounds/i.test(String(error))) {
    return "This is nested too deeply for the browser's stack. The psq command can go deeper.";
  }
  return "psq had to give up, most likely for lack of memory. The psq command can use more.";
}

let started: Promise<void>;

onmessage = async ({ data }: MessageEvent<ToWorker>): Promise<void> => {
  if ("module" in data) {
    started = WebAssembly.instantiate(data.module, { page }).then((instance) => {
      library = instance.exports as unknown as Exports;
    });
    return;
  }
  try {
    await started;
    serve(data.request, data.payload);
  } catch (error) {
    console.warn(error);
    send({ crashed: cause(error) });
  }
};
