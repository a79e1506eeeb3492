// The student's programs, kept in her browser. Each has a key of its own, so that neither a link nor another
// tab writes over one. Every version that was ever stored must keep opening.

import type { Program } from "./messages";

const VERSION = 1;
const PREFIX = "substep.program.";

export interface Kept {
  id: string;
  /** Milliseconds since 1970. */
  changed: number;
  program: Program;
}

function read(key: string): Kept[] {
  try {
    const { version, changed, program } = JSON.parse(localStorage.getItem(key) ?? "");
    const isSound = version === VERSION && typeof program.files[0].name === "string";
    return isSound ? [{ id: key.slice(PREFIX.length), changed, program }] : [];
  } catch {
    return [];
  }
}

/** The newest is first. What cannot be read is left as it is. */
export function list(): Kept[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap(read).sort((a, b) => b.changed - a.changed);
  } catch {
    // A frame may be denied storage.
    return [];
  }
}

/** Says whether the browser took it. */
export function keep(id: string, program: Program): boolean {
  try {
    localStorage.setItem(PREFIX + id, JSON.stringify({ version: VERSION, changed: Date.now(), program }));
    return true;
  } catch {
    return false;
  }
}

export function forget(id: string) {
  localStorage.removeItem(PREFIX + id);
}
