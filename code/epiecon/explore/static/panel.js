// One pair of axes and its marks, at the size that the chart gives it.

class EcPanel {
  constructor() {
    const clip = `ec-clip-${Math.random().toString(36).slice(2)}`;
    this.element = document.createElement("div");
    this.element.className = "ec-panel";
    this.element.innerHTML = `<div class="ec-heading"></div>
      <div class="ec-plot" tabindex="0" role="group"><canvas hidden></canvas>
        <svg aria-hidden="true"><clipPath id="${clip}"></clipPath><g class="ec-ticks"></g>
          <g clip-path="url(#${clip})"><g class="ec-pinned"></g><g class="ec-marks"></g><g class="ec-guess"></g></g>
          <g class="ec-cursor"></g></svg><div class="ec-tip" role="status"></div></div>
      <div class="ec-footing"></div>`;
    [this.heading, this.plot, this.footing] = this.element.children;
    [this.canvas, this.svg] = this.plot.children;
    [this.clip, this.ticks] = this.svg.children;
    [this.pinned, this.marks, this.guess] = this.svg.children[2].children;
    this.hideTip = ecHover.attach(this);
  }

  /** The least height at which a panel's named rows can all be read. */
  static floor = (panel) => (panel.y.named ? 13 * panel.y.ticks.length + 32 : 0);

  resize(width, height) {
    Object.assign(this, { width, height });
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
  }

  /** Where a pointer is, on the unit square. */
  placeOf({ clientX, clientY }) {
    const { box } = this;
    const frame = this.plot.getBoundingClientRect();
    const zoom = this.width / frame.width;
    return [
      (zoom * (clientX - frame.left) - box.x(0)) / (box.x(1) - box.x(0)),
      (zoom * (clientY - frame.top) - box.y(0)) / (box.y(1) - box.y(0)),
    ];
  }

  label({ title, x, y, shapes }) {
    const { node, patch } = ecDom;
    const heat = shapes.find((shape) => shape.ramp);
    const tick = ([at, text]) => node("i", { style: `left:${100 * at}%` }, text);
    const ramp = heat && node("div", { style: `background:linear-gradient(90deg,${heat.ramp})` }, heat.scale.ticks.map(tick));
    patch(this.heading, title && [node("b", {}, title), " "], node("span", {}, y.label));
    patch(this.footing, node("span", {}, x.label), heat && node("div", { class: "ec-color-bar" }, ramp, heat.scale.label));
    const name = y.label && x.label ? `${y.label} against ${x.label}` : title || y.label || x.label;
    this.plot.setAttribute("aria-label", `${name}. Arrow keys read off values.`);
  }

  /** `pinned` and `guess` are panels too, perhaps on other scales. `now` is the clock's stop. */
  paint(panel, { pinned, guess, now }) {
    const { node, patch } = ecDom;
    const { draw, until, LETTER_WIDTH } = ecShapes;
    const { width, height } = this;
    const longest = Math.max(3, ...panel.y.ticks.map(([, text]) => text.length));
    const left = panel.y.ticks.length ? Math.min(longest * LETTER_WIDTH + 14, width / 2) : 6;
    const [right, top, bottom] = [width - 10, 8, height - (panel.x.ticks.length ? 22 : 8)];
    const box = { x: (u) => left + u * (right - left), y: (v) => bottom - v * (bottom - top), notes: [] };
    const shapes = panel.shapes.map((shape) => until(shape, now));
    Object.assign(this, { box, shown: { ...panel, shapes } });
    this.hideTip();
    this.label(panel);

    const raster = shapes.find((shape) => shape.z);
    this.paintRaster(raster);
    patch(this.clip, node("rect", { x: left - 5, y: top - 5, width: right - left + 10, height: bottom - top + 9 }));
    patch(
      this.ticks,
      panel.x.ticks.length && node("path", { class: "ec-axis ec-frame", d: `M${left},${top}m0,${bottom - top}H${right}` }),
      this.upTicks(panel.y, raster ? left : right),
      this.acrossTicks(panel.x),
    );
    const drawAll = (list) => list.map((shape) => draw(shape, box));
    const outlines = ["line", "points", "bars", "segments", "contour"];
    patch(this.pinned, drawAll(EcPanel.moved(pinned, panel).filter(({ kind }) => outlines.includes(kind))));
    patch(this.guess, drawAll(EcPanel.moved(guess, panel)));
    patch(this.marks, drawAll(shapes), box.notes.map((note) => note.text));
    for (const layer of [this.pinned, this.marks, this.guess]) layer.classList.toggle("ec-raster-ink", Boolean(raster?.ramp));
  }

  paintRaster(raster) {
    const { canvas, box, width, height } = this;
    if (canvas.hidden !== !raster) canvas.hidden = !raster;
    if (!raster) return;
    ecShapes.raster(raster, canvas);
    // In percent, because print may scale the plot.
    const [x0, x1] = raster.box.slice(0, 2).map((u) => (100 * box.x(u)) / width);
    const [y0, y1] = raster.box.slice(2).map((v) => (100 * box.y(v)) / height);
    canvas.style.cssText = `left:${x0}%;top:${y1}%;width:${x1 - x0}%;height:${y0 - y1}%`;
  }

  upTicks({ ticks, named }, right) {
    const { node } = ecDom;
    const { box } = this;
    const lines = ticks.map(([at]) => `M${box.x(0) - 4},${box.y(at)}H${right}`);
    const gaps = ticks.slice(1).map(([at], k) => Math.abs(box.y(at) - box.y(ticks[k][0])));
    const stride = named ? 1 : Math.max(1, Math.ceil(12 / Math.min(...gaps)));
    const label = ([at, text], k) =>
      k % stride === 0 && node("text", { x: box.x(0) - 7, y: box.y(at) + 4, "text-anchor": "end" }, text);
    return [node("path", { class: "ec-grid", d: lines.join("") }), ticks.map(label)];
  }

  acrossTicks({ ticks }) {
    const { node } = ecDom;
    const { box } = this;
    let taken = -Infinity;
    const label = ([at, text]) => {
      const half = (text.length * ecShapes.LETTER_WIDTH) / 2;
      const x = Math.min(box.x(at), this.width - half - 2);
      if (x - half <= taken + 6) return undefined;
      taken = x + half;
      return node("text", { x, y: box.y(0) + 17, "text-anchor": "middle" }, text);
    };
    const lines = ticks.map(([at]) => `M${box.x(at)},${box.y(0)}v4`);
    return [node("path", { class: "ec-axis", d: lines.join("") }), ticks.map(label)];
  }

  /** The shapes of one panel, moved onto the axes of another. */
  static moved(from, to) {
    const mover = (old, axis) => (place) => {
      const position = old.low + place * (old.high - old.low);
      const value = old.log ? 10 ** position : position;
      return ((axis.log ? Math.log10(Math.max(value, 1e-300)) : value) - axis.low) / (axis.high - axis.low);
    };
    return (from?.shapes ?? []).map((shape) => {
      const copy = { ...shape };
      for (const name of ["x", "y", "x0", "y0"].filter((each) => shape[each] !== undefined)) {
        const move = mover(from[name[0]], to[name[0]]);
        copy[name] = shape[name].map ? shape[name].map(move) : move(shape[name]);
      }
      return copy;
    });
  }
}
