// Brings each figure on the static page to life: its controls choose a frame that Python solved.

class EcFigure {
  /** Takes up its final room at once, before any frame is unpacked, so that the page stays still. */
  constructor(element) {
    const part = (name) => element.querySelector(`.ec-${name}`);
    const index = JSON.parse(element.querySelector("script[type='application/json']").textContent);
    Object.assign(this, { element, index, part, frames: new EcFrames(element, index) });
    this.controls = [...element.querySelectorAll("[data-texts]")].map((input) => new EcControl(input));
    this.link = new EcLink(element.dataset.name, this.controls);
    part("live").hidden = false;
    for (const control of this.controls) control.announce();
    const excess = this.controls.length || index.outline.clock ? () => this.excess() : undefined;
    const outline = { ...index.outline, asks: index.draws };
    this.chart = new EcChart(part("chart"), element.dataset.alt, { outline, excess, below: part("below") });

    element.addEventListener("input", () => this.update());
    element.addEventListener("change", (event) => event.target.closest(".ec-form") && this.keep());
    element.addEventListener("submit", (event) => event.preventDefault());
    element.addEventListener("click", (event) => this[event.target.dataset.action]?.());
    for (const type of ["pointerenter", "focusin", "input"]) {
      element.addEventListener(type, () => this.frames.fetchAll(), { once: true, capture: true });
    }
    this.opened = this.open();
  }

  async open() {
    const { element, index } = this;
    const { stops, pin, problems } = this.link.read();
    this.stops = stops;
    this.pinStops = pin;
    this.part("notice").textContent = problems.join(" ");
    if (index.question) {
      const key = `epiecon:guess:${location.pathname}#${element.closest("[id]").id}`;
      this.guess = new EcGuess(this.chart, (await ecUnpack(index.question))(0), () => this.answered(), key);
      // Whoever follows a link to some settings has come to see them.
      if (stops && this.guess.asking) this.guess.state = "skipped";
    }
    await this.frames.opened;
    await this.update();
    element.dataset.ready = "";
    return this;
  }

  get stops() {
    return this.controls.map((control) => control.stop);
  }

  /** With no stops, the controls go back to their defaults. */
  set stops(stops) {
    this.controls.forEach((control, k) => (control.stop = stops?.[k] ?? control.start));
  }

  get atDefaults() {
    return this.controls.every((control) => control.stop === control.start);
  }

  /** How far the last control is from sharing the screen with the top of the chart. */
  excess() {
    const covered = parseFloat(getComputedStyle(this.element).getPropertyValue("--ec-covered")) || 0;
    const [chart, last] = [this.part("chart"), this.part("controls") ?? this.part("chart")];
    const bar = this.guess && !this.guess.question.options ? this.guess.bar.offsetHeight : 0;
    return last.getBoundingClientRect().bottom - chart.getBoundingClientRect().top - bar - (innerHeight - covered - 6);
  }

  /** Shows the frame that the controls name. Until it has arrived, the old one is marked as stale. */
  async update() {
    const { element, frames, controls, guess } = this;
    for (const control of controls) control.announce();
    const numbered = (stops) => stops.reduce((number, stop, k) => number * controls[k].texts.length + stop, 0);
    const numbers = [this.stops, this.pinStops].filter(Boolean).map(numbered);
    const scenes = numbers.map((number) => frames.at(number));
    if (!scenes.every(Boolean)) {
      element.setAttribute("aria-busy", true);
      try {
        await Promise.all(numbers.map((number) => frames.fetch(number)));
      } catch {
        return this.tell("These settings could not be loaded. Check the connection, and move a control again.");
      }
      return this.update();
    }
    element.removeAttribute("aria-busy");
    if (guess) {
      for (const input of this.part("form")?.elements ?? []) input.disabled = guess.asking;
      element.closest(".predict")?.classList.toggle("ec-answered", !guess.asking);
      guess.show(scenes[0], scenes[1], this.atDefaults);
    } else {
      this.chart.show(...scenes);
    }
    if (!controls.length) return;
    this.tell("");
    ecDom.patch(this.part("settings"), controls.map(({ label, text }) => `${label}: ${text}`).join(" · "));
    element.querySelector("[data-action=pin]").setAttribute("aria-pressed", Boolean(this.pinStops));
  }

  tell(text) {
    ecDom.patch(this.part("status"), text);
  }

  keep() {
    ecDom.patch(this.part("notice"));
    this.link.keep(this.atDefaults && !this.pinStops ? undefined : this.stops, this.pinStops);
  }

  answered() {
    if (this.guess.asking) this.reset();
    else this.update();
  }

  /** Shows the answer to a guess that was not made, without counting that as a skip. */
  unveil() {
    if (!this.guess?.asking) return;
    this.guess.state = "skipped";
    this.update();
  }

  /** Paper gets the answer, and every panel at its natural size. */
  print(printing) {
    if (printing === Boolean(this.chart.printing)) return;
    if (printing) {
      this.wasAsking = this.guess?.asking;
      this.unveil();
    } else if (this.wasAsking) {
      this.guess.state = "asking";
      this.update();
    }
    this.chart.printing = printing;
    this.chart.fit();
  }

  pin() {
    this.pinStops = this.pinStops ? undefined : this.stops;
    this.keep();
    this.update();
  }

  reset() {
    this.stops = this.pinStops = undefined;
    this.chart.clock.seek();
    this.keep();
    this.update();
  }

  async copy() {
    const address = this.link.share(this.element.closest("[id]").id, this.stops, this.pinStops);
    try {
      await navigator.clipboard.writeText(address);
      this.tell("Link copied");
    } catch {
      this.tell("The link is in the address bar");
    }
  }
}

/** The page's figures, by their elements. */
const ecFigures = new Map();

/** Activates the figures within `root` that are not yet live. */
function ecActivate(root) {
  for (const element of root.querySelectorAll(".ec-figure[data-name]")) {
    if (ecFigures.has(element)) continue;
    if (!("DecompressionStream" in window)) {
      element.innerHTML = element.querySelector("noscript").textContent;
      element.closest(".predict")?.classList.add("ec-answered");
      continue;
    }
    ecFigures.set(element, new EcFigure(element));
  }
}

(() => {
  // This comes before the theme's deferred scripts, and so before the page is first seen.
  const start = () => {
    document.dispatchEvent(new Event("ec-activating"));
    ecActivate(document);
  };
  document.addEventListener("readystatechange", start, { once: true });

  const print = (printing) => ecFigures.forEach((figure) => figure.print(printing));
  addEventListener("beforeprint", () => print(true));
  addEventListener("afterprint", () => print(false));
  matchMedia("print").addEventListener("change", ({ matches }) => print(matches));

  // A phone's toolbar comes and goes as she scrolls, which is no reason to resize the plots.
  let fitted = innerHeight;
  addEventListener("resize", () => {
    if (Math.abs(innerHeight - fitted) < 120 || document.activeElement?.isContentEditable) return;
    fitted = innerHeight;
    ecFigures.forEach((figure) => figure.chart.fit());
  });
})();
