// Paints what live/outputs.py describes.

const ecMathJax = ecOnce(async () => {
  if (!window.MathJax?.startup?.promise) {
    window.MathJax = { startup: { typeset: false }, options: { enableMenu: false, enableAssistiveMml: true } };
    await ecLoadScript(new URL("../mathjax/tex-chtml.js", ecFolder).href);
  }
  await window.MathJax.startup.promise;
  return window.MathJax;
});

/** Lets the keyboard reach an element while it scrolls. */
const ecScrolling = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth || target.scrollHeight > target.clientHeight + 4) target.tabIndex = 0;
  }
});

/** Gives an element that holds the formula once it is typeset, or else its TeX. */
function ecFormula(tex, display = false) {
  const element = ecElement(display ? "div" : "span", { className: "math", "aria-busy": "true" });
  element.dataset.tex = tex;
  ecMathJax()
    .then(async (mathJax) => {
      element.append(await mathJax.tex2chtmlPromise(tex, { display }));
      ecScrolling.observe(element.firstChild);
      mathJax.startup.document.clear();
      mathJax.startup.document.updateDocument();
    })
    .catch(() => (element.textContent = tex))
    .finally(() => element.removeAttribute("aria-busy"));
  return element;
}

const ecOutputs = (() => {
  const withMath = (text) => text.split(/(?<!\\)\$(.+?)(?<!\\)\$/).map((part, k) => (k % 2 ? ecFormula(part) : part.replaceAll("\\$", "$")));

  function table({ head, rows, right }) {
    const row = (tag, texts) =>
      ecElement("tr", {}, ...texts.map((text, k) => ecElement(tag, { className: right[k] ? "text-right" : "text-left" }, ...withMath(text))));
    const parts = [ecElement("thead", {}, row("th", head)), ecElement("tbody", {}, ...rows.map((texts) => row("td", texts)))];
    return ecElement("div", { className: "pst-scrollable-table-container" }, ecElement("table", { className: "table" }, ...parts));
  }

  /** A figure's controls are solved live, one request at a time, for wherever they then stand. */
  function figure({ frame, text, controls, figure: number }) {
    const [canvas, problem] = [ecElement("div", { className: "ec-chart" }), ecElement("p", { className: "ec-problem", role: "status" })];
    const element = ecElement("div", { className: "ec-figure" }, canvas, problem);
    const chart = new EcChart(canvas, text);
    const draw = async (packed) => chart.show((await ecUnpack(packed))(0));
    const session = ecPython.session();
    const stops = {};
    let [isSolving, hasMoved] = [false, false];

    async function solve() {
      hasMoved = true;
      if (isSolving) return;
      isSolving = true;
      try {
        while (hasMoved) {
          hasMoved = false;
          if (ecPython.session() !== session) throw new EcStopped();
          const output = await ecPython.ask({ figure: number, stops });
          problem.textContent = output.frame ? "" : output.text;
          if (output.frame) await draw(output.frame);
        }
      } catch {
        problem.textContent = "Python was stopped. Run the cell again to move this figure.";
      }
      isSolving = false;
    }

    const sliders = controls.map(({ name, label, texts, stop }) => {
      const [shown, input] = [ecElement("b", { "aria-hidden": "true" }), ecElement("input", { type: "range", max: texts.length - 1, value: stop })];
      const read = () => input.setAttribute("aria-valuetext", (shown.textContent = texts[(stops[name] = Number(input.value))]));
      read();
      input.addEventListener("input", read);
      input.addEventListener("input", solve);
      return ecElement("label", { className: "ec-slider", style: `--ec-gaps: ${texts.length - 1}` }, ecElement("span", {}, label), shown, input);
    });
    if (sliders.length) element.append(ecElement("div", { className: "ec-controls" }, ...sliders));
    element.ecDestroy = () => chart.destroy?.();
    draw(frame);
    return element;
  }

  const painters = { table, figure, math: ({ text }) => ecFormula(text, true) };

  function append(container, output) {
    const [last, className] = [container.lastElementChild, `ec-out-${output.kind}`];
    if (["printed", "warning"].includes(output.kind) && last?.classList.contains(className)) return last.append(output.text);
    const element = painters[output.kind]?.(output) ?? ecElement("pre", {}, output.text);
    element.classList.add(className);
    container.append(element);
    ecScrolling.observe(element);
  }

  function clear(container) {
    for (const element of container.children) {
      ecScrolling.unobserve(element);
      element.ecDestroy?.();
    }
    container.replaceChildren();
  }

  return { append, clear };
})();
