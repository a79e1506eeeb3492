// The program's text, in CodeMirror.

import { defaultKeymap, history, historyKeymap, indentSelection } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { scheme } from "@codemirror/legacy-modes/mode/scheme";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { element } from "./elements";

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "var(--faint)", fontStyle: "italic" },
  { tag: [tags.string, tags.number, tags.atom], color: "var(--literal)" },
]);

const theme = EditorView.theme({
  "&": { position: "absolute !important", inset: 0 },
  ".cm-scroller": { fontFamily: "var(--code)" },
  ".cm-content": { caretColor: "var(--ink)" },
  ".cm-gutters": { color: "var(--faint)", background: "var(--chrome)", border: 0 },
  "&.cm-focused .cm-matchingBracket": { background: "var(--match)" },
});

export class Editor {
  private readonly view = new EditorView({ parent: element("editor", HTMLElement) });

  constructor(private readonly on: { change(text: string): void; run(): void }) {}

  show(text: string, isReadOnly: boolean) {
    const run = () => {
      this.on.run();
      return true;
    };
    const extensions = [
      StreamLanguage.define(scheme),
      syntaxHighlighting(colours),
      bracketMatching(),
      lineNumbers(),
      history(),
      theme,
      // Tab indents, as in DrRacket. Shift+Tab leaves the editor, and so does Esc and then Tab.
      keymap.of([
        { key: "Mod-Enter", run },
        { key: "Tab", run: indentSelection },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorState.readOnly.of(isReadOnly),
      EditorView.contentAttributes.of({ "aria-label": "The program's text", tabindex: "0" }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && this.on.change(state.doc.toString()),
      ),
    ];
    this.view.setState(EditorState.create({ doc: text, extensions }));
  }

  get hasFocus() {
    return this.view.hasFocus;
  }

  /** With no line, the cursor stays where it was. */
  focus(line?: number) {
    const { doc } = this.view.state;
    if (line) {
      const anchor = doc.line(Math.min(line, doc.lines)).from;
      this.view.dispatch({
        selection: { anchor },
        effects: EditorView.scrollIntoView(anchor, { y: "center" }),
      });
    }
    this.view.focus();
  }
}
