// The page's handle on the worker.

import type { Cause, Reply, Request } from "./messages";

const STOPS: Record<Cause, (detail: string) => string> = {
  stack: () => "This program is nested too deeply for a browser. The substep command can go deeper.",
  memory: () => "This program needs more memory than the browser gives a page.",
  font: (path) => `The font for this program's text, ${path}, could not be fetched. Are you online?`,
  fault: (detail) => `substep has stopped, through a fault of its own: ${detail}.`,
};

export async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch("substep.wasm.gz");
  if (!response.ok) throw new Error(`substep.wasm.gz gave status ${response.status}`);
  const file = await response.blob();
  // Some servers have the browser unpack it.
  const isPacked = new Uint8Array(await file.slice(0, 1).arrayBuffer())[0] !== 0;
  const stream = isPacked ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  return WebAssembly.compileStreaming(
    new Response(stream, { headers: { "Content-Type": "application/wasm" } }),
  );
}

export class Engine {
  private worker: Worker | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly take: (reply: Reply) => void,
  ) {}

  /** A new worker is free at once, whatever the old one was doing, and gives all of its memory back. */
  restart() {
    this.worker?.terminate();
    const worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (worker !== this.worker) return;
      if (data.kind !== "stopped") return this.take(data);
      this.take({ kind: "problem", message: `${STOPS[data.cause](data.detail)} Your text is unharmed.` });
    };
    worker.onerror = () => this.take({ kind: "problem", message: "worker.js could not be started." });
    worker.postMessage(this.module);
    this.worker = worker;
    this.send({ kind: "site", address: location.href });
  }

  send(request: Request) {
    this.worker?.postMessage(request);
  }
}
