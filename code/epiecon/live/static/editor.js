// Makes a block of code editable. It takes keys at once, and becomes CodeMirror when that has loaded.

const ecCodeMirrorLoaded = ecOnce(() => ecLoadScript(new URL("codemirror.min.js", ecFolder).href));

class EcEditor {
  constructor(pre, { label, onChange, onRun }) {
    this.code = this.book = pre.textContent.trimEnd();
    this.attributes = { "aria-label": label, "aria-keyshortcuts": "Shift+Enter", spellcheck: "false", autocapitalize: "off", tabindex: "0" };
    Object.assign(this, { pre, onChange, painted: pre.cloneNode(true) });
    const plain = { role: "textbox", "aria-multiline": "true", contenteditable: "plaintext-only" };
    for (const [name, value] of Object.entries({ ...this.attributes, ...plain })) pre.setAttribute(name, value);
    // The theme takes each block that does not scroll out of the Tab order.
    new MutationObserver(() => pre.tabIndex < 0 && (pre.tabIndex = 0)).observe(pre, { attributeFilter: ["tabindex"] });
    pre.addEventListener("focus", () => this.upgrade());
    pre.addEventListener("input", () => this.changed(pre.innerText.replace(/\n$/, "")));

    const box = pre.parentElement;
    const run = (event) => {
      if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      event.stopPropagation();
      onRun();
    };
    box.addEventListener("keydown", run, { capture: true });
    // The theme would take "/" for its search, and the arrows to turn the page.
    box.addEventListener("keydown", (event) => event.stopPropagation());
  }

  changed(code) {
    if (code === this.code) return;
    this.code = code;
    // The copy button reads the hidden original.
    if (this.view) this.pre.textContent = code;
    this.onChange();
  }

  /** Replaces the code without calling `onChange`. In CodeMirror, Ctrl+Z takes this back too. */
  set(code) {
    this.code = code;
    this.pre.replaceChildren(...(code === this.book ? this.painted.cloneNode(true).childNodes : [code]));
    this.view?.set(code);
  }

  async numberLines(wanted) {
    if (wanted) await this.upgrade();
    this.view?.numberLines(wanted);
  }

  async upgrade() {
    // Offline, the plain editor still works.
    const isLoaded = await ecCodeMirrorLoaded().catch(() => false);
    // Swapping in the middle of a drag would lose the selection.
    if (this.pre.matches(":active")) await new Promise((done) => addEventListener("pointerup", () => setTimeout(done), { once: true }));
    if (!isLoaded || this.view) return;
    const { pre, code, attributes } = this;
    const hasFocus = document.activeElement === pre;
    const selection = hasFocus ? this.selection() : undefined;
    this.view = window.ecCodeMirror({ parent: pre.parentElement, code, selection, attributes, onChange: (text) => this.changed(text) });
    if (hasFocus) this.view.focus();
    pre.removeAttribute("role");
    pre.removeAttribute("contenteditable");
    pre.hidden = true;
  }

  selection() {
    const { anchorNode, anchorOffset, focusNode, focusOffset } = getSelection();
    const place = (node, offset) => {
      if (!this.pre.contains(node)) return 0;
      const range = new Range();
      range.setStart(this.pre, 0);
      range.setEnd(node, offset);
      return Math.min(range.toString().length, this.code.length);
    };
    return { anchor: place(anchorNode, anchorOffset), head: place(focusNode, focusOffset) };
  }
}
