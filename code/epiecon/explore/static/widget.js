// The notebook's side of explore/widget.py: paints each frame that the kernel sends.

export default {
  render({ model, el }) {
    el.classList.add("ec-figure");
    el.innerHTML = '<div class="ec-chart"></div><p class="ec-problem" role="alert"></p>';
    const [canvas, problem] = el.children;
    const chart = new EcChart(canvas, model.get("alt"));
    const scene = async (name) => (model.get(name) ? (await ecUnpack(model.get(name)))(0) : undefined);
    let latest = 0;

    async function update() {
      const turn = ++latest;
      const scenes = await Promise.all([scene("frame"), scene("pinned")]);
      if (turn !== latest) return;
      chart.show(...scenes);
      problem.textContent = model.get("problem");
      canvas.style.opacity = model.get("problem") ? 0.25 : 1;
    }
    for (const name of ["frame", "pinned", "problem"]) model.on(`change:${name}`, update);
    update();
    return () => chart.destroy();
  },
};
