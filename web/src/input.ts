// Keys, the mouse, touch and the buttons, as requests to the stepper.

import { element, make } from "./elements";
import type { Frame, PointerAction, Request } from "./messages";
import { placeOf } from "./screen";

/** With Ctrl, the other letters are the browser's. */
const CONTROL_KEYS = ["p", "a", "e", "k", "u", "ArrowLeft", "ArrowRight"];
const NAMED_KEYS = /^(Arrow.*|Page.*|Home|End|Enter|Escape|Tab|Backspace|Delete|Insert)$/;
const ROWS_TO_A_NOTCH = 3;
const PIXELS_TO_A_NOTCH = 50;

const screen = element("screen", HTMLElement);
const keys = element("keys", HTMLTextAreaElement);
const buttons = element("buttons", HTMLElement);
const keyboard = element("keyboard", HTMLButtonElement);

let send: (request: Request) => void;
let isPlaying = false;
let buttonsShown = "";

export function focus() {
  keys.focus({ preventScroll: true });
}

export function listen(to: (request: Request) => void) {
  send = to;
  listenToKeys();
  listenToPointers();
}

export function follow(frame: Frame) {
  isPlaying = frame.isPlaying;
  if (buttonsShown === JSON.stringify(frame.buttons)) return;
  buttonsShown = JSON.stringify(frame.buttons);
  if (buttons.contains(document.activeElement)) focus();
  buttons.replaceChildren(...frame.buttons.map(button));
}

function button([key, label]: [string, string]) {
  const made = make("button", Object.assign(make("kbd", key), { ariaHidden: "true" }), label);
  made.onclick = ({ detail: clicks }) => {
    send({ kind: "key", key });
    if (clicks > 0) focus();
  };
  return made;
}

function listenToKeys() {
  keys.onkeydown = (event) => {
    const { key } = event;
    // AltGr comes as Ctrl and Alt together, and its characters arrive as text.
    if (event.isComposing || event.metaKey || event.altKey || (key === "Tab" && event.shiftKey)) return;
    if (event.ctrlKey ? !CONTROL_KEYS.includes(key) : !NAMED_KEYS.test(key)) return;
    event.preventDefault();
    send(event.ctrlKey ? { kind: "key", key, modifier: "control" } : { kind: "key", key });
  };
  // Only this way do a phone's keyboard, dead keys and input methods all give their characters.
  const takeText = () => {
    for (const key of keys.value) send({ kind: "key", key: key === "\n" ? "Enter" : key });
    keys.value = "";
  };
  keys.addEventListener("input", (event) => (event as InputEvent).isComposing || takeText());
  keys.addEventListener("compositionend", takeText);
  keys.onpaste = (event) => {
    event.preventDefault();
    send({ kind: "paste", text: event.clipboardData?.getData("text/plain") ?? "" });
  };
  keyboard.onclick = () => {
    const isWanted = keys.inputMode === "none";
    [keys.inputMode, keyboard.ariaPressed] = [isWanted ? "text" : "none", String(isWanted)];
    keys.blur();
    focus();
  };
}

function listenToPointers() {
  const point = (action: PointerAction, place: { column: number; row: number }) =>
    send({ kind: "pointer", action, ...place });
  /** A finger that may yet turn out to tap or to scroll. */
  let touch: { start: { column: number; row: number }; row: number; isTap: boolean } | undefined;
  let wheeled = 0;

  screen.onmousedown = (event) => event.preventDefault();
  screen.onpointerdown = (event) => {
    if (event.button !== 0) return;
    const start = placeOf(event);
    screen.setPointerCapture(event.pointerId);
    focus();
    touch = event.pointerType === "touch" && !isPlaying ? { start, row: start.row, isTap: true } : undefined;
    if (!touch) point("press", start);
  };
  screen.onpointermove = (event) => {
    const place = placeOf(event);
    if (!touch) {
      if (event.buttons === 1 || isPlaying) point(event.buttons === 1 ? "drag" : "move", place);
    } else if (Math.abs(place.row - touch.row) >= ROWS_TO_A_NOTCH) {
      point(place.row > touch.row ? "up" : "down", touch.start);
      touch = { start: touch.start, row: place.row, isTap: false };
    } else if (Math.abs(place.column - touch.start.column) >= 2) {
      point("drag", place);
      touch.isTap = false;
    }
  };
  screen.onpointerup = (event) => {
    if (touch?.isTap) point("press", touch.start);
    point("release", placeOf(event));
    touch = undefined;
  };
  screen.onpointercancel = () => {
    touch = undefined;
  };
  screen.onwheel = (event) => {
    if (event.ctrlKey) return;
    event.preventDefault();
    wheeled += event.deltaY;
    if (Math.abs(wheeled) < PIXELS_TO_A_NOTCH) return;
    point(wheeled < 0 ? "up" : "down", placeOf(event));
    wheeled = 0;
  };
}
