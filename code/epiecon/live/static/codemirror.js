// The editor. `npm run bundle` joins this with CodeMirror into codemirror.min.js, which is committed.
import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, HighlightStyle, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Compartment } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

// Pygments' classes, so that the code keeps the colors that it had before it became an editor.
const colors = HighlightStyle.define([
  { tag: tags.keyword, class: "k" },
  { tag: [tags.bool, tags.null], class: "kc" },
  { tag: tags.string, class: "s2" },
  { tag: tags.number, class: "mi" },
  { tag: tags.comment, class: "c1" },
  { tag: tags.operator, class: "o" },
  { tag: tags.derefOperator, class: "o" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "nf" },
]);

window.ecCodeMirror = ({ parent, code, selection, attributes, onChange }) => {
  // Tab leaves the editor, except where it can only mean indentation. Escape gives it back.
  let isTyping = false;
  const indent = (change) => (view) => {
    const { doc, selection } = view.state;
    const { from, to, empty } = selection.main;
    const line = doc.lineAt(from);
    const inMargin = empty && !line.text.slice(0, from - line.from).trim();
    return isTyping && (inMargin || to > line.to) && change(view);
  };
  const gutter = new Compartment();
  const view = new EditorView({
    parent,
    doc: code,
    selection,
    extensions: [
      pythonLanguage,
      syntaxHighlighting(colors),
      indentUnit.of("    "),
      indentOnInput(),
      bracketMatching(),
      history(),
      gutter.of([]),
      keymap.of([{ key: "Tab", run: indent(indentMore), shift: indent(indentLess) }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of(attributes),
      EditorView.domEventObservers({
        pointerdown: () => (isTyping = true),
        blur: () => (isTyping = false),
        keydown: ({ key }) => key === "Escape" && (isTyping = false),
      }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        isTyping = view.hasFocus;
        onChange(view.state.doc.toString());
      }),
    ],
  });
  return {
    focus: () => view.focus(),
    set: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } }),
    numberLines: (wanted) => view.dispatch({ effects: gutter.reconfigure(wanted ? lineNumbers() : []) }),
  };
};
