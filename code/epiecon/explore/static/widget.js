// The notebook's side of explore/widget.py: paints each frame that the kernel sends.

export default {
  render({ model, el }) {
    el.classList.add("ec-figure");
    el.innerHTML = '<div class="ec-chart"></div><p class="ec-problem" role="alert"></p>';
    const [canvas, problem] = el.children;
    const chart = new EcChart(canvas, model.get("alt"));
    const scene = async (name) => (model.get(name) ? (await ecUnpack(model.get(name)))(0) : undefined);
    let latest = 0;
    let scenes;
    let guess;

    function show() {
      if (guess) guess.show(...scenes, model.get("at_defaults"));
      else chart.show(...scenes);
      problem.textContent = model.get("problem");
      canvas.style.opacity = model.get("problem") ? 0.25 : 1;
    }

    function answered() {
      model.set("asking", guess.asking);
      model.save_changes();
      show();
    }

    async function update() {
      const turn = ++latest;
      const [frame, pinned, veiled] = await Promise.all(["frame", "pinned", "question"].map(scene));
      if (turn !== latest) return;
      scenes = [frame, pinned];
      if (veiled && !guess) {
        guess = new EcGuess(chart, veiled, answered);
        if (!model.get("asking")) guess.state = "skipped";
      }
      show();
    }
    for (const name of ["frame", "pinned", "problem", "at_defaults"]) model.on(`change:${name}`, update);
    update();
    return () => chart.destroy();
  },
};
