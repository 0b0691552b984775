// The search page. book/search.py appends a call with the book's pages and their passages.
/* global Stemmer, stopwords */

function ecSearch(pages) {
  const { node, patch } = ecDom;
  const MOST = 50;
  const query = new URLSearchParams(location.search).get("q")?.trim() ?? "";
  for (const input of document.querySelectorAll("input[name=q]")) input.value = query;

  /** Lower case with no accents, letter for letter, so that places in the text stay the same. */
  const fold = (text) => text.replace(/[^ -~]/g, (letter) => letter.normalize("NFD")[0]).toLowerCase();
  const words = fold(query).match(/[\p{L}\p{N}]+/gu) ?? [];
  if (!words.length) return;

  /** Matches the words that share a stem with `word`. */
  function pattern(word) {
    const stem = new Stemmer().stemWord(word);
    const start = word.startsWith(stem) ? stem : stem.slice(0, -1);
    return word.length < 4 ? `${word}s?(?![\\p{L}\\p{N}])` : `${start.length < 4 ? word : start}\\p{L}*`;
  }
  const compile = (source) => new RegExp(`(?<![\\p{L}\\p{N}])(?:${source})`, "gu");
  const telling = words.filter((word) => !Array.from(stopwords).includes(word));
  const needed = (telling.length ? telling : words).map(pattern);
  const [phrase, anyWord] = [words.map(pattern).join("[^\\p{L}\\p{N}]+"), needed.join("|")].map(compile);
  const eachWord = needed.map(compile);

  function score({ heading, text, terms }, page) {
    const all = fold(`${heading} ${text}`);
    if (!eachWord.every((word) => all.search(word) >= 0)) return 0;
    const share = (name) => (fold(name).match(phrase)?.[0].length ?? 0) / (name.length || 1);
    const named = Math.max(0, ...[heading, ...terms].map(share));
    const mentions = Math.min(all.match(phrase)?.length ?? 0, 5);
    return (1 + mentions + (named ? 5 + 10 * named : 0)) * (page.teaches ? 1 : 0.4);
  }

  function marked(text) {
    const parts = [];
    let end = 0;
    for (const { index, 0: word } of fold(text).matchAll(anyWord)) {
      parts.push(text.slice(end, index), node("mark", {}, text.slice(index, (end = index + word.length))));
    }
    return [parts, text.slice(end)];
  }

  /** A few lines from the start of the first sentence that matches. */
  function excerpt(text) {
    const at = [phrase, anyWord].map((sought) => fold(text).search(sought)).find((index) => index >= 0) ?? 0;
    const sentence = Math.max(...[". ", "? "].map((stop) => text.lastIndexOf(stop, at)));
    const start = sentence < 0 ? 0 : sentence + 2;
    const from = at - start > 160 ? text.indexOf(" ", at - 100) + 1 : start;
    const to = text.indexOf(" ", from + 260);
    return `${from > start ? "… " : ""}${to < 0 ? text.slice(from) : `${text.slice(from, to)} …`}`;
  }

  const found = pages
    .flatMap((page) => page.passages.map((passage) => ({ page, passage, score: score(passage, page) })))
    .filter((hit) => hit.score)
    .sort((a, b) => b.score - a.score);
  const item = ({ page, passage }) =>
    node(
      "li",
      {},
      node("a", { href: `${page.address}#${passage.anchor}` }, passage.heading || page.title),
      node("small", {}, page.title),
      node("p", { class: "context" }, marked(excerpt(passage.text))),
    );
  const count = `${found.length || "No"} ${found.length > 1 ? "passages mention" : "passage mentions"} “${query}”.`;
  patch(
    document.querySelector("#search-results"),
    node("p", { role: "status" }, count, found.length > MOST && ` Here are the ${MOST} closest.`),
    node("ul", { class: "search" }, found.slice(0, MOST).map(item)),
  );
}
