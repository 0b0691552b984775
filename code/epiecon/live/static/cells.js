// The page's cells: their outputs, whether those are out of date, and the reader's stored edits.

/** What a cell shows is stale if its code, or the code that it needs, is not what made it. */
class EcShown {
  constructor(id, element) {
    Object.assign(this, { id, element, note: ecElement("p", { className: "ec-stale-note" }) });
  }

  isStale(codes, books) {
    const then = this.madeFrom ?? books;
    return [this.id, ...ecFacts.needs[this.id]].some((id) => codes[id] !== then[id]);
  }

  mark(codes, books) {
    const isStale = this.isStale(codes, books);
    const output = this.element.querySelector(".cell_output");
    this.element.classList.toggle("ec-stale", isStale);
    if (!isStale || !(output?.textContent.trim() || output?.querySelector("[data-tex], .math"))) return this.note.remove();
    const isHers = codes[this.id] !== (this.madeFrom ?? books)[this.id];
    this.note.textContent = `Out of date: ${isHers ? "the code" : "a cell above"} has changed.`;
    output.prepend(this.note);
  }
}

class EcCell extends EcCode {
  constructor(id, element, place) {
    super(id, element.querySelector(".cell_input"), { verb: "Run", label: `Code of cell ${place + 1}` });
    Object.assign(this, { element, place, shown: new EcShown(id, element) });
    this.outputs.setAttribute("aria-live", "polite");
  }

  /** Puts the live outputs where the book's were, above any caption. */
  begin(codes) {
    super.begin();
    this.shown.madeFrom = codes;
    if (this.bookOutputs) return;
    this.shown.note.remove();
    const area = this.element.querySelector(".cell_output") ?? this.element.appendChild(ecElement("div", { className: "cell_output" }));
    const home = area.querySelector("figure") ?? area;
    this.bookOutputs = [...home.children].filter((child) => child.localName !== "figcaption");
    for (const child of this.bookOutputs) child.remove();
    home.prepend(this.outputs);
  }

  finish({ failed }) {
    const stale = ecCells.stale();
    if (ecFacts.needs[this.id].some((id) => ecFacts.blocked[id] && stale.includes(id))) {
      this.say("This uses the book's values from a cell that cannot run here, which your edits do not reach.");
    } else {
      this.say(failed || this.outputs.children.length ? "" : "Done.");
    }
  }

  reset() {
    if (this.bookOutputs) this.outputs.replaceWith(...this.bookOutputs);
    this.bookOutputs = this.shown.madeFrom = undefined;
    this.dismiss();
    super.reset();
  }

  refresh() {
    super.refresh(this.isEdited || Boolean(this.bookOutputs));
    ecCells.markStale();
  }

  save() {
    this.key ??= `${Date.now().toString(36)}-${this.place}`;
    const book = this.formerBook ?? this.editor.book;
    ecStore.set("edits", this.key, this.isEdited && { book, code: this.editor.code, place: this.place });
  }

  /** Takes up a stored edit, and says so if it was made to another version of the cell. */
  adopt(key, { book, code }) {
    this.key = key;
    this.editor.set(code);
    if (book !== this.editor.book) {
      this.formerBook = book;
      const keep = () => {
        this.runButton.focus();
        this.dismiss();
        this.save();
      };
      const theirs = ecElement("details", {}, ecElement("summary", {}, "The new version"), ecElement("pre", { tabIndex: 0 }, this.editor.book));
      const text = "The book has changed this cell since you edited it. This is your version, and Reset gives the new one. ";
      this.notice = ecElement("div", { className: "ec-changed" }, text, ecButton("Keep mine", keep), theirs);
      this.status.before(this.notice);
    }
    this.refresh();
  }

  dismiss() {
    this.notice?.remove();
    this.formerBook = undefined;
  }
}

const ecCells = (() => {
  const [running, shown] = [[], []];
  const codes = (version = "code") => Object.fromEntries(running.map(({ id, editor }) => [id, editor[version].trimEnd()]));

  function explain(id, element) {
    const link = ecElement("a", { href: new URL(ecFacts.notebook, ecSite), download: "" }, "run it in the notebook");
    const box = element.querySelector(".cell_input");
    box.classList.add("ec-code");
    box.append(ecElement("div", { className: "ec-tools" }, ecElement("span", { className: "ec-blocked" }, `This ${ecFacts.blocked[id]}: `, link)));
    return new EcShown(id, element);
  }

  function start() {
    for (const element of document.querySelectorAll(".cell:has(.cell_input)")) {
      const id = element.className.match(/tag_(cell-\d+)/)?.[1];
      if (!(id in ecFacts.needs)) continue;
      if (!ecFacts.blocked[id]) running.push(new EcCell(id, element, running.length));
      shown.push(ecFacts.blocked[id] ? explain(id, element) : running.at(-1).shown);
    }
  }

  /** The share of words that two pieces of code have in common. */
  function likeness(first, second) {
    const [ours, theirs] = [first, second].map((code) => new Set(code.match(/[\p{L}\d_]+/gu)));
    const shared = [...ours].filter((word) => theirs.has(word)).length;
    return first === second ? 2 : shared / (ours.size + theirs.size - shared || 1);
  }

  /** Gives each stored edit to the cell most like the one that it was made to, if any is much like it. */
  function restore() {
    const pairs = Object.entries(ecStore.get("edits")).flatMap(([key, edit]) =>
      running.map((cell) => {
        const distance = Math.abs(cell.place - edit.place);
        const alike = likeness(String(edit.book), cell.editor.book);
        return { key, edit, cell, score: alike + (distance ? -distance / 1e4 : 0.1) };
      }),
    );
    const taken = new Set();
    for (const { key, edit, cell, score } of pairs.sort((a, b) => b.score - a.score)) {
      if (score < 0.45 || taken.has(key) || taken.has(cell)) continue;
      taken.add(key).add(cell);
      cell.adopt(key, { book: String(edit.book), code: String(edit.code) });
    }
  }

  function markStale() {
    const versions = [codes(), codes("book")];
    for (const one of shown) one.mark(...versions);
  }

  function stale() {
    const versions = [codes(), codes("book")];
    return shown.filter((one) => one.isStale(...versions)).map(({ id }) => id);
  }

  return { running, start, restore, codes, stale, markStale };
})();
