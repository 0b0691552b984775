// Checked answers. book/answers.py computed each one's outcomes, and live/judge.py describes them.

/** Each gives a verdict: `right`, or a `hint` or something to `say`; `unread` if it is no answer yet. */
const ecJudges = {
  choice: (spec, answer) => spec.outcomes[answer] ?? { unread: true, say: "Choose an answer first." },

  number(spec, answer) {
    const { value, ...doubt } = ecReadNumber(answer, spec.unit);
    if (value === undefined) return { unread: true, ...doubt };
    return spec.outcomes.find(({ low, high }) => low <= value && value <= high) ?? {};
  },

  formula(spec, answer) {
    const read = (text) => {
      try {
        return ecReadFormula(text, spec.symbols);
      } catch (error) {
        if (error instanceof EcUnreadable) return { problem: error.message };
        throw error;
      }
    };
    const valuesOf = (formula) => spec.points.map(formula.at);
    const agree = (found, values) =>
      values.every((value, k) => (value === null ? !(Math.abs(found[k]) < 1e9) : Math.abs(found[k] - value) <= spec.within * (Math.abs(value) + 1e-4)));
    const hers = read(answer);
    if (hers.problem) return { unread: true, say: hers.problem };
    const [found, [{ values: right }]] = [valuesOf(hers), spec.outcomes];
    // An expression from the question is no answer, even if it is equal to one, until it is simpler.
    const echoed = spec.quoted.map(read).filter((one) => !one.problem && agree(found, valuesOf(one)));
    const outcome = spec.outcomes.find(({ values }) => agree(found, values));
    if (outcome?.right && echoed.some(({ uses }) => uses.length > spec.size && hers.uses.length >= uses.length)) {
      return { say: "That is true, but it is no simpler than the question. Keep going." };
    }
    if (outcome) return outcome;
    if (echoed.some(({ uses }) => uses.length > 1)) return { say: "That is an expression from the question." };
    const ratio = found[0] / right[0];
    if (ratio && agree(found, right.map((value) => ratio * value))) {
      const isClose = Math.abs(ratio - 1) < 0.02;
      return { say: isClose ? "That is close. Write fractions exactly, as in 1/3." : "You are off by a constant factor." };
    }
    return {};
  },
};

class EcCheck {
  constructor(element) {
    const part = (name) => element.querySelector(`.ec-${name}`);
    this.label = element.id.replace("check-", "");
    this.spec = JSON.parse(part("check-spec").textContent);
    Object.assign(this, { element, form: part("check-form"), verdict: part("verdict"), reveal: part("check-reveal") });
    this.hints = element.querySelectorAll(".ec-check-hint");
    if (this.spec.kind === "function" && !ecRuntime) return;
    element.classList.add("ec-ready");
    this.reveal.hidden = true;
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      this.submit();
    });
    if (this.spec.kind === "function") this.code = new EcFunction(this);
    else this.form.addEventListener("input", () => this.typed());
    if (this.spec.kind !== "formula") return;
    this.preview = ecElement("div", { className: "ec-preview" });
    ecScrolling.observe(this.preview);
    this.form.append(this.preview);
  }

  get answer() {
    return this.form.elements.answer.value;
  }

  typed() {
    this.show();
    clearTimeout(this.pause);
    if (this.preview) this.pause = setTimeout(() => this.showFormula(), 250);
  }

  showFormula() {
    try {
      const { tex } = ecReadFormula(this.answer, this.spec.symbols);
      if (this.preview.lastChild?.dataset.tex !== tex) this.preview.replaceChildren("Read as ", ecFormula(`\\displaystyle ${tex}`));
    } catch {
      this.preview.replaceChildren();
    }
  }

  submit() {
    const verdict = ecJudges[this.spec.kind](this.spec, this.answer);
    if (this.preview) this.showFormula();
    this.show(verdict);
    if (!verdict.unread) ecStore.set("checks", this.label, { answer: this.answer, right: Boolean(verdict.right) });
  }

  /** Takes up what was stored, or nothing. It is judged again, since the question may have changed. */
  restore(stored) {
    this.reveal.hidden = this.element.classList.contains("ec-ready");
    this.reveal.open = false;
    this.preview?.replaceChildren();
    if (this.spec.kind === "function") return this.code?.restore(stored);
    this.form.reset();
    if (stored) this.form.elements.answer.value = stored.answer;
    this.show(stored && ecJudges[this.spec.kind](this.spec, this.answer));
  }

  /** Shows a verdict, or with none clears the last. */
  show(verdict) {
    this.isRight = Boolean(verdict?.right);
    this.element.dataset.state = !verdict || verdict.unread ? "" : verdict.right ? "right" : "wrong";
    this.verdict.replaceChildren(...(verdict ? this.wordsFor(verdict) : []));
    if (verdict && !verdict.unread) this.reveal.hidden = this.isRight && !this.code;
  }

  wordsFor({ right, unread, either, say, hint = this.spec.hint, failed }) {
    if (either) {
      const choose = (value) => () => {
        this.form.elements.answer.value = value;
        this.form.elements.answer.focus();
        this.submit();
      };
      const buttons = either.flatMap((value, k) => [k ? " or " : "", ecButton(String(value), choose(value))]);
      return [ecElement("p", {}, "Do you mean ", ...buttons, "?")];
    }
    if (unread) return [ecElement("p", {}, say)];
    const source = right ? this.element.querySelector(".ec-check-why") : !say && this.hints[hint];
    const words = source ? [...source.cloneNode(true).children] : [];
    if (words[0]?.localName !== "p") words.unshift(ecElement("p", {}, say ?? ""));
    words[0].prepend(ecElement("strong", {}, right ? "Right." : "Not yet."), " ");
    return failed ? [...words, ecElement("pre", {}, failed)] : words;
  }
}

class EcFunction extends EcCode {
  constructor(check) {
    super(check.element.id, check.form.querySelector("[class*=highlight-]"), { verb: "Check", label: "Your function" });
    this.check = check;
    this.status.after(this.outputs);
  }

  edited() {
    this.check.show();
    super.edited();
  }

  async run() {
    if (!this.isRunning) this.check.show();
    this.judged = this.editor.code;
    await super.run();
    // However it went, and even if Python could not start, she may now see the answer.
    this.check.reveal.hidden = false;
  }

  finish({ verdict = { say: "The code raised the error above." } }) {
    this.say();
    if (this.judged === this.editor.code) this.check.show(verdict);
    this.save();
  }

  reset() {
    this.check.show();
    super.reset();
  }

  save() {
    const { label, spec, isRight } = this.check;
    ecStore.set("checks", label, this.isEdited && { answer: this.editor.code, right: isRight, stamp: spec.stamp });
  }

  restore(stored) {
    this.editor.set(String(stored?.answer ?? this.editor.book));
    ecOutputs.clear(this.outputs);
    this.check.show(stored?.right && stored.stamp === this.check.spec.stamp ? { right: true } : undefined);
    this.refresh();
  }
}
