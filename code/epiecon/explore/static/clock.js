// The play button and the slider of time. Nothing moves until the reader asks.

class EcClock {
  constructor(element, repaint) {
    element.innerHTML = '<button type="button"></button><input type="range" aria-label="Time"><b aria-hidden="true"></b>';
    [this.button, this.slider, this.text] = element.children;
    Object.assign(this, { element, repaint, calm: matchMedia("(prefers-reduced-motion: reduce)") });
    this.button.addEventListener("click", () => this.press());
    this.slider.addEventListener("input", (event) => {
      event.stopPropagation();
      this.seek(Number(this.slider.value));
    });
  }

  /** Takes a scene's clock, if it has one. The time stays where the reader left it. */
  set(clock) {
    this.clock = clock;
    if (this.element.hidden !== !clock) this.element.hidden = !clock;
    if (!clock) return this.stop();
    this.slider.max = this.last = clock.texts.length - 1;
    this.label();
  }

  /** The stop on show, which has a fractional part while the clock runs. */
  get now() {
    return this.clock ? Math.min(this.chosen ?? this.clock.opens, this.last) : Infinity;
  }

  label() {
    const stop = Math.floor(this.now);
    this.slider.value = stop;
    this.slider.setAttribute("aria-valuetext", this.clock.texts[stop]);
    ecDom.patch(this.text, this.clock.texts[stop]);
    ecDom.patch(this.button, this.calm.matches ? "Step" : this.request ? "Pause" : "Play");
    this.button.classList.toggle("ec-playing", Boolean(this.request));
  }

  stop() {
    cancelAnimationFrame(this.request);
    this.request = undefined;
  }

  /** Stops at `stop`, or with none, where the figure opens. */
  seek(stop) {
    this.stop();
    this.chosen = stop;
    if (this.clock) this.label();
    this.repaint();
  }

  press() {
    if (this.request) return this.seek(Math.floor(this.now));
    const from = this.chosen === undefined || this.now >= this.last ? 0 : this.now;
    if (this.calm.matches) return this.seek(from + Math.ceil(this.last / 12));
    let before;
    const advance = (time) => {
      // A hidden tab gets no frames, and should find the clock where it was.
      const seconds = Math.min(time - (before ?? time), 100) / 1000;
      before = time;
      this.chosen += (seconds * this.last) / this.clock.seconds;
      if (this.chosen >= this.last) return this.seek(this.last);
      this.request = requestAnimationFrame(advance);
      this.label();
      this.repaint();
    };
    this.chosen = from;
    this.request = requestAnimationFrame(advance);
    this.label();
  }
}
