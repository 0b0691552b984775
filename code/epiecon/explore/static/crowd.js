// Shows a simulated crowd at one time, as ordinary points and segments.

const ecCrowd = (() => {
  const step = (crowd) => Math.min(Math.floor(crowd.now), crowd.care.length - 1);
  const states = (crowd) => crowd.x.map((_, person) => crowd.states[person * crowd.care.length + step(crowd)]);

  /** Between two times of the clock, each visitor walks to her host and back. Nothing else moves. */
  function shapes(crowd, box) {
    const [now, state] = [step(crowd), states(crowd)];
    const meetings = [...crowd.met.keys()].filter((k) => crowd.met[k] === now);
    const [x, y] = [crowd.x.slice(), crowd.y.slice()];
    const spacing = Math.sqrt(((box.x(1) - box.x(0)) * (box.y(0) - box.y(1))) / x.length);
    const stride = Math.sin(Math.PI * (crowd.now % 1)) ** 2;
    for (const k of meetings) {
      const [visitor, host] = [crowd.visitor[k], crowd.host[k]];
      const gap = Math.hypot(box.x(x[host]) - box.x(x[visitor]), box.y(y[host]) - box.y(y[visitor]));
      const share = stride * Math.max(0, 1 - (0.45 * spacing) / gap);
      x[visitor] += share * (crowd.x[host] - crowd.x[visitor]);
      y[visitor] += share * (crowd.y[host] - crowd.y[visitor]);
    }

    function visits(passed, look) {
      const chosen = meetings.filter((k) => crowd.passed[k] === passed);
      const ends = (people, places) => chosen.map((k) => places[people[k]]);
      const [x0, y0] = [crowd.x, crowd.y].map((places) => ends(crowd.visitor, places));
      return { kind: "segments", x0, y0, x: ends(crowd.host, crowd.x), y: ends(crowd.host, crowd.y), ...look };
    }
    function dots(key, chosen, size) {
      return { ...key, x, y: y.map((height, person) => (chosen(state[person]) ? height : NaN)), size };
    }
    const [well, ill, recovered, ring] = crowd.keys;
    const sized = (key, kind) => dots(key, (each) => each === kind, (key.size * spacing) / 15);
    const care = crowd.care[now];
    return [
      visits(0, { color: "gray", width: 1, opacity: 0.35 }),
      visits(1, { color: ill.color, width: 1.6, opacity: 0.8 }),
      dots({ ...ring, width: 0.2 * care * spacing, opacity: 0.75 }, (each) => care > 0 && each < 2, 0.39 * spacing),
      sized(recovered, 2),
      sized(well, 0),
      sized(ill, 1),
    ];
  }

  /** How many are in each state, as rows for the pointer's tip. */
  function census(crowd) {
    const state = states(crowd);
    const count = (kind) => String(state.filter((each) => each === kind).length);
    return crowd.keys.slice(0, 3).map((key, kind) => [key.label, count(kind), key.color]);
  }

  return { shapes, census };
})();
