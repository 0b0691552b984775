// Reads a number as people write it: 0.25, 1/4, 25%, 0,25, 2.5e-1, $1,250.50, 1 250.

/** Gives `{value}`, or `{either}` with the two things that it could mean, or `{say}`. */
function ecReadNumber(written, unit = "") {
  const unreadable = { say: "Give one number, such as 0.25, 1/4 or 25%." };
  const plainUnit = unit.toLowerCase().replace(/s$/, "").replace(/[^\p{L}\d ]/gu, "\\$&");
  let text = written
    .replace(/[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, "^$&")
    .replace(/(\d)([¼-¾⅐-⅞])/g, "$1 $2")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[−–—]/g, "-")
    .replace(/^.*[=≈~]|[$€£]/g, "")
    .replace(/\s*(percent|per cent)/, "%")
    .trim()
    .replace(/\.$/, "");
  if (unit) text = text.replace(new RegExp(`\\s*${plainUnit}s?$`), "");
  const scale = text.endsWith("%") ? 100 : 1;
  const [, sign, rest] = text.replace(/\s*%$/, "").match(/^([-+]?)\s*(.*)$/s);

  /** Lists what some digits may mean: "1,250" has two readings. */
  function decimals(digits) {
    const bare = digits.replace(/(?<=\d)[ '’_](?=\d{3}(?!\d))/g, "");
    const readings = [];
    if (/^([1-9]\d{0,2}(,\d{3})+|\d+)(\.\d*)?$|^\.\d+$/.test(bare)) readings.push(bare.replaceAll(",", ""));
    if (/^([1-9]\d{0,2}(\.\d{3})+|\d*),\d+$|^[1-9]\d{0,2}(\.\d{3}){2,}$/.test(bare)) readings.push(bare.replaceAll(".", "").replace(",", "."));
    return readings.map(Number);
  }

  function scientific(part) {
    const [, digits, power] = part.trim().match(/^(.*?)(?:(?:e|\s*[x×*·]\s*10\s*(?:\^|\*\*))\s*[({]?([-+]?\d+)[)}]?)?$/s);
    return decimals(digits).map((value) => value * 10 ** Number(power ?? 0));
  }

  const [, whole, fraction] = rest.match(/^(?:(\d+) (?=\d{1,2}[/⁄]))?(.*)$/s);
  const [above, below = "1", ...more] = fraction.replace(/(^|\/)\s*10\s*(\^|\*\*)/g, "$11x10^").split(/[/⁄]/);
  const values = scientific(above)
    .flatMap((top) => scientific(below).map((bottom) => Number(whole ?? 0) + top / bottom))
    .map((value) => Number((((sign === "-" ? -1 : 1) * value) / scale).toPrecision(15)));
  if (more.length || !values.length || !values.every(Number.isFinite)) return unreadable;
  const distinct = [...new Set(values)];
  return distinct.length > 1 ? { either: distinct } : { value: distinct[0] };
}
