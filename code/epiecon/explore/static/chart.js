// Paints a scene (legend, panels, clock, readouts) into an element, at the width it has.

class EcChart {
  static PRINTED_WIDTH = 660;
  // What to give up, in order, to fit a small screen, and the lowest plot that each plan accepts.
  static PLANS = [
    { lowest: 150 },
    { lowest: 128, below: true },
    { lowest: 170, tabs: true },
    { lowest: 0, tabs: true, below: true },
  ];

  /**
   * A page may pass three things. `outline` is a scene with the longest of every text, to leave room
   * for. `excess()` gives the pixels by which the figure is too tall for the screen. `below` is an
   * element that can take the readouts.
   */
  constructor(element, alt, { outline, excess, below } = {}) {
    element.innerHTML = `<div class="ec-legend"></div><div class="ec-tabs" hidden></div>
      <div class="ec-panels" role="group"></div><div class="ec-clock" hidden></div>
      <dl class="ec-readouts" aria-live="polite"></dl>`;
    [this.legend, this.tabs, this.grid, , this.readouts] = element.children;
    Object.assign(this, { element, alt, outline, excess, below, panels: [], tab: 0 });
    this.clock = new EcClock(element.children[3], () => this.paintPanels());
    this.tabs.addEventListener("click", ({ target }) => target.value && this.turnTo(Number(target.value)));

    const sizes = new ResizeObserver(() => {
      if (!this.printing && element.clientWidth !== this.width) requestAnimationFrame(() => this.fit());
    });
    sizes.observe(element);
    // A canvas cannot follow CSS variables.
    const themes = new MutationObserver(() => this.paintPanels());
    themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    themes.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
    this.observers = [sizes, themes];
    this.fit();
  }

  /** Call this when the element is removed, or the observers would keep it alive. */
  destroy() {
    this.clock.stop();
    for (const observer of this.observers) observer.disconnect();
  }

  show(scene, pinned) {
    // A chart that was fitted while it asked for a guess has left no room for its readouts.
    const answered = this.scene?.question && !scene.question;
    const refit = !this.outline || answered || Boolean(pinned) !== Boolean(this.pinned);
    Object.assign(this, { scene, pinned });
    if (refit) this.fit();
    else this.paint();
  }

  /** Sizes everything once, so that no move of a control shifts the page. */
  fit() {
    const outline = this.outline ?? this.scene;
    this.width = this.printing ? EcChart.PRINTED_WIDTH : this.element.clientWidth;
    if (!outline || !this.width) return;
    while (this.panels.length < outline.panels.length) this.panels.push(new EcPanel());
    for (const { element } of this.panels.splice(outline.panels.length)) element.remove();
    this.panels.forEach((panel, k) => {
      if (!panel.element.parentNode) this.grid.append(panel.element);
      panel.label(outline.panels[k]);
    });
    this.label(outline, this.pinned && outline, outline.asks);
    this.clock.element.hidden = !outline.clock;
    if (outline.clock) this.clock.text.style.minWidth = `${Math.max(...outline.clock.texts.map((text) => text.length))}ch`;
    EcChart.PLANS.some((plan) => this.arrange(outline, plan));
    this.paint();
    this.fitted?.();
  }

  /** Lays the outline out by one plan, and says whether that fits the screen. */
  arrange(outline, plan) {
    const count = this.panels.length;
    const tabs = Boolean(plan.tabs) && count > 1;
    const columns = count > 1 && this.width >= 560 && !tabs ? 2 : 1;
    const width = Math.floor((this.width - 20 * (columns - 1)) / columns);
    const home = (plan.below && this.below) || this.element;
    if (this.readouts.parentNode !== home) home.append(this.readouts);
    this.grid.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
    this.tabs.hidden = !tabs;
    this.grid.classList.toggle("ec-tabbed", tabs);
    this.turnTo(this.tab, outline);

    const resize = (highest) =>
      this.panels.forEach((panel, k) => {
        const row = outline.panels.slice(k - (k % columns)).slice(0, columns);
        const natural = Math.max(width * Math.max(...row.map(({ aspect }) => aspect)) - 50, 210);
        panel.resize(width, Math.floor(Math.max(Math.min(natural, highest), EcPanel.floor(outline.panels[k]))));
      });
    resize(Infinity);
    this.reserve();
    if (this.printing || !this.excess) return true;
    const rows = tabs ? 1 : Math.ceil(count / columns);
    let highest = Math.max(...this.panels.map((panel) => panel.height));
    // Plots of unequal heights give way one after another.
    for (let round = 0; round < count + 1 && this.excess() > 0; round++) {
      highest = Math.max(highest - Math.ceil(this.excess() / rows), plan.lowest || 120);
      resize(highest);
    }
    return this.excess() <= 0;
  }

  /** Holds each text's place at the size that it has now. */
  reserve() {
    const texts = [this.legend, this.readouts, ...this.panels.flatMap(({ heading, footing }) => [heading, footing])];
    for (const element of texts) element.style.minHeight = "";
    for (const readout of this.readouts.children) readout.style.minWidth = "";
    if (!this.outline || this.printing) return;
    const heights = texts.map((element) => element.getBoundingClientRect().height);
    const widths = [...this.readouts.children].map((readout) => readout.getBoundingClientRect().width);
    texts.forEach((element, k) => (element.style.minHeight = `${heights[k]}px`));
    widths.forEach((width, k) => (this.readouts.children[k].style.minWidth = `${width}px`));
  }

  /** Chooses the panel that shows when there is room for only one. */
  turnTo(tab, outline = this.outline ?? this.scene) {
    this.tab = tab;
    const button = ({ title, y }, k) =>
      ecDom.node("button", { type: "button", value: k, "aria-pressed": k === tab }, title || y.label);
    ecDom.patch(this.tabs, outline.panels.map(button));
    this.panels.forEach(({ element }, k) => element.classList.toggle("ec-chosen", k === tab));
  }

  label(scene, pinned, guessed) {
    const { node, patch } = ecDom;
    const keys = [
      ...scene.legend,
      guessed && { label: "Your guess", color: "pink", dash: [] },
      pinned && { label: "Pinned", color: "gray", dash: [], opacity: 0.4 },
    ];
    patch(this.legend, keys.map((key) => key && node("span", {}, ecShapes.swatch(key), key.label)));
    const before = new Map(pinned?.readouts);
    const readout = ([name, text]) => {
      const earlier = before.has(name) && node("small", {}, `pinned: ${before.get(name)}`);
      return node("div", {}, node("dt", {}, name), node("dd", {}, text, earlier));
    };
    patch(this.readouts, scene.readouts.map(readout));
  }

  paint() {
    if (!this.scene || !this.width) return;
    this.grid.setAttribute("aria-label", this.scene.question ? "A figure that waits for your guess." : this.alt);
    this.label(this.scene, this.pinned, this.guess);
    this.clock.set(this.scene.clock);
    this.paintPanels();
  }

  /** `guess`, which `EcGuess` sets, is a panel of the reader's own shapes and the `number` of its place. */
  paintPanels() {
    const { scene, pinned, guess } = this;
    if (!scene || !this.width) return;
    this.panels.forEach((panel, k) => {
      panel.element.classList.toggle("ec-vacant", !scene.panels[k]);
      const layers = { pinned: pinned?.panels[k], guess: guess?.number === k ? guess : undefined, now: this.clock.now };
      if (scene.panels[k]) panel.paint(scene.panels[k], layers);
    });
  }
}
