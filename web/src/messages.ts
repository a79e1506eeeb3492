// What the page and the worker say to each other. The other side is src/host/web.

export type ProgramFile = { name: string; text: string } | { name: string; base64: string };

/** As a link holds it. The page passes on the options that it does not know. */
export interface Program {
  /** The first is the one that is stepped. */
  files: ProgramFile[];
  language?: string | null;
  seed?: string;
}

export interface Example {
  name: string;
  description: string;
  program: Program;
}

/** A file as the editor shows it. */
export interface FileText {
  text: string;
  isInEditorFormat: boolean;
}

export interface Geometry {
  columns: number;
  rows: number;
  cellWidth: number;
  cellHeight: number;
  density: number;
  isDark: boolean;
}

export type PointerAction = "press" | "drag" | "release" | "move" | "up" | "down";

export type Request =
  | { kind: "site"; address: string }
  | ({ kind: "screen" } & Geometry)
  | { kind: "open"; program: Program }
  | { kind: "follow"; fragment: string }
  | { kind: "save"; file: ProgramFile }
  | { kind: "link" }
  | { kind: "key"; key: string; modifier?: "control" }
  | { kind: "paste"; text: string }
  | { kind: "pointer"; action: PointerAction; column: number; row: number };

export type Run = [text: string, width: number, ink: string, paper: string, classes: string];

export interface Frame {
  kind: "frame";
  rows: Run[][];
  paper: string;
  cursor: [column: number, row: number] | null;
  pictures: { cells: [column: number, row: number, width: number, height: number]; size: [number, number] }[];
  /** What a screen reader should say, if anything has changed. */
  words: string[];
  buttons: [key: string, label: string][];
  isPlaying: boolean;
}

export type PictureReply =
  | { kind: "picture"; index: number; width: number; height: number; bytes: ArrayBuffer }
  | { kind: "no-picture"; index: number; reason: string };

export type Cause = "stack" | "memory" | "font" | "fault";

export type Reply =
  | { kind: "ready"; examples: Example[]; languages: { id: string; title: string }[] }
  | { kind: "opened"; program: Program; texts: (FileText | null)[] }
  | Frame
  | PictureReply
  | { kind: "download"; name: string; bytes: ArrayBuffer }
  | { kind: "link"; address: string; remarks: string[] }
  | { kind: "edit"; name: string; line: number }
  | { kind: "example"; file: string }
  | { kind: "leave" }
  | { kind: "problem"; message: string }
  | { kind: "stopped"; cause: Cause; detail: string };
