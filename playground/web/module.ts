// Fetches the library. It comes as xz, which is over a quarter smaller than gzip and needs nothing of the host.

import { XzReadableStream } from "xz-decompress";

export async function fetchModule(): Promise<WebAssembly.Module> {
  const response = await fetch(new URL("psq.wasm.xz", import.meta.url));
  if (!response.ok || !response.body) throw new Error(`psq.wasm.xz could not be loaded: ${response.status}`);
  const unpacked = new XzReadableStream(response.body);
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}
