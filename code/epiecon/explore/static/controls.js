// One of the form elements that explore/form.py writes, read and set by the number of its stop.

class EcControl {
  constructor(element) {
    const { label, texts, values } = element.dataset;
    Object.assign(this, { element, label, name: element.name, texts: JSON.parse(texts), values: JSON.parse(values ?? "null") });
    this.buttons = [...element.querySelectorAll("input")];
    this.start = this.stop;
  }

  get stop() {
    const { element, buttons } = this;
    if (buttons.length) return buttons.findIndex((button) => button.checked);
    return Number(element.type === "checkbox" ? element.checked : element.value);
  }

  set stop(stop) {
    const { element, buttons } = this;
    if (buttons.length) buttons[stop].checked = true;
    else element[element.type === "checkbox" ? "checked" : "value"] = stop;
  }

  get text() {
    return this.texts[this.stop];
  }

  /** Writes a slider's value beside it. */
  announce() {
    if (this.element.type !== "range") return;
    ecDom.patch(this.element.previousElementSibling, this.text);
    this.element.setAttribute("aria-valuetext", this.text);
  }

  /** A link names a value and not a position, so that it outlives a change to the stops. */
  word(stop) {
    return String(this.values?.[stop] ?? this.texts[stop]);
  }

  /** The first number in a text, as written and as a share if it is a percentage. */
  static number(text) {
    const [, digits, percent] = text.replace(/[$,]/g, "").replaceAll("−", "-").match(/(-?\d*\.?\d+(?:e[-+]?\d+)?)\s*(%?)/i) ?? [];
    return { written: Number(digits), value: Number(digits) / (percent ? 100 : 1) };
  }

  /** Gives the stop that a link's word names, or one that is only `near` it, or nothing. */
  find(word) {
    const { texts, values } = this;
    const same = (a, b) => Math.abs(a - b) <= 1e-9 * Math.abs(a);
    const asked = EcControl.number(word);
    const isBare = word.trim() !== "" && Number.isFinite(Number(word));
    const shown = texts.map((text) => EcControl.number(text));
    const stop = [
      isBare && values?.findIndex((value) => same(value, asked.value)),
      texts.findIndex((text) => text.toLowerCase() === word.toLowerCase()),
      values?.findIndex((value) => same(value, asked.value)),
      (values || isBare) && shown.findIndex((each) => same(each[isBare ? "written" : "value"], asked.value)),
    ].find((found) => Number.isInteger(found) && found >= 0);
    if (stop !== undefined) return { stop };
    if (!values || !(asked.value >= Math.min(...values) && asked.value <= Math.max(...values))) return undefined;
    const gaps = values.map((value) => Math.abs(value - asked.value));
    return { stop: gaps.indexOf(Math.min(...gaps)), near: true };
  }
}
