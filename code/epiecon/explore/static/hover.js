// Reads values off a panel, for the pointer, a finger or the arrow keys.

const ecHover = (() => {
  const { escape } = ecShapes;

  function format(axis, place) {
    if (axis.named) {
      return axis.ticks.reduce((a, b) => (Math.abs(b[0] - place) < Math.abs(a[0] - place) ? b : a))[1];
    }
    const position = axis.low + place * (axis.high - axis.low);
    const value = (axis.log ? 10 ** position : position) * (axis.percent ? 100 : 1);
    const digits = axis.log ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: axis.decimals };
    return value.toLocaleString("en-US", digits).replace(/^-0$/, "0").replace("-", "−") + (axis.percent ? "%" : "");
  }

  function nearest(shape, distance) {
    let best = { gap: Infinity };
    shape.x.forEach((x, k) => {
      const gap = distance(x, shape.y[k], k);
      if (gap < best.gap) best = { gap, k, x, y: shape.y[k], shape };
    });
    return best;
  }

  /** The rows to print and the spots to mark, at (u, v) on the unit square. */
  function probe(panel, u, v) {
    const { x: across, y: up, shapes } = panel;
    const of = (...kinds) => shapes.filter((shape) => kinds.includes(shape.kind));
    const [dot] = of("points")
      .map((shape) => nearest(shape, (x, y) => Math.hypot(x - u, (y - v) * panel.aspect)))
      .sort((a, b) => a.gap - b.gap);
    if (dot?.gap < 0.025 || (dot?.shape && !of("line", "band", "bars", "heat", "regions").length)) {
      const name = dot.shape.names?.[dot.k] ?? dot.shape.label;
      const rows = [[across.label, format(across, dot.x)], [up.label, format(up, dot.y)]];
      return { at: dot.x, spots: [dot], rows: name ? [[name, ""], ...rows] : rows };
    }
    const [raster] = of("heat", "regions");
    if (raster) {
      const [left, right, bottom, top] = raster.box;
      const cell = (share) => Math.min(Math.max(Math.floor(share * raster.columns), 0), raster.columns - 1);
      const level = raster.z[cell((v - bottom) / (top - bottom)) * raster.columns + cell((u - left) / (right - left))];
      const rows = [[across.label, format(across, u)], [up.label, format(up, v)]];
      if (level >= 0 && u >= left && u <= right && v >= bottom && v <= top) {
        rows.push(raster.ramp ? [raster.scale.label, format(raster.scale, level / 255)] : [raster.keys[level].label, ""]);
      }
      return { at: u, spots: [{ x: u, y: v, shape: { color: "ink" } }], rows };
    }
    const curves = of("line", "band", "bars");
    const labeled = curves.filter((shape) => shape.label);
    // The slight weight on height picks the nearer branch of a curve that doubles back.
    const spots = (labeled.length ? labeled : curves.slice(-1))
      .map((shape) => {
        const center = (x, k) => (x + (shape.x0?.[k] ?? x)) / 2;
        const spot = nearest(shape, (x, y, k) => Math.abs(center(x, k) - u) + 0.02 * Math.abs(y - v));
        return { ...spot, x: center(spot.x, spot.k) };
      })
      .filter((spot) => spot.shape)
      .sort((a, b) => Math.abs(a.x - u) - Math.abs(b.x - u))
      .filter((spot, _, [first]) => Math.abs(spot.x - first.x) < (spot.shape.x0 ? 0.15 : 0.02));
    const at = spots[0]?.x ?? u;
    const rows = spots.map(({ shape, k, y }) => [
      shape.label ?? up.label,
      (shape.kind === "band" ? `${format(up, shape.y0[k])} to ` : "") + format(up, y),
      shape.color,
    ]);
    return { at, spots, rows: [[across.label, format(across, at)], ...rows] };
  }

  /** Wires a panel's element; `current` gives the panel and box that are on show. */
  function attach(element, current) {
    const tip = element.querySelector(".ec-tip");
    const cursor = element.querySelector(".ec-cursor");
    const place = { u: 0.5, v: 0.5 };
    const hide = () => (tip.innerHTML = cursor.innerHTML = "");

    function show(u, v) {
      const { panel, box } = current();
      place.u = Math.min(Math.max(u, 0), 1);
      place.v = Math.min(Math.max(v, 0), 1);
      const { at, spots, rows } = probe(panel, place.u, place.v);
      const marker = ({ x, y, shape }) =>
        y < 0 || y > 1 ? "" : `<circle cx="${box.x(x)}" cy="${box.y(y)}" r="4.5" fill="var(--ec-${shape.color})"/>`;
      cursor.innerHTML = `<path d="M${box.x(at)},${box.y(0)}V${box.y(1)}"/>${spots.map(marker).join("")}`;
      tip.innerHTML = rows
        .map(([name, text, color]) =>
          `<div><span style="color:var(--ec-${color ?? "gray"})">${escape(name)}</span> <b>${escape(text)}</b></div>`)
        .join("");
      const left = at < 0.5 ? box.x(at) + 12 : box.x(at) - 12 - tip.offsetWidth;
      tip.style.left = `${Math.max(0, Math.min(left, element.clientWidth - tip.offsetWidth))}px`;
      tip.style.top = `${box.y(1) + 4}px`;
    }

    function follow(event) {
      const { box } = current();
      const frame = element.getBoundingClientRect();
      show(
        (event.clientX - frame.left - box.x(0)) / (box.x(1) - box.x(0)),
        (event.clientY - frame.top - box.y(0)) / (box.y(1) - box.y(0)),
      );
    }
    element.addEventListener("pointermove", follow);
    element.addEventListener("pointerdown", follow);
    // A finger leaves as soon as it lifts, which is just when its owner wants to read.
    element.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hide());
    element.addEventListener("blur", hide);
    element.addEventListener("keydown", (event) => {
      if (event.key === "Escape") hide();
      const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
      if (!move) return;
      // The theme turns the page on a bare arrow key.
      event.preventDefault();
      event.stopPropagation();
      show(place.u + 0.02 * move[0], place.v + 0.02 * move[1]);
    });
    return hide;
  }

  return { attach };
})();
