// Reads a formula as people type it (βSI, 2x, R0^2, ln x, \frac{1}{2}), to typeset and evaluate it.

class EcUnreadable extends Error {}

/** Gives `{tex, python, at(point), uses}`. A point has a value for each symbol; `uses` are their places. */
const ecReadFormula = (() => {
  const LONGEST = 400;
  const GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega".split(" ");
  const call = (name) => (parts) => `${name}\\left(${parts.join(", ")}\\right)`;
  const FUNCTIONS = {
    ln: [Math.log, call("\\ln"), "log"],
    log: [Math.log, call("\\ln")],
    exp: [Math.exp, call("\\exp")],
    sqrt: [Math.sqrt, ([tex]) => `\\sqrt{${tex}}`],
    abs: [Math.abs, ([tex]) => `\\left|${tex}\\right|`, "Abs"],
    min: [Math.min, call("\\min"), "Min"],
    max: [Math.max, call("\\max"), "Max"],
    tanh: [Math.tanh, call("\\tanh")],
    sin: [Math.sin, call("\\sin")],
    cos: [Math.cos, call("\\cos")],
  };
  const CONSTANTS = { e: [Math.E, "e", "E"], pi: [Math.PI, "\\pi", "pi"] };
  const CLOSING = { "(": ")", "[": "]", "{": "}" };

  function greek(letter) {
    const name = GREEK[letter.toLowerCase().charCodeAt(0) - "α".charCodeAt(0)];
    return letter === letter.toLowerCase() ? name : name[0].toUpperCase() + name.slice(1);
  }

  /** Brings Unicode, TeX and Python to one spelling, in which R₀, R_0 and \mathcal{R}_{0} are R0. */
  const plain = (text) =>
    text
      .replace(/[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, "^($&)")
      .replace(/[¼-¾⅐-⅞]/g, "($&)")
      .normalize("NFKC")
      .replace(/[Α-Ωα-ω]/g, greek)
      .replace(/[−–—]/g, "-")
      .replace(/[×·⋅∗]|\\(cdot|times)/g, "*")
      .replace(/[÷⁄]/g, "/")
      .replace(/√/g, " sqrt ")
      .replace(/\*\*/g, "^")
      .replace(/\b(np|sp|math)\.|\$|\\(left|right|[bB]igg?|[,;! ])/g, " ")
      .replace(/\\(?:mathcal|mathrm|text|operatorname)\s*\{([^{}]*)\}/g, "$1")
      .replace(/\\(underline|bar|hat|tilde)\s*(?:\{([^{}]*)\}|(\\?\w+))/g, "$1$2$3")
      .replace(/\\[dt]frac/g, "frac")
      .replace(/_\s*\{([^{}]*)\}/g, "$1")
      .replace(/[_\\]|var(?=phi|epsilon|theta|rho)/g, "");

  /** Splits a run of letters into known names, with as few as possible: betaSI is beta, S, I. */
  function split(word, names) {
    const best = [[]];
    for (let end = 1; end <= word.length; end++) {
      for (let start = 0; start < end; start++) {
        const name = best[start] && names(word.slice(start, end));
        if (name && (!best[end] || best[start].length + 1 < best[end].length)) best[end] = [...best[start], name];
      }
    }
    return best[word.length];
  }

  function tokens(text, symbols) {
    const known = new Map([...Object.keys(FUNCTIONS), "frac"].map((name) => [name, { name }]));
    for (const [name, [value, tex, python]] of Object.entries(CONSTANTS)) known.set(name, { term: { tex, python, at: () => value, uses: [] } });
    symbols.forEach(({ tex, spellings }, k) => {
      for (const name of [...spellings, tex]) known.set(plain(name).replaceAll(" ", ""), { term: { tex: `{${tex}}`, python: spellings[0], at: (point) => point[k], uses: [k] } });
    });
    const anyCase = (word) => {
      const found = [...known.keys()].filter((name) => name.toLowerCase() === word.toLowerCase());
      return known.get(word) ?? (found.length === 1 && known.get(found[0]));
    };
    return [...text.matchAll(/((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|(\p{L}[\p{L}\d]*)|\S/gu)].flatMap(([mark, number, word]) => {
      if (number) return { term: { tex: number.replace(/e\+?(.*)/, " \\cdot 10^{$1}"), python: String(Number(number)), at: () => Number(number), uses: [] } };
      if (!word) return { mark };
      const parts = split(word, (name) => known.get(name)) ?? split(word, anyCase);
      if (parts) return parts;
      const [, name, digits] = word.match(/^(ln|log|sqrt|exp)(\d+)$/) ?? [];
      if (name) return tokens(`${name} ${digits}`, symbols);
      const names = symbols.map(({ spellings }) => spellings[0]).join(", ");
      throw new EcUnreadable(`“${word}” has no meaning here.${names && ` You can use ${names}.`}`);
    });
  }

  /** `bare` is a term's TeX without its brackets, for where a fraction bar or a power groups it. */
  const bare = (term) => term.bare ?? term.tex;
  const OPERATIONS = {
    "+": (x, y) => x + y,
    "-": (x, y) => x - y,
    "*": (x, y) => x * y,
    "/": (x, y) => x / y,
    "**": (x, y) => x ** y,
  };

  function joined(terms, tex, python, combine) {
    return { tex, python, at: (point) => combine(...terms.map((term) => term.at(point))), uses: terms.flatMap((term) => term.uses) };
  }

  const operation = (a, sign, b, tex) => joined([a, b], tex, `${a.python} ${sign} ${b.python}`, OPERATIONS[sign]);
  const quotient = (a, b) => operation(a, "/", b, `\\frac{${bare(a)}}{${bare(b)}}`);
  const grouped = (term) => ({ ...term, python: `(${term.python})` });

  function applied(name, terms) {
    const [evaluate, write, python = name] = FUNCTIONS[name];
    return joined(terms, write(terms.map(bare)), `${python}(${terms.map((term) => term.python).join(", ")})`, evaluate);
  }

  function parse(queue) {
    const take = (...marks) => marks.includes(queue[0]?.mark) && queue.shift().mark;
    const startsFactor = () => queue.length && (!queue[0].mark || queue[0].mark in CLOSING);
    const stuck = () => new EcUnreadable(queue.length ? `Something is missing, or out of place, at “${queue[0].mark ?? queue[0].name ?? "a term"}”.` : "The formula seems unfinished.");

    function sum() {
      let left = product();
      for (let sign = take("+", "-"); sign; sign = take("+", "-")) {
        const right = product();
        left = operation(left, sign, right, `${left.tex} ${sign} ${right.tex}`);
      }
      return left;
    }

    function times(left, right) {
      const needsDot = /^\{?[-\d.]|^\\frac/.test(right.tex);
      return operation(left, "*", right, `${left.tex} ${needsDot ? "\\cdot" : "\\,"} ${right.tex}`);
    }

    function product() {
      let left = signed();
      for (;;) {
        if (take("/")) left = quotient(left, signed());
        else if (take("*")) left = times(left, signed());
        else if (startsFactor()) left = times(left, power());
        else return left;
      }
    }

    function signed() {
      const sign = take("-", "+");
      if (!sign) return power();
      const term = signed();
      return sign === "+" ? term : joined([term], `-${term.tex}`, `-${term.python}`, (x) => -x);
    }

    function power() {
      const base = atom();
      if (!take("^")) return base;
      const exponent = signed();
      return operation(base, "**", exponent, `{${base.tex}}^{${bare(exponent)}}`);
    }

    function bracketed() {
      const opening = take(...Object.keys(CLOSING));
      if (!opening) throw stuck();
      const terms = [sum()];
      while (take(",")) terms.push(sum());
      if (!take(CLOSING[opening])) throw queue.length ? stuck() : new EcUnreadable(`A “${opening}” is never closed.`);
      return terms;
    }

    function single(terms) {
      if (terms.length > 1) throw new EcUnreadable("Only min and max take a comma. Write decimals with a point.");
      return terms[0];
    }

    function atom() {
      if (queue[0]?.term) return queue.shift().term;
      if (take("|")) {
        const inner = sum();
        if (!take("|")) throw stuck();
        return applied("abs", [inner]);
      }
      if (!queue[0]?.name) {
        const inner = single(bracketed());
        return { ...grouped(inner), tex: `\\left(${bare(inner)}\\right)`, bare: bare(inner) };
      }
      const { name } = queue.shift();
      if (name === "frac") return grouped(quotient(grouped(single(bracketed())), grouped(single(bracketed()))));
      const terms = queue[0]?.mark in CLOSING ? bracketed() : [signed()];
      if (!["min", "max"].includes(name)) single(terms);
      return applied(name, terms);
    }

    const whole = sum();
    if (queue[0]?.mark === ",") single([whole, whole]);
    if (queue.length) throw stuck();
    return whole;
  }

  return (written, symbols) => {
    if (written.length > LONGEST) throw new EcUnreadable(`That is too long: the limit is ${LONGEST} characters.`);
    return parse(tokens(plain(written.split("=").pop()), symbols));
  };
})();
