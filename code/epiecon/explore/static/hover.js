// Reads values off a panel, for the pointer, a finger or the arrow keys.

const ecHover = (() => {
  const { node, patch, clamp, arrow } = ecDom;

  /** Writes the value at a place on an axis, with `rough` fewer digits than the axis has. */
  function format(axis, place, rough = 0) {
    if (axis.named) {
      return axis.ticks.reduce((a, b) => (Math.abs(b[0] - place) < Math.abs(a[0] - place) ? b : a))[1];
    }
    const position = axis.low + place * (axis.high - axis.low);
    const value = (axis.log ? 10 ** position : position) * (axis.percent ? 100 : 1);
    const digits = axis.log
      ? { maximumSignificantDigits: 3 - rough }
      : { maximumFractionDigits: Math.max(axis.decimals - rough, 0) };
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
    const [crowd] = of("crowd");
    if (crowd) return { spots: [], rows: ecCrowd.census(crowd) };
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
      const cell = (share) => clamp(Math.floor(share * raster.columns), 0, raster.columns - 1);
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

  /** Wires the plot of an `EcPanel`, and gives the function that hides its tip. */
  function attach(owner) {
    const { plot } = owner;
    const [tip, cursor] = [plot.querySelector(".ec-tip"), plot.querySelector(".ec-cursor")];
    const place = { u: 0.5, v: 0.5 };
    const hide = () => [tip, cursor].forEach((element) => patch(element));

    function show(u, v) {
      const { shown, box } = owner;
      if (!shown) return;
      Object.assign(place, { u: clamp(u), v: clamp(v) });
      const { at, spots, rows } = probe(shown, place.u, place.v);
      const marker = ({ x, y, shape }) =>
        y >= 0 && y <= 1 && node("circle", { cx: box.x(x), cy: box.y(y), r: 4.5, fill: `var(--ec-${shape.color})` });
      patch(cursor, at !== undefined && node("path", { d: `M${box.x(at)},${box.y(0)}V${box.y(1)}` }), spots.map(marker));
      const row = ([name, text, color = "gray"]) =>
        node("div", {}, node("span", { style: `color:var(--ec-${color})` }, name), " ", node("b", {}, text));
      patch(tip, rows.map(row));
      const beside = at ?? place.u;
      const left = beside < 0.5 ? box.x(beside) + 12 : box.x(beside) - 12 - tip.offsetWidth;
      tip.style.left = `${Math.max(0, Math.min(left, plot.clientWidth - tip.offsetWidth))}px`;
      tip.style.top = `${box.y(1) + 4}px`;
    }

    for (const type of ["pointermove", "pointerdown"]) {
      plot.addEventListener(type, (event) => owner.box && show(...owner.placeOf(event)));
    }
    // A finger leaves as soon as it lifts, which is just when its owner wants to read.
    plot.addEventListener("pointerleave", (event) => event.pointerType === "touch" || hide());
    plot.addEventListener("blur", hide);
    plot.addEventListener("keydown", (event) => {
      if (event.key === "Escape") hide();
      const move = arrow(event);
      if (move) show(place.u + 0.02 * move[0], place.v + 0.02 * move[1]);
    });
    return hide;
  }

  return { attach, format };
})();
