// The page's handle on a worker. A worker holds nothing that cannot be made again, so to stop it is to end it.

import type { FromWorker, LoadedFile, Requests, ToWorker } from "./protocol";

/** The work was given up on purpose. */
export class Stopped extends Error {}

interface Waiting {
  name: keyof Requests;
  resolve(answer: unknown): void;
  reject(error: Error): void;
}

export class Library {
  onProgress: (text: string) => void = () => undefined;
  onBusy: (isBusy: boolean) => void = () => undefined;
  private worker: Worker | null = null;
  private waiting: Waiting[] = [];
  private files: LoadedFile[] = [];

  constructor(private readonly module: WebAssembly.Module) {}

  get isBusy(): boolean {
    return this.waiting.length > 0;
  }

  /** Files on their way do not count: a new worker would only be sent them again. */
  get isWorking(): boolean {
    return this.waiting.some(({ name }) => name !== "forgetFiles" && name !== "addFile");
  }

  ask<Name extends keyof Requests>(name: Name, details: Requests[Name][0], payload?: Uint8Array): Promise<Requests[Name][1]> {
    const worker = this.worker ?? this.start();
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ name, resolve, reject }) === 1) this.onBusy(true);
      worker.postMessage({ request: { request: name, ...details }, payload } satisfies ToWorker);
    });
  }

  /** The files that scripts can name and run on. */
  setFiles(files: LoadedFile[]): void {
    this.files = files;
    if (this.worker) this.sendFiles();
  }

  stop(reason: Error = new Stopped()): void {
    this.worker?.terminate();
    this.worker = null;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
    this.onBusy(false);
  }

  private start(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>): void => {
      if (worker === this.worker) this.hear(data);
    };
    worker.onerror = (): void => this.stop(new Error("The browser could not start psq's worker."));
    worker.postMessage({ module: this.module } satisfies ToWorker);
    this.worker = worker;
    this.sendFiles();
    return worker;
  }

  private sendFiles(): void {
    const sent = [this.ask("forgetFiles", {}), ...this.files.map(({ name, bytes }) => this.ask("addFile", { name }, bytes))];
    // Whatever fails these fails the next request too, which is the one to report it.
    void Promise.allSettled(sent);
  }

  private hear(message: FromWorker): void {
    if ("progress" in message) return this.onProgress(message.progress);
    if ("crashed" in message) return this.stop(new Error(message.crashed));
    const waiting = this.waiting.shift();
    if ("answer" in message) waiting?.resolve(message.answer);
    else waiting?.reject(new Error(message.refused));
    if (!this.isBusy) this.onBusy(false);
  }
}
