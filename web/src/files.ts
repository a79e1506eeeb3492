// Files on their way into the page and out of it.

import { make } from "./elements";
import type { ProgramFile } from "./messages";

const MOST_BYTES = 16 << 20;

/** The bytes go as they were saved, since substep knows their encodings and formats. */
export async function read(file: File): Promise<ProgramFile> {
  const { name } = file;
  if (file.size > MOST_BYTES)
    throw new Error(`${name} is larger than 16 MiB, which is the most that the page opens.`);
  const bytes = await file.arrayBuffer().catch(() => {
    throw new Error(`${name} cannot be read. If it is a folder, open the files in it.`);
  });
  try {
    return { name, text: new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes) };
  } catch {
    return {
      name,
      base64: btoa(Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join("")),
    };
  }
}

/** Whether `file` has the name of `other` in it, as it does if it requires, loads or reads that. */
export function mentions(file: ProgramFile, other: ProgramFile) {
  const text = "text" in file ? file.text : atob(file.base64);
  return file.name !== other.name && [`"${other.name}`, `/${other.name}`].some((name) => text.includes(name));
}

/** First comes the likeliest program: one that is named as one, and that no other file mentions. */
export function programFirst(files: ProgramFile[]) {
  const doubt = (file: ProgramFile) =>
    (/\.(rkt|scm|ss)$/i.test(file.name) ? 0 : 2) + Number(files.some((other) => mentions(other, file)));
  return [...files].sort((a, b) => doubt(a) - doubt(b));
}

export function bytesOf(file: ProgramFile): BlobPart {
  return "text" in file ? file.text : Uint8Array.from(atob(file.base64), (byte) => byte.charCodeAt(0));
}

export function download(name: string, bytes: BlobPart) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  Object.assign(make("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
