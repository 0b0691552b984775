// Runs in the build's own V8, never in a browser: the other half of book/typeset.py.
/* global MathJax */

/** Loads MathJax from `sources`, which maps each component's name to its text. */
function ecStart(sources) {
  const run = (name) => (0, eval)(sources[name]);
  globalThis.global = globalThis;
  globalThis.MathJax = {
    loader: {
      paths: { mathjax: "mathjax" },
      load: ["input/tex-full", "output/chtml", "adaptors/liteDOM", "a11y/assistive-mml"],
      require: (path) => run(path.slice("mathjax/".length, -".js".length)),
    },
    tex: {
      // Without these two, an unknown macro is an error and not red text.
      packages: { "[-]": ["noundefined", "noerrors"] },
      formatError(_, error) {
        throw new Error(error.message);
      },
    },
    chtml: { adaptiveCSS: false, fontURL: "FONTS" },
    startup: { typeset: false },
  };
  run("startup");
}

function ecRules() {
  const css = MathJax.startup.adaptor.textContent(MathJax.chtmlStylesheet());
  // A brace within quotes is a glyph, and ends no rule.
  return css.replace(/\/\*.*?\*\/|\n */g, "").match(/(?:"(?:\\.|[^"\\])*"|[^}"])+\}+/g);
}

function ecFormula(tex, display) {
  const { adaptor, document: page } = MathJax.startup;
  try {
    MathJax.texReset();
    const container = MathJax.tex2chtml(tex, { display });
    if (!display && tex.length > 30) ecAllowBreaks(container);
    const tree = display ? undefined : page.convert(tex, { display, end: 20 });
    return { html: adaptor.outerHTML(container), text: tree ? ecPlain(tree).trim() : "" };
  } catch (error) {
    return { error: error.message };
  }
}

/** Groups a long inline formula into runs that end at an operator, for a narrow screen to wrap. */
function ecAllowBreaks(container) {
  const { adaptor } = MathJax.startup;
  const math = adaptor.firstChild(container);
  let run;
  for (const part of [...adaptor.childNodes(math)]) {
    run ??= adaptor.append(math, adaptor.node("mjx-run"));
    adaptor.append(run, adaptor.remove(part));
    if (adaptor.kind(part) === "mjx-mo" && Number(adaptor.getAttribute(part, "space")) >= 3) run = undefined;
  }
  adaptor.addClass(container, "ec-long");
}

/** A formula on one line of plain text, for the search page. */
function ecPlain(node) {
  if (node.isToken) {
    const text = node.getText?.() ?? " ";
    return node.kind === "mo" && /^[=<>≤≥≈→]$/.test(text) ? ` ${text} ` : text;
  }
  const parts = node.childNodes.map((child) => (child ? ecPlain(child) : ""));
  const group = (text) => (/[-−+/ ]/.test(text) ? `(${text})` : text);
  const sub = (text) => (/^\d+$/.test(text) ? text.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]) : text && `_${group(text)}`);
  const sup = (text) => (/^[∗′]*$/.test(text) ? text.replace("∗", "*") : `^${group(text)}`);
  const [first, second, third = ""] = parts;
  if (node.kind === "mfrac") return `${group(first)}/${group(second)}`;
  if (node.kind === "msqrt") return `√${group(parts.join(""))}`;
  if (node.kind === "msup") return first + sup(second);
  if (["msub", "msubsup"].includes(node.kind)) return first + sub(second) + sup(third);
  if (node.kind === "mover") return first + ({ "˙": "\u0307", "^": "\u0302", "¯": "\u0304", "~": "\u0303" }[second] ?? "");
  return parts.join("").replaceAll("\u2061", " ");
}
