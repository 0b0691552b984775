// Takes a guess on a plot, from a pointer, a finger or the arrow keys: a curve, or one marker.

/** Says a place on the horizontal axis, as it follows a height in a sentence. */
function ecWhere(axis, place) {
  const value = ecHover.format(axis, place, 1);
  return /^Days?\b/.test(axis.label) ? `on day ${value}` : `at the ${value} mark`;
}

class EcSketch {
  hint = "Draw your guess across the plot.";
  keys = "Up and down move the pen, and right draws on.";
  missing = "Draw a curve on the plot first, or skip.";

  constructor(question, axes) {
    Object.assign(this, { question, axes });
    this.clear();
  }

  clear() {
    const { knots, truth, anchored } = this.question;
    this.value = Array.from(knots, (_, k) => (anchored && k === 0 ? truth[0] : null));
    this.pen = { k: 0, v: this.value[0] ?? 0 };
  }

  get complete() {
    return this.value.filter((height) => height !== null).length > 1;
  }

  accepts = (value) => value?.length === this.value.length && value.every((v) => v === null || Number.isFinite(v));

  /** Draws straight from one knot to another. A given start stays as it is. */
  stroke(from, to) {
    const [first, last] = from.k < to.k ? [from, to] : [to, from];
    for (let k = Math.max(first.k, Number(this.question.anchored)); k <= last.k; k++) {
      this.value[k] = first.k === last.k ? to.v : first.v + ((last.v - first.v) * (k - first.k)) / (last.k - first.k);
    }
  }

  point(u, v, dragging) {
    const { knots } = this.question;
    const to = { k: Math.round(ecDom.clamp((u - knots[0]) / (knots.at(-1) - knots[0])) * (knots.length - 1)), v };
    this.stroke(dragging ? this.pen : to, to);
    this.pen = to;
  }

  nudge(across, up) {
    const STRIDE = 3;
    const k = ecDom.clamp(this.pen.k + STRIDE * Math.sign(across), 0, this.value.length - 1);
    this.pen = { k, v: ecDom.clamp((this.value[k] ?? this.pen.v) + 0.04 * up) };
    this.stroke(this.pen, this.pen);
    for (const neighbor of [k - STRIDE, k + STRIDE]) {
      if (Number.isFinite(this.value[neighbor])) this.stroke({ k: neighbor, v: this.value[neighbor] }, this.pen);
    }
  }

  say = (u, v) => `${ecHover.format(this.axes.y, v, 1)} ${ecWhere(this.axes.x, u)}`;

  position = () => this.say(this.question.knots[this.pen.k], this.pen.v);

  shapes(asking) {
    const drawn = [...this.value.keys()].filter((k) => this.value[k] !== null);
    const [x, y] = [this.question.knots, this.value].map((places) => drawn.map((k) => places[k]));
    const pen = { kind: "points", x: [this.question.knots[this.pen.k]], y: [this.pen.v], size: 5 };
    return [{ kind: "line", x, y, width: 3 }, ...(asking ? [pen] : [])];
  }

  verdict() {
    const { knots, truth } = this.question;
    const misses = this.value.map((v, k) => (v === null ? -1 : Math.abs(v - ecDom.clamp(truth[k]))));
    const k = misses.indexOf(Math.max(...misses));
    const [hers, its] = [this.say(knots[k], this.value[k]), ecHover.format(this.axes.y, truth[k], 1)];
    return `${misses[k] < 0.1 ? "Close. Your" : "Your"} widest miss: you drew ${hers}, and the answer there is ${its}.`;
  }
}

class EcMarker {
  hint = "Drag the marker to your guess.";
  keys = "The arrow keys move it.";
  complete = true;

  constructor(question, axes) {
    Object.assign(this, { question, axes, sides: Object.keys(question.truth) });
    this.clear();
  }

  clear() {
    this.value = { x: 0.5, y: 0.5 };
  }

  accepts = (value) => Number.isFinite(value?.x) && Number.isFinite(value.y);

  point(x, y) {
    this.value = { x, y };
  }

  /** A marker that slides along one axis answers to all four keys. */
  nudge(across, up) {
    const [dx, dy] = this.sides.length === 2 ? [across, up] : [across + up, across + up];
    this.value = { x: ecDom.clamp(this.value.x + 0.02 * dx), y: ecDom.clamp(this.value.y + 0.02 * dy) };
  }

  say(at) {
    const side = this.sides.at(-1);
    const value = ecHover.format(this.axes[side], at[side], 1);
    return this.sides.length === 2 ? `${value} ${ecWhere(this.axes.x, at.x)}` : value;
  }

  position = () => this.say(this.value);

  shapes(asking) {
    const marker = (at, look) => {
      const { x, y } = { x: 0.5, y: 0.5, ...Object.fromEntries(this.sides.map((side) => [side, at[side]])) };
      const rule = { kind: "rule", [this.sides[0]]: at[this.sides[0]], width: 2, ...look };
      const dot = { kind: "points", x: [x], y: [y], size: 7, width: 2, ...look };
      return this.sides.length === 2 ? [dot] : [rule, ...(asking ? [dot] : [])];
    };
    const hers = marker(this.value);
    if (!asking) return [...hers, ...marker(this.question.truth, { color: "ink", hollow: true, dash: [2, 3] })];
    const [[x], [y]] = [hers.at(-1).x, hers.at(-1).y];
    return [...hers, { kind: "label", x, y: y + 0.03, text: this.position(), side: y > 0.85 ? "below" : "above" }];
  }

  verdict() {
    const { name, truth } = this.question;
    const close = this.sides.every((side) => Math.abs(this.value[side] - truth[side]) < 0.05);
    return `${close ? "Close. " : ""}${name}: you guessed ${this.position()}, and the answer is ${this.say(truth)}.`;
  }
}

/** Lays an element over a panel's plot, which passes the reader's moves to `pen`. */
function ecPad(panel, pen, { moved, commit }) {
  const pad = document.createElement("div");
  Object.assign(pad, { className: "ec-pad", tabIndex: 0 });
  pad.setAttribute("role", "application");
  pad.setAttribute("aria-label", `${pen.hint} ${pen.keys} Shift makes larger moves, and Enter shows the answer.`);
  const voice = pad.appendChild(document.createElement("span"));
  voice.setAttribute("role", "status");

  for (const type of ["pointerdown", "pointermove"]) {
    pad.addEventListener(type, (event) => {
      event.stopPropagation();
      if (type === "pointerdown") pad.setPointerCapture(event.pointerId);
      else if (!pad.hasPointerCapture(event.pointerId)) return;
      pen.point(...panel.placeOf(event).map((place) => ecDom.clamp(place)), type === "pointermove");
      moved();
    });
  }
  pad.addEventListener("keydown", (event) => {
    if (event.key === "Enter") return commit();
    const move = ecDom.arrow(event);
    if (!move) return;
    pen.nudge(...move.map((part) => part * (event.shiftKey ? 5 : 1)));
    voice.textContent = pen.position();
    moved();
  });
  panel.plot.append(pad);
  return pad;
}
