// Paints a scene (legend, panels, readouts) into an element, at the width it has.

class EcChart {
  constructor(element, alt) {
    element.innerHTML = `<div class="ec-legend"></div><div class="ec-panels" role="group"></div>
      <dl class="ec-readouts" aria-live="polite"></dl>`;
    [this.legend, this.grid, this.readouts] = element.children;
    this.grid.setAttribute("aria-label", alt);
    this.panels = [];
    this.width = 0;
    const sizes = new ResizeObserver(([entry]) => {
      if (entry.contentRect.width === this.width) return;
      this.width = entry.contentRect.width;
      requestAnimationFrame(() => this.paint());
    });
    sizes.observe(element);
    // A canvas cannot follow CSS variables.
    const themes = new MutationObserver(() => this.paint());
    themes.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    themes.observe(document.body, { attributeFilter: ["data-jp-theme-light"] });
    this.observers = [sizes, themes];
  }

  /** Call this when the element is removed, or the observers would keep it alive. */
  destroy() {
    for (const observer of this.observers) observer.disconnect();
  }

  show(scene, pinned) {
    Object.assign(this, { scene, pinned });
    this.width ||= this.grid.clientWidth;
    this.paint();
  }

  paint() {
    const { scene, pinned } = this;
    if (!scene || !this.width) return;
    const { escape, swatch } = ecShapes;
    const keys = pinned ? [...scene.legend, { label: "Pinned", color: "gray", dash: [], opacity: 0.4 }] : scene.legend;
    this.fill(this.legend, keys.map((key) => `<span>${swatch(key)}${escape(key.label)}</span>`).join(""));
    const before = new Map(pinned?.readouts);
    const readout = ([name, text]) =>
      `<div><dt>${escape(name)}</dt><dd>${escape(text)}${
        before.has(name) ? `<small>pinned: ${escape(before.get(name))}</small>` : ""
      }</dd></div>`;
    this.fill(this.readouts, scene.readouts.map(readout).join(""));

    const columns = scene.panels.length > 1 && this.width >= 560 ? 2 : 1;
    this.grid.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
    while (this.panels.length > scene.panels.length) this.panels.pop().element.remove();
    scene.panels.forEach((panel, k) => {
      this.panels[k] ??= this.addPanel();
      this.paintPanel(this.panels[k], panel, pinned?.panels[k], (this.width - 20 * (columns - 1)) / columns);
    });
  }

  /** Leaves unchanged markup alone, so that screen readers do not repeat it. */
  fill(element, html) {
    if (element.ecHtml !== html) element.innerHTML = element.ecHtml = html;
  }

  addPanel() {
    const element = document.createElement("div");
    element.className = "ec-panel";
    element.innerHTML = `<div class="ec-heading"></div><div class="ec-plot" tabindex="0" role="group"><canvas hidden></canvas>
      <svg aria-hidden="true"><g></g><g class="ec-cursor"></g></svg><div class="ec-tip" role="status"></div></div>
      <div class="ec-footing"></div>`;
    this.grid.append(element);
    const [heading, plot, footing] = element.children;
    const slot = { element, heading, plot, footing, canvas: plot.children[0], svg: plot.children[1] };
    slot.clip = `ec-clip-${Math.random().toString(36).slice(2)}`;
    slot.hideTip = ecHover.attach(plot, () => slot);
    return slot;
  }

  paintPanel(slot, panel, pinned, width) {
    const { escape, draw, LETTER_WIDTH } = ecShapes;
    const longest = Math.max(3, ...panel.y.ticks.map(([, text]) => text.length));
    const left = Math.min(longest * LETTER_WIDTH + 16, width / 2);
    const rows = panel.y.named ? 15 * panel.y.ticks.length + 32 : 0;
    const height = Math.round(Math.max(width * panel.aspect - 50, 200, rows));
    const [right, top, bottom] = [width - 14, 8, height - 24];
    const box = { x: (u) => left + u * (right - left), y: (v) => bottom - v * (bottom - top), notes: [] };
    Object.assign(slot, { panel, box });
    slot.hideTip();

    const raster = panel.shapes.find((shape) => shape.z);
    slot.canvas.hidden = !raster;
    if (raster) {
      ecShapes.raster(raster, slot.canvas);
      const [x0, x1, y0, y1] = raster.box;
      slot.canvas.style.cssText = `left:${box.x(x0)}px;top:${box.y(y1)}px;
        width:${box.x(x1) - box.x(x0)}px;height:${box.y(y0) - box.y(y1)}px`;
    }

    const yTick = ([at, text]) =>
      `<path class="ec-grid" d="M${left - 4},${box.y(at)}H${raster ? left : right}"/>
       <text x="${left - 8}" y="${box.y(at) + 4}" text-anchor="end">${escape(text)}</text>`;
    let taken = -Infinity;
    const xTick = ([at, text]) => {
      const half = (text.length * LETTER_WIDTH) / 2;
      const center = Math.min(box.x(at), width - half - 4);
      const fits = center - half > taken + 4;
      if (fits) taken = center + half;
      const label = fits ? `<text x="${center}" y="${bottom + 18}" text-anchor="middle">${escape(text)}</text>` : "";
      return `<path class="ec-axis" d="M${box.x(at)},${bottom}v4"/>${label}`;
    };
    const ghosts = pinned ? EcChart.ghosts(pinned, panel).map((shape) => draw(shape, box)).join("") : "";
    const marks = panel.shapes.map((shape) => draw(shape, box)).join("");
    slot.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    slot.svg.firstChild.innerHTML = `
      <clipPath id="${slot.clip}"><rect x="${left - 5}" y="${top - 5}" width="${right - left + 10}" height="${bottom - top + 9}"/></clipPath>
      <g class="ec-ticks">${panel.y.ticks.map(yTick).join("")}${panel.x.ticks.map(xTick).join("")}
        <path class="ec-axis ec-frame" d="M${left},${top}m0,${bottom - top}H${right}"/></g>
      <g clip-path="url(#${slot.clip})"><g class="ec-pinned">${ghosts}</g>
        <g class="ec-marks${raster?.ramp ? " ec-raster-ink" : ""}">${marks}${box.notes.map((note) => note.svg).join("")}</g></g>`;

    const title = panel.title ? `<b>${escape(panel.title)}</b>` : "";
    this.fill(slot.heading, `${title}<span>${escape(panel.y.label)}</span>`);
    this.fill(slot.footing, `<span>${escape(panel.x.label)}</span>${raster?.ramp ? EcChart.colorBar(raster) : ""}`);
    slot.plot.setAttribute("aria-label", `${panel.y.label} against ${panel.x.label}. Arrow keys read off values.`);
  }

  /** The pinned panel's shapes, moved onto the axes now on show. */
  static ghosts(pinned, panel) {
    const mover = (from, to) => (place) => {
      const position = from.low + place * (from.high - from.low);
      const value = from.log ? 10 ** position : position;
      return ((to.log ? Math.log10(Math.max(value, 1e-300)) : value) - to.low) / (to.high - to.low);
    };
    const [x, y] = [mover(pinned.x, panel.x), mover(pinned.y, panel.y)];
    return pinned.shapes
      .filter((shape) => ["line", "points", "bars", "segments", "contour"].includes(shape.kind))
      .map((shape) => ({ ...shape, x: shape.x.map(x), y: shape.y.map(y), x0: shape.x0?.map(x), y0: shape.y0?.map(y) }));
  }

  static colorBar({ ramp, scale }) {
    const { escape } = ecShapes;
    const ticks = scale.ticks.map(([at, text]) => `<i style="left:${100 * at}%">${escape(text)}</i>`).join("");
    return `<div class="ec-color-bar"><div style="background:linear-gradient(90deg,${ramp})">${ticks}</div>${escape(scale.label)}</div>`;
  }
}
