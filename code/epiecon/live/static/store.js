// The reader's work on this page, in localStorage. docs/python-in-the-page.md has the format.

const ecStore = (() => {
  const VERSION = 1;
  // Several sites may share one origin, as they do on GitHub Pages.
  const KEY = `epiecon:${ecSite.pathname}${ecFacts.name}`;
  const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
  const listeners = [];
  let work = { version: VERSION, edits: {}, checks: {} };
  let problem = "";

  /** Takes in what other tabs have stored. What cannot be understood is never overwritten. */
  function load() {
    try {
      const stored = JSON.parse(localStorage.getItem(KEY)) ?? { version: VERSION, edits: {}, checks: {} };
      const parts = [stored.edits, stored.checks];
      if (stored.version !== VERSION || !parts.every((part) => isRecord(part) && Object.values(part).every(isRecord))) {
        throw new SyntaxError("unknown format");
      }
      work = stored;
    } catch (error) {
      problem =
        error instanceof SyntaxError
          ? "This browser holds work on this page that this version of the book cannot read. It is left as it is, and new work is not being saved."
          : "This browser does not let the page save your work.";
    }
  }

  function set(part, key, value) {
    if (!problem) load();
    if (value) work[part][key] = value;
    else delete work[part][key];
    try {
      if (problem) return;
      if (Object.keys({ ...work.edits, ...work.checks }).length) localStorage.setItem(KEY, JSON.stringify(work));
      else localStorage.removeItem(KEY);
    } catch {
      problem = "This browser's storage is full or off, so your work is not being saved.";
    } finally {
      for (const listener of listeners) listener();
    }
  }

  load();
  return { get: (part) => work[part], set, problem: () => problem, onChange: (listener) => listeners.push(listener) };
})();
