// The foot of the page: how far the reader has got, and how to take her work away or clear it.

class EcWork {
  constructor(checks) {
    this.checks = checks;
    this.summary = ecElement("p");
    this.status = ecElement("p", { role: "status" });
    this.orphans = ecElement("div");
    this.buttons = {
      download: ecButton("Download the notebook with my work", () => this.download()),
      checks: ecButton("Clear my answers", () => this.clear("checks")),
      edits: ecButton("Clear my edits", () => this.clear("edits")),
    };
    const actions = ecElement("p", {}, ...Object.values(this.buttons));
    this.element = ecElement("section", { className: "ec-work", "aria-label": "Your work", tabIndex: -1 }, this.summary, this.orphans, actions, this.status);
    document.querySelector(".bd-article").append(this.element);
    ecStore.onChange(() => this.refresh());
    // Every link to the notebook, the header's too, gives it with her work in it.
    document.addEventListener("click", (event) => {
      if (!this.hasWork || ecFromFile || event.target.closest("a")?.href !== new URL(ecFacts.notebook, ecSite).href) return;
      event.preventDefault();
      this.download();
    });
    this.refresh();
  }

  refresh() {
    const [edits, answers] = ["edits", "checks"].map((part) => Object.keys(ecStore.get(part)));
    const right = this.checks.filter((check) => check.isRight).length;
    const parts = [
      answers.length && `${right} of ${this.checks.length} checks right`,
      edits.length && `${edits.length} ${edits.length > 1 ? "cells" : "cell"} edited`,
    ].filter(Boolean);
    const kept = ecStore.problem() || "It is kept in this browser only.";
    const built = ecRuntime ? "" : "This copy of the book was built without Python, so its cells cannot be run here.";
    this.hasWork = parts.length > 0;
    this.summary.textContent = this.hasWork ? `Your work on this page: ${parts.join(", ")}. ${kept}` : built;
    ecShowControl(this.buttons.download, this.hasWork, this.element);
    ecShowControl(this.buttons.checks, answers.length, this.element);
    ecShowControl(this.buttons.edits, edits.length, this.element);
    const lost = this.lostEdits().map((code) => ecElement("pre", { tabIndex: 0 }, code));
    this.orphans.replaceChildren(...(lost.length ? ["The book has changed, and no cell here is left for this code of yours:", ...lost] : []));
    this.element.hidden = !this.summary.textContent && !this.status.textContent;
  }

  lostEdits() {
    const placed = new Set(ecCells.running.map((cell) => cell.key));
    return Object.entries(ecStore.get("edits")).flatMap(([key, { code }]) => (placed.has(key) ? [] : [String(code)]));
  }

  restoreAnswers() {
    for (const check of this.checks) check.restore(ecStore.get("checks")[check.label]);
  }

  clear(part) {
    const before = Object.entries(ecStore.get(part));
    const undo = ecButton("Undo", () => {
      this.element.focus();
      this.status.replaceChildren();
      for (const [key, value] of before) ecStore.set(part, key, value);
      if (part === "edits") ecCells.restore();
      else this.restoreAnswers();
      this.refresh();
    });
    this.status.replaceChildren("Cleared. ", undo);
    undo.focus();
    for (const [key] of before) ecStore.set(part, key);
    if (part === "edits") for (const cell of ecCells.running) cell.reset();
    else this.restoreAnswers();
  }

  async download() {
    try {
      if (ecFromFile) throw new Error(ecFromFile);
      const notebook = await ecFetchJson(new URL(`${ecFacts.notebook}?v=${ecFacts.stamp}`, ecSite));
      for (const cell of notebook.cells) this.fillIn(cell, cell.metadata.epiecon ?? {});
      const lost = this.lostEdits().map((source, k) => ({ cell_type: "code", id: `kept-${k}`, metadata: {}, source, outputs: [], execution_count: null }));
      notebook.cells.push(...lost);
      const href = URL.createObjectURL(new Blob([JSON.stringify(notebook, null, 1)], { type: "application/x-ipynb+json" }));
      ecElement("a", { href, download: ecFacts.notebook.split("/").pop() }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      this.status.textContent = `The notebook could not be fetched. ${error.message}`;
      this.status.scrollIntoView({ block: "nearest" });
    }
  }

  /** `id` says which of the page's cells or checks this cell of the notebook is. */
  fillIn(cell, { id }) {
    const [code, source] = [ecCodes.get(id), [cell.source].flat().join("")];
    const check = this.checks.find(({ element }) => element.id === id);
    if (code?.isEdited) {
      cell.source = check ? `${code.editor.code}\n\n\n${source.split("\n").pop()}` : code.editor.code;
      delete cell.metadata.jupyter;
    } else if (check && !check.code && check.element.dataset.state) {
      const written = {
        number: () => ecReadNumber(check.answer, check.spec.unit).value,
        choice: () => JSON.stringify(String.fromCharCode(97 + Number(check.answer))),
        formula: () => JSON.stringify(ecReadFormula(check.answer, check.spec.symbols).python),
      };
      cell.source = source.replace("...", written[check.spec.kind]);
    }
  }
}
