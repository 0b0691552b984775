// Turns the shapes that Python laid out on the unit square into SVG. `box` maps them to pixels.

const ecShapes = (() => {
  const LETTER_WIDTH = 7;
  const escape = (text) => String(text).replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);
  const paint = (shape) => `var(--ec-${shape.color})`;
  const point = (box, x, y) => `${box.x(x).toFixed(2)},${box.y(y).toFixed(2)}`;
  const each = (shape, draw) =>
    Array.from(shape.x, (x, k) => (Number.isNaN(x + shape.y[k]) ? "" : draw(x, shape.y[k], k))).join("");

  const stroke = (shape, path) =>
    `<path class="ec-${shape.kind}" data-label="${escape(shape.label ?? "")}" d="${path}" fill="none"
      stroke="${paint(shape)}" stroke-width="${shape.width ?? 2.4}" opacity="${shape.opacity ?? 1}"
      stroke-dasharray="${shape.dash.join(" ")}"/>`;
  const fill = (shape, path) => `<path d="${path}" fill="${paint(shape)}" opacity="${shape.opacity}"/>`;
  const rectangle = (box, x0, y0, x, y) =>
    `M${point(box, x0, y0)}L${point(box, x, y0)}L${point(box, x, y)}L${point(box, x0, y)}Z`;

  /** The stretches of indices that lie between gaps. */
  function runs(shape) {
    const found = [[]];
    shape.x.forEach((x, k) => {
      if (Number.isNaN(x + shape.y[k] + (shape.y0?.[k] ?? 0))) found.push([]);
      else found.at(-1).push(k);
    });
    return found.filter((run) => run.length);
  }
  const trace = (box, xs, ys, run) => run.map((k) => point(box, xs[k], ys[k])).join("L");

  /** Writes text beside a point, inside the panel and clear of the text already there. */
  function note(shape, box, x, y, side) {
    if (!shape.text || Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.501) return "";
    const half = (shape.text.length * LETTER_WIDTH) / 2;
    const dx = { left: -half - 6, right: half + 6 }[side] ?? 0;
    const dy = { above: -7, below: 16 }[side] ?? 4;
    const across = Math.min(Math.max(box.x(x) + dx, box.x(0) + half + 2), box.x(1) - half);
    let down = Math.min(Math.max(box.y(y) + dy, box.y(1) + 11), box.y(0) - 4);
    const step = y > 0.5 ? 14 : -14;
    const collides = (other) => Math.abs(other.across - across) < other.half + half && Math.abs(other.down - down) < 13;
    while (box.notes.some(collides)) down += step;
    const anchor = { left: ["end", half], right: ["start", -half] }[side] ?? ["middle", 0];
    const svg = `<text class="ec-note" x="${across + anchor[1]}" y="${down}" text-anchor="${anchor[0]}"
      fill="${paint(shape)}">${escape(shape.text)}</text>`;
    box.notes.push({ across, down, half, svg });
    return "";
  }

  const line = (shape, box) =>
    stroke(shape, runs(shape).map((run) => `M${trace(box, shape.x, shape.y, run)}`).join(""));

  const painters = {
    line,
    contour: (shape, box) => `<g class="ec-raster-ink">${line(shape, box)}</g>`,
    segments: (shape, box) =>
      stroke(shape, each(shape, (x, y, k) => `M${point(box, shape.x0[k], shape.y0[k])}L${point(box, x, y)}`)),
    band(shape, box) {
      const outline = (run) =>
        `M${trace(box, shape.x, shape.y, run)}L${trace(box, shape.x, shape.y0, [...run].reverse())}Z`;
      return fill(shape, runs(shape).map(outline).join(""));
    },
    bars: (shape, box) => fill(shape, each(shape, (x, y, k) => rectangle(box, shape.x0[k], shape.y0[k], x, y))),
    span: (shape, box) => fill(shape, rectangle(box, shape.x0, 0, shape.x, 1)),
    points(shape, box) {
      const r = shape.size ?? 3.5;
      const circle = (x, y) => `M${point(box, x, y)}m${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;
      return `<path class="ec-points" d="${each(shape, circle)}" opacity="${shape.opacity ?? 1}"
        fill="${shape.hollow ? "none" : paint(shape)}" stroke="${shape.hollow ? paint(shape) : "none"}" stroke-width="1.4"/>`;
    },
    rule(shape, box) {
      const { x, y } = shape;
      if (x === undefined) {
        note(shape, box, 1, y, y < 0.9 ? "above" : "below");
        return stroke(shape, `M${point(box, 0, y)}L${point(box, 1, y)}`);
      }
      note(shape, box, x, 1, x < 0.6 ? "right" : "left");
      return stroke(shape, `M${point(box, x, 0)}L${point(box, x, 1)}`);
    },
    label: (shape, box) => note(shape, box, shape.x, shape.y, shape.side),
  };

  const channels = (hex) => [1, 3, 5].map((at) => parseInt(hex.trim().slice(at, at + 2), 16));

  /** Paints a heat map or a map of regimes, one canvas pixel to a cell. */
  function raster(shape, canvas) {
    let colors;
    if (shape.ramp) {
      const stops = shape.ramp.map(channels);
      colors = Array.from({ length: 256 }, (_, level) => {
        const at = (level / 255) * (stops.length - 1);
        const k = Math.min(Math.floor(at), stops.length - 2);
        return [...stops[k].map((low, c) => low + (stops[k + 1][c] - low) * (at - k)), 255];
      });
    } else {
      const style = getComputedStyle(document.body);
      colors = shape.keys.map((key) => [...channels(style.getPropertyValue(`--ec-${key.color}`)), 255 * key.opacity]);
    }
    const side = shape.columns;
    const image = new ImageData(side, side);
    shape.z.forEach((level, k) => {
      if (level >= 0) image.data.set(colors[level], 4 * ((side - 1 - Math.floor(k / side)) * side + (k % side)));
    });
    canvas.width = canvas.height = side;
    canvas.getContext("2d").putImageData(image, 0, 0);
  }

  /** A legend's sample of a shape. */
  function swatch(key) {
    const box = { x: (x) => 1 + 22 * x, y: (y) => 11 - 10 * y };
    let sample = fill(key, rectangle(box, 0.1, 0, 0.9, 1));
    if (key.kind === "points") sample = painters.points({ ...key, x: [0.5], y: [0.5] }, box);
    if (key.dash) sample = stroke({ ...key, kind: "swatch", label: "" }, "M1,6H23");
    return `<svg width="24" height="12" aria-hidden="true">${sample}</svg>`;
  }

  return { LETTER_WIDTH, escape, raster, swatch, draw: (shape, box) => painters[shape.kind]?.(shape, box) ?? "" };
})();
