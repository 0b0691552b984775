// Brings each figure on the static page to life: its controls choose a frame that Python solved.

async function ecActivate(figure) {
  const sceneAt = await ecUnpack(figure.querySelector("script").textContent);
  const chart = new EcChart(figure.querySelector(".ec-chart"), figure.dataset.alt);
  const controls = [...figure.querySelectorAll("[data-texts]")].map((input) => {
    const property = input.type === "checkbox" ? "checked" : "value";
    const control = {
      input,
      key: `${figure.dataset.name}.${input.name}`,
      texts: JSON.parse(input.dataset.texts),
      get: () => Number(input[property]),
      set: (index) => (input[property] = index),
    };
    return { ...control, start: control.get() };
  });
  const status = figure.querySelector(".ec-status");
  const pinButton = figure.querySelector("[data-action=pin]");
  let pinned;

  function update() {
    let frame = 0;
    for (const { input, texts, get } of controls) {
      frame = frame * texts.length + get();
      if (input.type !== "range") continue;
      input.previousElementSibling.textContent = texts[get()];
      input.setAttribute("aria-valuetext", texts[get()]);
    }
    chart.show(sceneAt(frame), pinned);
    if (status) status.textContent = "";
    pinButton?.setAttribute("aria-pressed", Boolean(pinned));
  }

  /** Links name values and not positions, so they outlive a change to a slider's steps. */
  function address(shared) {
    const url = new URL(location.href);
    for (const { key, texts, get } of controls) {
      if (shared) url.searchParams.set(key, texts[get()]);
      else url.searchParams.delete(key);
    }
    if (shared) url.hash = figure.closest("[id]").id;
    history.replaceState(null, "", url);
    return url.href;
  }

  const actions = {
    pin() {
      pinned = pinned ? undefined : chart.scene;
      update();
    },
    reset() {
      pinned = undefined;
      for (const { set, start } of controls) set(start);
      address(false);
      update();
    },
    async link() {
      const link = address(true);
      try {
        await navigator.clipboard.writeText(link);
        status.textContent = "Link copied";
      } catch {
        status.textContent = "The link is in the address bar";
      }
    },
  };

  const query = new URLSearchParams(location.search);
  for (const { key, texts, set } of controls) {
    if (texts.includes(query.get(key))) set(texts.indexOf(query.get(key)));
  }
  figure.addEventListener("input", update);
  figure.addEventListener("click", (event) => actions[event.target.dataset.action]?.());
  figure.querySelector(".ec-still").hidden = true;
  figure.querySelector(".ec-live").hidden = false;
  update();
  figure.dataset.ready = "";
}

document.addEventListener("DOMContentLoaded", () => {
  // Without it the stills stay, as they do without JavaScript.
  if ("DecompressionStream" in window) document.querySelectorAll(".ec-figure[data-name]").forEach(ecActivate);
});
