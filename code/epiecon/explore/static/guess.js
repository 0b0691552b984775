// Asks for a guess before a chart shows its answer, and then keeps the guess beside the truth.
// The question and its answer are those of explore/guesses.py.

class EcPick {
  missing = "Choose an answer first, or skip.";

  constructor(question) {
    this.question = question;
    this.clear();
  }

  clear() {
    this.value = null;
  }

  get complete() {
    return this.value !== null;
  }

  accepts = (value) => Number.isInteger(value) && value in this.question.options;

  verdict() {
    const { options, truth } = this.question;
    return this.value === truth ? "You were right." : `You chose “${options[this.value]}”. The answer is “${options[truth]}”.`;
  }
}

class EcGuess {
  static VERSION = 1;

  /** `veiled` is the scene to show while `asking`. A guess is kept under `key`, if there is one. */
  constructor(chart, veiled, changed, key) {
    const { question } = veiled;
    const Pen = { sketch: EcSketch, marker: EcMarker, pick: EcPick }[question.kind];
    Object.assign(this, { chart, veiled, question, changed, key, state: "asking" });
    this.pen = new Pen(question, veiled.panels[question.panel]);

    const holder = document.createElement("div");
    holder.innerHTML = `<div class="ec-ask"><form class="ec-options" role="radiogroup" aria-label="Your guess"></form>
      <p><span role="status" tabindex="-1"></span> <button type="button">Guess again</button></p></div>
      <div class="ec-commit"><button type="button">Show the answer</button> <button type="button">Skip</button>
      <span role="alert"></span></div>`;
    [this.top, this.bar] = holder.children;
    this.options = this.top.firstChild;
    [this.message, this.again] = this.top.lastChild.children;
    const [commit, skip] = this.bar.children;
    chart.element.before(this.top);
    if (question.options) this.top.append(this.bar);
    else chart.element.after(this.bar);

    commit.addEventListener("click", () => this.commit());
    skip.addEventListener("click", () => this.enter("skipped"));
    this.again.addEventListener("click", () => this.enter("asking"));
    this.options.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      this.commit();
    });
    this.options.addEventListener("input", (event) => {
      event.stopPropagation();
      this.pen.value = Number(event.target.value);
    });
    // A chart that is hidden, or not yet in the page, has no panel to draw on until it is fitted.
    chart.fitted = () => chart.scene && this.layPad();
    this.recall();
  }

  get asking() {
    return this.state === "asking";
  }

  commit() {
    if (this.pen.complete) this.enter("committed");
    else this.bar.lastChild.textContent = this.pen.missing;
  }

  enter(state) {
    this.state = state;
    if (state !== "committed") this.pen.clear();
    this.remember();
    this.changed();
    const next = this.asking ? (this.pad ?? this.options.querySelector("input")) : this.message;
    next.focus({ preventScroll: true });
  }

  /** Shows the chart's `scene`, or the veil in its place. A guess fades once its settings are left. */
  show(scene, pinned, atDefaults) {
    const { chart, question, pen, asking, state } = this;
    const told = { asking: pen.hint ?? "", committed: state === "committed" && pen.verdict(), skipped: "" };
    ecDom.patch(this.message, told[state]);
    ecDom.patch(this.again, state === "skipped" ? "Make a guess" : "Guess again");
    ecDom.patch(this.bar.lastChild);
    [this.again.hidden, this.bar.hidden] = [asking, !asking];
    chart.element.classList.toggle("ec-moved-on", !atDefaults);
    chart.element.parentElement.classList.toggle("ec-asking", asking);
    if (question.options) this.listOptions();
    else this.overlay();
    chart.show(asking ? this.veiled : scene, pinned);
    this.layPad();
  }

  layPad() {
    const { chart, question, pen, asking } = this;
    if (question.options || asking === Boolean(this.pad) || !chart.panels.length) return;
    const panel = chart.panels[question.panel];
    const moved = () => {
      this.overlay();
      chart.paintPanels();
    };
    this.pad?.remove();
    this.pad = asking ? ecPad(panel, pen, { moved, commit: () => this.commit() }) : undefined;
    panel.plot.tabIndex = asking ? -1 : 0;
    chart.turnTo(question.panel);
  }

  overlay() {
    const { pen, question } = this;
    const shapes = pen.shapes(this.asking).map((shape) => ({ color: "pink", ...shape }));
    this.chart.guess = this.state === "skipped" ? undefined : { ...pen.axes, shapes, number: question.panel };
  }

  listOptions() {
    const { node, patch } = ecDom;
    const { question, pen, asking } = this;
    const option = (text, k) => {
      const input = node("input", { type: "radio", name: "guess", value: k, disabled: asking ? undefined : "" });
      const right = !asking && k === question.truth;
      return node("label", { class: right ? "ec-right" : "" }, input, node("span", {}, text, right && " ✓"));
    };
    patch(this.options, question.options.map(option));
    this.options.querySelectorAll("input").forEach((input, k) => (input.checked = k === pen.value));
  }

  // Storage may be switched off or full, or hold another version's record. The guess is then asked anew.
  remember() {
    const record = { version: EcGuess.VERSION, question: this.question.id, state: this.state, value: this.pen.value };
    try {
      if (this.key) localStorage.setItem(this.key, JSON.stringify(record));
    } catch {
      return;
    }
  }

  recall() {
    try {
      const { version, question, state, value } = JSON.parse(localStorage.getItem(this.key));
      if (version !== EcGuess.VERSION || question !== this.question.id) return;
      if (state === "skipped") this.state = state;
      if (state !== "committed" || !this.pen.accepts(value)) return;
      [this.state, this.pen.value] = [state, value];
    } catch {
      return;
    }
  }
}
