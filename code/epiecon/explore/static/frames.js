// Finds a figure's frames, as explore/frames.py split them: a few in the page, and the rest in parts.

class EcFrames {
  constructor(figure, index) {
    Object.assign(this, { figure, index, loading: [], parts: [] });
    this.opened = ecUnpack(index.opening).then((opening) => (this.opening = opening));
  }

  /** Gives a frame's scene if it has arrived. */
  at(number) {
    const { openingNumbers, perPart } = this.index;
    const early = openingNumbers.indexOf(number);
    if (early >= 0) return this.opening?.(early);
    return this.parts[Math.floor(number / perPart)]?.(number % perPart);
  }

  /** Resolves once `at` has the frame. */
  fetch(number) {
    return this.index.openingNumbers.includes(number) ? this.opened : this.load(Math.floor(number / this.index.perPart));
  }

  /** Loads every part, ahead of the moves that will need them. A failure is reported by `fetch`. */
  async fetchAll() {
    await Promise.allSettled(Array.from({ length: this.index.parts }, (_, part) => this.load(part)));
  }

  load(part) {
    this.loading[part] ??= this.text(part)
      .then(ecUnpack)
      .then(
        (read) => (this.parts[part] = read),
        (error) => {
          this.loading[part] = undefined;
          throw error;
        },
      );
    return this.loading[part];
  }

  async text(part) {
    const held = this.figure.querySelectorAll("script[type='application/octet-stream']")[part];
    if (held) return held.textContent;
    const script = document.createElement("script");
    script.src = `${this.figure.dataset.frames}/${part}.js`;
    try {
      await new Promise((onload, onerror) => document.head.append(Object.assign(script, { onload, onerror })));
      return script.ecPart;
    } finally {
      script.remove();
    }
  }
}
