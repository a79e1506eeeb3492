// Runs substep's WebAssembly off the page's thread, so that no step, however long, freezes the tab.
// The first message is the compiled module, and the rest are requests.

import type { Cause, Request } from "./messages";

interface Substep {
  memory: WebAssembly.Memory;
  substep_start(): void;
  substep_take(length: number): void;
  substep_advance(): number;
}

class MissingFont extends Error {}

let substep: Substep;
let incoming = new Uint8Array();
let timer: ReturnType<typeof setTimeout> | undefined;
let isAdvanceQueued = false;
let hasStopped = false;

// Addresses come as signed numbers.
const bytesAt = (address: number, length: number) =>
  new Uint8Array(substep.memory.buffer, address >>> 0, length);
const textAt = (address: number, length: number) => new TextDecoder().decode(bytesAt(address, length));

const imports = {
  now: () => performance.timeOrigin + performance.now(),
  post(json: number, jsonLength: number, address: number, length: number) {
    const reply = JSON.parse(textAt(json, jsonLength));
    const bytes = bytesAt(address, length).slice().buffer;
    hasStopped ||= reply.kind === "stopped";
    postMessage({ ...reply, bytes }, { transfer: [bytes] });
  },
  // A step cannot wait for a promise, and a worker may block.
  fetch_font(name: number, length: number) {
    const path = `fonts/${textAt(name, length)}`;
    const request = new XMLHttpRequest();
    request.open("GET", path, false);
    request.responseType = "arraybuffer";
    try {
      request.send();
    } catch {
      throw new MissingFont(path);
    }
    incoming = new Uint8Array(request.response);
    // Some servers answer with a page of their own, and call that success.
    if (request.status !== 200 || incoming[0] !== 0) throw new MissingFont(path);
    return incoming.length;
  },
  copy_incoming: (address: number) => bytesAt(address, incoming.length).set(incoming),
};

function causeOf(error: unknown): Cause {
  if (error instanceof MissingFont) return "font";
  if (/call stack|recursion|out of bounds/.test(String(error))) return "stack";
  // A panic has told of itself before it traps, so this is an allocation that failed.
  return /unreachable|memory/i.test(String(error)) ? "memory" : "fault";
}

/** After a trap Rust's data may be in any state, so nothing more is run. */
function guarded(work: () => void) {
  try {
    if (!hasStopped) work();
  } catch (error) {
    const detail = error instanceof Error ? error.message : String(error);
    if (!hasStopped) postMessage({ kind: "stopped", cause: causeOf(error), detail });
    hasStopped = true;
  }
}

// A timer of no length is made to wait some milliseconds, and a message is not.
const soon = new MessageChannel();
soon.port1.onmessage = () =>
  guarded(() => {
    isAdvanceQueued = false;
    const wait = substep.substep_advance();
    if (wait === 0) advanceSoon();
    else if (wait > 0) timer = setTimeout(advanceSoon, wait);
  });

function advanceSoon() {
  clearTimeout(timer);
  if (!isAdvanceQueued) soon.port2.postMessage(null);
  isAdvanceQueued = true;
}

self.onmessage = ({ data }: MessageEvent<WebAssembly.Module | Request>) =>
  guarded(() => {
    if (data instanceof WebAssembly.Module) {
      substep = new WebAssembly.Instance(data, { worker: imports }).exports as unknown as Substep;
      return substep.substep_start();
    }
    // JSON can hold half of a surrogate pair, and UTF-8 cannot.
    const whole = (_: string, value: unknown) =>
      typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
    incoming = new TextEncoder().encode(JSON.stringify(data, whole));
    substep.substep_take(incoming.length);
    advanceSoon();
  });
