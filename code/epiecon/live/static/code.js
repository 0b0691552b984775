// Code that the reader can edit and run: a cell, or the function of a check.

const ecCodes = new Map();
const ecProgram = ecOnce(() => ecFetchJson(new URL(`pages/${ecFacts.name}.json?v=${ecFacts.stamp}`, ecFolder)));

class EcCode {
  /** `box` holds the `pre`. A subclass gives `save()` and `finish(reply)`, and places `outputs`. */
  constructor(id, box, { verb, label }) {
    this.id = id;
    this.editor = new EcEditor(box.querySelector("pre"), { label, onChange: () => this.edited(), onRun: () => this.run() });
    this.runButton = ecButton(verb, () => this.run(), { className: "ec-run", title: "Shift+Enter" });
    this.stopButton = ecButton("Stop", ecPython.stop, { hidden: true });
    this.resetButton = ecButton("Reset", () => this.reset(), { hidden: true });
    this.status = ecElement("div", { className: "ec-code-status", role: "status" });
    this.outputs = ecElement("div", { className: "ec-outputs" });
    const keys = ecElement("span", { className: "ec-keys" }, `Shift+Enter: ${verb.toLowerCase()} · Esc, Tab: leave`);
    box.classList.add("ec-code");
    box.append(ecElement("div", { className: "ec-tools" }, keys, this.runButton, this.stopButton, this.resetButton));
    box.after(this.status);
    ecCodes.set(id, this);
  }

  get isEdited() {
    return this.editor.code.trimEnd() !== this.editor.book;
  }

  edited() {
    this.save();
    this.refresh();
    if (ecFromFile || ecPython.session()) return;
    // Python starts while she types. Whatever goes wrong will be reported when she runs the code.
    const quietly = () => this.isRunning || this.say();
    const onProgress = (progress) => this.isRunning || this.showProgress(progress);
    ecPython.ask(this.request({ warm: true }), { onProgress }).then(quietly, quietly);
  }

  async request(extra) {
    const codes = new Map([...ecCodes].map(([id, { editor }]) => [id, editor.code]));
    const { cells, checks } = await ecProgram();
    const hers = cells.map((cell) => ({ ...cell, source: codes.get(cell.id) ?? cell.source }));
    return { cells: hers, target: this.id, check: checks[this.id], ...extra };
  }

  async run() {
    if (this.isRunning) return;
    this.isRunning = true;
    this.refresh();
    const codes = ecCells.codes();
    const heard = new Set();
    const onEvent = ({ cell, output }) => {
      const code = ecCodes.get(cell) ?? this;
      heard.add(code);
      if (output) ecOutputs.append(code.outputs, output);
      else code.begin(codes);
    };
    try {
      if (ecFromFile) throw new Error(ecFromFile);
      const onProgress = (progress) => this.showProgress(progress);
      const reply = await ecPython.ask(this.request({ show: ecCells.stale() }), { onEvent, onProgress });
      ecFacts.needs = reply.needs;
      for (const code of heard) code.editor.numberLines(code.id === reply.failed);
      const earlier = reply.failed !== this.id && ecCodes.get(reply.failed);
      if (earlier) this.say("This needs an earlier cell, which failed. ", ecButton("Go to it", () => earlier.reveal()));
      else this.finish(reply);
    } catch (error) {
      this.say(error instanceof EcStopped ? "Stopped." : error.message);
    }
    this.isRunning = false;
    this.refresh();
  }

  begin() {
    ecOutputs.clear(this.outputs);
  }

  reset() {
    if (this.isRunning) ecPython.stop();
    this.editor.set(this.editor.book);
    this.editor.numberLines(false);
    ecOutputs.clear(this.outputs);
    this.say();
    this.save();
    this.refresh();
  }

  reveal() {
    this.runButton.closest(".toggle-hidden")?.querySelector(".toggle-button").click();
    this.runButton.closest("details")?.setAttribute("open", "");
    this.runButton.scrollIntoView({ block: "center" });
    this.runButton.focus({ preventScroll: true });
  }

  refresh(canReset = this.isEdited) {
    this.runButton.setAttribute("aria-disabled", Boolean(this.isRunning));
    ecShowControl(this.stopButton, this.isRunning, this.runButton);
    ecShowControl(this.resetButton, canReset, this.runButton);
  }

  say(...content) {
    this.bar = undefined;
    this.status.replaceChildren(...content);
  }

  showProgress(progress) {
    if (!progress) return this.say(this.isRunning ? "Running…" : "");
    if (progress.starting) return this.say("Starting Python…");
    if (!this.bar) {
      const bar = ecElement("progress", { max: progress.total, "aria-label": "Download" });
      this.say(`Downloading Python, ${(progress.total / 1e6).toFixed(1)} MB, once `, bar);
      this.bar = bar;
    }
    this.bar.value = progress.loaded;
  }
}
