// Draws the cells and pictures that the worker sends, and has a screen reader say its words.

import { element, make } from "./elements";
import type { Frame, Geometry, PictureReply, Run } from "./messages";

/** In pixels, when the browser's text has its usual size of 16. */
const CELL_WIDTH = { usual: 9, narrow: 8 };
const FEWEST_USUAL_COLUMNS = 80;
/** The lines of a box join up at this spacing. */
const LINE_SPACING = 1.17;

const screen = element("screen", HTMLElement);
const cells = element("cells", HTMLElement);
const keys = element("keys", HTMLTextAreaElement);
const words = element("words", HTMLElement);
const darkness = matchMedia("(prefers-color-scheme: dark)");

let cell = { width: 9, height: 18 };
let pictures: HTMLElement[] = [];
let rows: { drawn: string; element: HTMLElement }[] = [];
let waiting: Frame | undefined;

/** Fits the text to the room that there is. A cell is a whole number of pixels, so that pictures fit cells. */
export function measure(): Geometry {
  const room = cells.offsetParent ? cells.getBoundingClientRect() : document.body.getBoundingClientRect();
  const zoom = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  const isNarrow = room.width < FEWEST_USUAL_COLUMNS * CELL_WIDTH.usual * zoom;
  const width = Math.round(zoom * (isNarrow ? CELL_WIDTH.narrow : CELL_WIDTH.usual));
  const ruler = make("canvas").getContext("2d");
  if (ruler) ruler.font = `100px ${getComputedStyle(screen).fontFamily}`;
  const size = (100 * width) / (ruler?.measureText("0").width ?? 60);
  cell = { width, height: Math.round(size * LINE_SPACING) };
  Object.assign(cells.style, { fontSize: `${size}px`, lineHeight: `${cell.height}px` });
  rows = [];
  return {
    columns: Math.floor(room.width / cell.width),
    rows: Math.floor(room.height / cell.height),
    cellWidth: cell.width,
    cellHeight: cell.height,
    density: devicePixelRatio,
    isDark: darkness.matches,
  };
}

export function whenChanged(tell: () => void) {
  new ResizeObserver(tell).observe(screen);
  darkness.onchange = tell;
}

/** In cells, with fractions. */
export function placeOf({ clientX, clientY }: MouseEvent) {
  const { left, top } = cells.getBoundingClientRect();
  return { column: (clientX - left) / cell.width, row: (clientY - top) / cell.height };
}

export function clear() {
  [pictures, rows, waiting] = [[], [], undefined];
  cells.replaceChildren();
}

export function keepPicture(reply: PictureReply) {
  if (reply.kind === "no-picture") {
    pictures[reply.index] = make("p", reply.reason);
    return;
  }
  const { width, height, bytes } = reply;
  const canvas = Object.assign(make("canvas"), { width, height });
  if (width > 0 && height > 0) {
    canvas.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(bytes), width, height), 0, 0);
  }
  pictures[reply.index] = canvas;
}

export function say(lines: string[]) {
  words.replaceChildren(...lines.map((line) => make("p", line)));
}

/** Only the newest frame is drawn, when the display is ready for one. */
export function show(frame: Frame) {
  waiting = frame;
  requestAnimationFrame(() => {
    if (waiting) draw(waiting);
    waiting = undefined;
  });
}

function span([text, width, color, background, className]: Run) {
  const made = Object.assign(make("span", text), { className });
  Object.assign(made.style, { width: `${width * cell.width}px`, color, background });
  return made;
}

function draw(frame: Frame) {
  rows = frame.rows.map((runs, index) => {
    const [drawn, old] = [JSON.stringify(runs), rows[index]];
    if (old?.drawn === drawn) return old;
    const row = make("div", ...runs.map(span));
    row.style.height = `${cell.height}px`;
    return { drawn, element: row };
  });
  const shown = frame.pictures.flatMap(({ cells: [column, row], size: [width, height] }, index) => {
    const box = { left: column * cell.width, top: row * cell.height, width, height };
    for (const [side, pixels] of Object.entries(box)) pictures[index]?.style.setProperty(side, `${pixels}px`);
    return pictures[index] ?? [];
  });
  cells.replaceChildren(...rows.map((row) => row.element), ...shown);
  screen.style.background = frame.paper;
  const [column, row] = frame.cursor ?? [0, 0];
  keys.classList.toggle("cursor", frame.cursor !== null);
  Object.assign(keys.style, {
    left: `${column * cell.width}px`,
    top: `${row * cell.height}px`,
    height: `${cell.height}px`,
  });
}
