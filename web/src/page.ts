// The page: which program is open, and what each control and each reply of the worker does to that.

import { Editor } from "./editor";
import { element, make } from "./elements";
import { compile, Engine } from "./engine";
import * as files from "./files";
import * as input from "./input";
import type { Example, FileText, Program, ProgramFile, Reply, Request } from "./messages";
import * as screen from "./screen";
import * as shelf from "./shelf";

const NEW_FILE = { name: "program.rkt", text: "#lang htdp/bsl\n\n" };
/** How many milliseconds after the last key the stepper takes the new text. */
const PAUSE = 700;

const button = (id: string) => element(id, HTMLButtonElement);
const library = element("library", HTMLSelectElement);
const fileList = element("files", HTMLSelectElement);
const languages = element("languages", HTMLSelectElement);
const chooser = element("chooser", HTMLInputElement);
const programPane = element("program", HTMLElement);
const address = element("address", HTMLTextAreaElement);
const sideBySide = matchMedia("(width >= 60rem)");
const editor = new Editor({ change, run });

let engine: Engine;
let examples: Example[] | undefined;
let program: Program = { files: [NEW_FILE] };
/** One for each of the program's files. Data that is not text has none. */
let texts: (FileText | null)[] = [];
/** Its place on the shelf. An example or a link has none until it is edited. */
let id: string | undefined;
let unsent: { file: ProgramFile; timer: number } | undefined;

function complain(message: string) {
  element("problem", HTMLElement).hidden = message === "";
  element("problem-text", HTMLElement).textContent = message;
}

function showProgram(isShown: boolean) {
  programPane.hidden = !isShown;
  button("toggle").ariaExpanded = String(isShown);
}

function showSteps() {
  if (!sideBySide.matches) showProgram(false);
  input.focus();
}

function start(...requests: Request[]) {
  clearTimeout(unsent?.timer);
  unsent = undefined;
  complain("");
  screen.clear();
  engine.restart();
  for (const request of [{ kind: "screen", ...screen.measure() } as const, ...requests]) engine.send(request);
}

/** The address loses its link, which no longer tells of what is open. */
function remember(kept: string | undefined) {
  id = kept;
  history.replaceState({ id }, "", location.pathname + location.search);
}

function open(wanted: Program, kept?: string) {
  program = {
    seed: String(crypto.getRandomValues(new Uint32Array(1))[0]),
    ...wanted,
    files: [...wanted.files],
  };
  remember(kept);
  start({ kind: "open", program });
}

function keep() {
  const isNew = id === undefined;
  const kept = id ?? crypto.getRandomValues(new Uint32Array(2)).join("-");
  if (!shelf.keep(kept, program)) {
    complain(
      "This browser will not keep your text for next time. Download it, or forget some older programs.",
    );
  }
  if (!isNew) return;
  remember(kept);
  fillLibrary();
}

function openWhatTheAddressSays() {
  // A fragment with no field in it is a place in some page, and not a link.
  const isLink = location.hash.includes("=");
  showProgram(sideBySide.matches && !isLink);
  if (isLink) {
    id = undefined;
    return start({ kind: "follow", fragment: location.hash.slice(1) });
  }
  const kept = shelf.list();
  const last = kept.find((one) => one.id === history.state?.id) ?? kept[0];
  // A first visit gets an example, once the worker has listed them.
  if (last) open(last.program, last.id);
  else if (examples?.[0]) open(examples[0].program);
  else start();
}

async function openFiles(chosen: File[]) {
  if (chosen.length === 0) return;
  try {
    const read = await Promise.all(chosen.map(files.read));
    const [own, ...others] = program.files;
    if (own && read.every((file) => program.files.some((old) => files.mentions(old, file)))) {
      const rest = others.filter((old) => read.every((file) => file.name !== old.name));
      open({ ...program, files: [own, ...read.filter((file) => file.name !== own.name), ...rest] }, id);
    } else {
      const wanted = files.programFirst(read);
      const same = shelf.list().find((kept) => JSON.stringify(kept.program.files) === JSON.stringify(wanted));
      open(same?.program ?? { files: wanted }, same?.id);
    }
    keep();
    showSteps();
  } catch (error) {
    complain(error instanceof Error ? error.message : String(error));
  }
}

function change(text: string) {
  const index = Math.max(fileList.selectedIndex, 0);
  const file = { name: program.files[index]?.name || NEW_FILE.name, text };
  [program.files[index], texts[index]] = [file, { text, isInEditorFormat: false }];
  keep();
  clearTimeout(unsent?.timer);
  unsent = { file, timer: window.setTimeout(sendText, PAUSE) };
}

/** The stepper reloads, and keeps its place. */
function sendText() {
  if (unsent) engine.send({ kind: "save", file: unsent.file });
  unsent = undefined;
}

/** Steps the file that is in the editor, from its start. */
function run() {
  const shown = program.files.splice(fileList.selectedIndex, 1);
  const language = languages.value || null;
  open({ files: [...shown, ...program.files], language }, id);
  if (id) keep();
  showSteps();
}

function showFile(index: number) {
  sendText();
  fileList.selectedIndex = index;
  const shown = program.files[index]?.name ? texts[index] : { text: "", isInEditorFormat: false };
  editor.show(shown?.text ?? "", shown?.isInEditorFormat ?? true);
  // What is typed belongs under the `#lang` line.
  if (shown?.text === NEW_FILE.text) editor.focus(Infinity);
  element("remark", HTMLElement).textContent = !shown
    ? "This file is not text."
    : shown.isInEditorFormat
      ? "This file is in DrRacket's own format. Edit it there, and open it here again."
      : "";
}

function fillLibrary() {
  const group = (label: string, options: HTMLOptionElement[]) =>
    Object.assign(make("optgroup", ...options), { label, hidden: options.length === 0 });
  const when = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
  const kept = shelf
    .list()
    .map((one) => new Option(`${one.program.files[0]?.name}, ${when.format(one.changed)}`, one.id));
  library.replaceChildren(
    new Option("Examples…", ""),
    new Option("A new program", "new"),
    group("Yours", kept),
    group(
      "Examples",
      examples?.map(({ name, description }) => new Option(`${name}: ${description}`, name)) ?? [],
    ),
  );
  button("forget").hidden = id === undefined;
}

function take(reply: Reply) {
  switch (reply.kind) {
    case "ready":
      if (examples) return;
      examples = reply.examples;
      languages.append(
        new Option("Automatic", ""),
        ...reply.languages.map((one) => new Option(one.title, one.id)),
      );
      fillLibrary();
      if (!id && !location.hash.includes("=")) openWhatTheAddressSays();
      return;
    case "opened": {
      const isSameText =
        fileList.value === reply.program.files[0]?.name &&
        texts[fileList.selectedIndex]?.text === reply.texts[0]?.text;
      ({ program, texts } = reply);
      document.title = `${program.files[0]?.name || "An expression"} · substep`;
      fileList.replaceChildren(...program.files.map(({ name }) => new Option(name, name)));
      fileList.hidden = program.files.length < 2;
      languages.value = program.language ?? "";
      // The cursor and the undo history outlast a run.
      if (!isSameText) showFile(0);
      return fillLibrary();
    }
    case "frame":
      screen.show(reply);
      input.follow(reply);
      if (reply.words.length > 0 && !editor.hasFocus) screen.say(reply.words);
      return;
    case "picture":
    case "no-picture":
      return screen.keepPicture(reply);
    case "download":
      return files.download(reply.name, reply.bytes);
    case "link":
      address.value = reply.address;
      element("share-remarks", HTMLElement).textContent = reply.remarks.join(" ");
      element("share", HTMLDialogElement).showModal();
      return address.select();
    case "edit": {
      const index = program.files.findIndex(({ name }) => `/${reply.name}`.endsWith(`/${name}`));
      showProgram(true);
      if (index !== fileList.selectedIndex) showFile(Math.max(index, 0));
      return editor.focus(reply.line);
    }
    case "example":
      return open(examples?.find((one) => one.program.files[0]?.name === reply.file)?.program ?? program);
    case "leave":
      return button("toggle").focus();
    case "problem":
      return complain(reply.message);
  }
}

function listen() {
  input.listen((request) => {
    sendText();
    engine.send(request);
  });
  screen.whenChanged(() => engine.send({ kind: "screen", ...screen.measure() }));
  window.onhashchange = openWhatTheAddressSays;
  button("toggle").onclick = () => showProgram(programPane.hidden === true);
  button("dismiss").onclick = () => complain("");
  button("run").onclick = languages.onchange = run;
  button("open").onclick = () => chooser.click();
  button("link").onclick = () => {
    sendText();
    engine.send({ kind: "link" });
  };
  button("copy").onclick = async () => {
    address.select();
    const isCopied = await navigator.clipboard?.writeText(address.value).then(
      () => true,
      () => false,
    );
    element("share-remarks", HTMLElement).textContent = isCopied
      ? "Copied."
      : "It is selected. Copy it yourself.";
  };
  button("save").onclick = () => {
    const file = program.files[fileList.selectedIndex];
    if (file) files.download(file.name, files.bytesOf(file));
  };
  button("forget").onclick = () => {
    if (!id || !confirm(`Remove ${program.files[0]?.name} from this browser?`)) return;
    shelf.forget(id);
    openWhatTheAddressSays();
  };
  fileList.onchange = () => showFile(fileList.selectedIndex);
  library.onchange = () => {
    const kept = shelf.list().find((one) => one.id === library.value);
    const wanted = (kept ?? examples?.find(({ name }) => name === library.value))?.program;
    open(wanted ?? { files: [NEW_FILE] }, kept?.id);
    if (wanted) return showSteps();
    showProgram(true);
    editor.focus();
  };
  chooser.onchange = () => {
    openFiles([...(chooser.files ?? [])]);
    chooser.value = "";
  };
  window.ondragover = (event) => event.preventDefault();
  // Before the editor sees it, which would put the file's bytes into the text.
  addEventListener(
    "drop",
    (event) => {
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      event.stopPropagation();
      openFiles([...event.dataTransfer.files]);
    },
    { capture: true },
  );
}

try {
  engine = new Engine(await compile(), take);
  listen();
  openWhatTheAddressSays();
  // A frame must not take the keys from the page that holds it.
  if (window === parent) input.focus();
} catch (error) {
  complain(`substep cannot start here (${error}). It needs a recent browser, and a web server to serve it.`);
}
