// Turns the shapes that Python laid out on the unit square into SVG. `box` maps them to pixels.

const ecShapes = (() => {
  const { node, clamp } = ecDom;
  const LETTER_WIDTH = 7;
  const paint = (shape) => `var(--ec-${shape.color})`;
  const pixel = (x, y) => `${Math.round(100 * x) / 100},${Math.round(100 * y) / 100}`;
  const point = (box, x, y) => pixel(box.x(x), box.y(y));
  const each = (shape, draw) =>
    Array.from(shape.x, (x, k) => (Number.isNaN(x + shape.y[k]) ? "" : draw(x, shape.y[k], k))).join("");

  const stroke = (shape, d) =>
    node("path", {
      class: `ec-${shape.kind}`,
      "data-label": shape.label ?? "",
      d,
      fill: "none",
      stroke: paint(shape),
      "stroke-width": shape.width ?? 2.4,
      opacity: shape.opacity ?? 1,
      "stroke-dasharray": shape.dash?.join(" ") ?? "",
    });
  const fill = (shape, d) => node("path", { d, fill: paint(shape), opacity: shape.opacity ?? 1 });
  const rectangle = (box, x0, y0, x, y) =>
    `M${point(box, x0, y0)}L${point(box, x, y0)}L${point(box, x, y)}L${point(box, x0, y)}Z`;
  const circle = (box, x, y, r) =>
    `M${point(box, x, y)}m${-r},0a${r},${r} 0 1 0 ${2 * r},0a${r},${r} 0 1 0 ${-2 * r},0`;

  /** The barbs of an arrow that ends at the pixel (x, y) and points along (dx, dy). */
  function barbs(x, y, dx, dy, size) {
    const angle = Math.atan2(dy, dx);
    const barb = (turn) => pixel(x - size * Math.cos(angle + turn), y - size * Math.sin(angle + turn));
    return `M${barb(0.45)}L${pixel(x, y)}L${barb(-0.45)}`;
  }
  const head = (box, x0, y0, x, y, size) =>
    barbs(box.x(x), box.y(y), box.x(x) - box.x(x0), box.y(y) - box.y(y0), size);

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
    if (!shape.text || Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) > 0.501) return;
    const half = (shape.text.length * LETTER_WIDTH) / 2;
    const dx = { left: -half - 6, right: half + 6 }[side] ?? 0;
    const dy = { above: -7, below: 16 }[side] ?? 4;
    const across = clamp(box.x(x) + dx, box.x(0) + half + 2, box.x(1) - half);
    let down = clamp(box.y(y) + dy, box.y(1) + 11, box.y(0) - 4);
    const step = y > 0.5 ? 14 : -14;
    const collides = (other) => Math.abs(other.across - across) < other.half + half && Math.abs(other.down - down) < 13;
    while (box.notes.some(collides)) down += step;
    const [anchor, shift] = { left: ["end", half], right: ["start", -half] }[side] ?? ["middle", 0];
    const look = { class: "ec-note", x: across + shift, y: down, "text-anchor": anchor, fill: paint(shape) };
    box.notes.push({ across, down, half, text: node("text", look, shape.text) });
  }

  function line(shape, box) {
    const { x, y } = shape;
    const heads = shape.heads
      ?.filter((k) => !Number.isNaN(y[k] + y[k + 1]))
      .map((k) => head(box, x[k], y[k], x[k + 1], y[k + 1], 11));
    const tip = shape.unfinished ? y.findLastIndex((height) => !Number.isNaN(height)) : -1;
    return [
      stroke(shape, runs(shape).map((run) => `M${trace(box, x, y, run)}`).join("")),
      heads && fill(shape, heads.join("")),
      tip >= 0 && node("path", { class: "ec-now", d: circle(box, x[tip], y[tip], 5), fill: paint(shape) }),
    ];
  }

  const painters = {
    line,
    contour: (shape, box) => node("g", { class: "ec-raster-ink" }, line(shape, box)),
    segments: (shape, box) => [
      stroke(shape, each(shape, (x, y, k) => `M${point(box, shape.x0[k], shape.y0[k])}L${point(box, x, y)}`)),
      shape.arrow && fill(shape, each(shape, (x, y, k) => head(box, shape.x0[k], shape.y0[k], x, y, 9))),
    ],
    field(shape, box) {
      function arrow(x, y, k) {
        const [dx, dy] = [box.x(shape.u[k]) - box.x(0), box.y(shape.v[k]) - box.y(0)];
        const [u, v] = [dx, dy].map((part) => (6 * part) / Math.hypot(dx, dy));
        if (Number.isNaN(u)) return "";
        const [across, down] = [box.x(x), box.y(y)];
        return `M${pixel(across - u, down - v)}L${pixel(across + u, down + v)}${barbs(across + u, down + v, u, v, 4.5)}`;
      }
      return stroke({ ...shape, width: 1 }, each(shape, arrow));
    },
    band(shape, box) {
      const outline = (run) =>
        `M${trace(box, shape.x, shape.y, run)}L${trace(box, shape.x, shape.y0, [...run].reverse())}Z`;
      return fill(shape, runs(shape).map(outline).join(""));
    },
    bars: (shape, box) => fill(shape, each(shape, (x, y, k) => rectangle(box, shape.x0[k], shape.y0[k], x, y))),
    span: (shape, box) => fill(shape, rectangle(box, shape.x0, 0, shape.x, 1)),
    points: (shape, box) =>
      node("path", {
        class: "ec-points",
        d: each(shape, (x, y) => circle(box, x, y, shape.size ?? 3.5)),
        opacity: shape.opacity ?? 1,
        fill: shape.hollow ? "none" : paint(shape),
        stroke: shape.hollow ? paint(shape) : "none",
        "stroke-width": shape.width ?? 1.4,
      }),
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
    crowd: (shape, box) => ecCrowd.shapes(shape, box).map((part) => draw(part, box)),
  };
  const draw = (shape, box) => painters[shape.kind]?.(shape, box);

  /** What has been traced of a shape when the clock is at `now`. Only computed points are shown. */
  function until(shape, now) {
    if (shape.kind === "crowd") return { ...shape, now };
    if (!shape.ticks?.some((tick) => tick > now)) return shape;
    return { ...shape, y: shape.y.map((y, k) => (shape.ticks[k] > now ? NaN : y)), unfinished: true };
  }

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
    const [words, pixels] = [Uint8ClampedArray.from(colors.flat()), image.data].map(({ buffer }) => new Uint32Array(buffer));
    const { z } = shape;
    for (let k = 0, row = side - 1; row >= 0; row--) {
      for (let at = row * side; at < (row + 1) * side; at++, k++) {
        if (z[k] >= 0) pixels[at] = words[z[k] | 0];
      }
    }
    if (canvas.width !== side || canvas.height !== side) canvas.width = canvas.height = side;
    canvas.getContext("2d").putImageData(image, 0, 0);
  }

  /** A legend's sample of a shape. */
  function swatch(key) {
    const box = { x: (x) => 1 + 22 * x, y: (y) => 11 - 10 * y };
    let sample = fill(key, rectangle(box, 0.1, 0, 0.9, 1));
    if (["points", "field"].includes(key.kind)) sample = draw({ ...key, x: [0.5], y: [0.5], u: [1], v: [0] }, box);
    if (key.dash) sample = stroke({ ...key, kind: "swatch", label: "" }, "M1,6H23");
    const ground = key.ground && { class: "ec-raster-ink", style: `background:${key.ground}` };
    return node("svg", { width: 24, height: 12, "aria-hidden": true, ...ground }, sample);
  }

  return { LETTER_WIDTH, raster, swatch, draw, until };
})();
