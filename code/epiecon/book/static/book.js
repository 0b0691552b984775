// What the book's pages do besides their figures: wide content, retired links and printing.

(() => {
  const ready = (action) => document.addEventListener("readystatechange", action, { once: true });

  /** Shades the edges beyond which there is more, and lets the keyboard get there. */
  function cue(box) {
    const [before, hidden] = [box.scrollLeft, box.scrollWidth - box.clientWidth];
    box.classList.toggle("ec-more-before", before > 2);
    box.classList.toggle("ec-more-after", hidden - before > 2);
    if (hidden > 0) box.tabIndex = 0;
  }

  /** A table that is too wide becomes a list of its rows, with each value under its heading. */
  function stack(table) {
    table.classList.remove("ec-stacked");
    if (table.offsetWidth <= table.parentElement.clientWidth + 1) return;
    const headings = table.tHead?.rows[0].cells ?? [];
    for (const cell of table.querySelectorAll("tbody :is(td, th):not(:first-child, .ec-headed)")) {
      const heading = Object.assign(document.createElement("div"), { className: "ec-column" });
      heading.append(...(headings[cell.cellIndex]?.cloneNode(true).childNodes ?? []));
      const value = document.createElement("div");
      value.append(...cell.childNodes);
      cell.append(heading, value);
      cell.classList.add("ec-headed");
    }
    table.classList.add("ec-stacked");
  }

  ready(() => {
    const article = document.querySelector(".bd-article");
    if (!article) return;
    const boxes = new ResizeObserver((entries) => entries.forEach(({ target }) => cue(target)));
    for (const box of article.querySelectorAll("div.math > mjx-container, .ec-long, pre")) {
      boxes.observe(box);
      box.addEventListener("scroll", () => cue(box), { passive: true });
    }

    // A table in a folded solution has no width until that is opened, and a late font may widen any.
    for (const table of article.querySelectorAll("table.table")) {
      let width;
      const fit = () => {
        if (width === table.parentElement.clientWidth && table.offsetWidth <= width + 1) return;
        width = table.parentElement.clientWidth;
        stack(table);
      };
      fit();
      const sizes = new ResizeObserver(() => requestAnimationFrame(fit));
      for (const box of [table, table.parentElement]) sizes.observe(box);
    }
  });

  /** Follows the address to its successor if it is retired, and out of its veil if it has one. */
  function arrive() {
    const url = new URL(location.href);
    const target = document.querySelector(":target") ?? document.getElementById(url.hash.slice(1));
    const retired = target?.closest(".moved");
    const veiled = target?.closest(".predict-lesson")?.parentElement.querySelector(".ec-figure");
    if (veiled) ecFigures.get(veiled)?.opened.then((figure) => figure.unveil());

    const successor = retired?.querySelector("a");
    if (successor) {
      const next = new URL(successor.href);
      next.search = url.search;
      next.searchParams.set("moved", formerName(retired) ?? "");
      location.replace(next);
    } else if (retired) {
      retired.classList.add("ec-followed");
    } else if (target && url.searchParams.has("moved")) {
      const note = Object.assign(document.createElement("p"), { className: "moved ec-followed" });
      note.textContent = "The book has changed since your link was made. This has taken the place of what it led to.";
      (target.closest("section, figure") ?? target).prepend(note);
    }
  }

  const formerName = (note) => note.className.match(/moved-figure-(\S+)/)?.[1];

  /** Gives a retired figure's settings to the figure that follows `place`, before that reads them. */
  function inherit(name, place) {
    const follows = (figure) => place.compareDocumentPosition(figure) & Node.DOCUMENT_POSITION_FOLLOWING;
    const heir = [...document.querySelectorAll(".explorable")].find(follows)?.dataset.name;
    if (!name || !heir) return;
    const url = new URL(location.href);
    const renamed = ([key, word]) => [key.startsWith(`${name}.`) ? heir + key.slice(name.length) : key, word];
    url.search = new URLSearchParams([...url.searchParams].map(renamed));
    if (url.href !== location.href) history.replaceState(history.state, "", url);
  }

  document.addEventListener("ec-activating", () => {
    for (const note of document.querySelectorAll(".moved:not(:has(a))")) inherit(formerName(note), note);
    const target = document.getElementById(location.hash.slice(1));
    if (target) inherit(new URLSearchParams(location.search).get("moved"), target);
  });
  ready(arrive);
  addEventListener("hashchange", arrive);

  // The theme's dark colors would print as pale gray.
  let theme;
  addEventListener("beforeprint", () => {
    theme = document.documentElement.dataset.theme;
    document.documentElement.dataset.theme = "light";
  });
  addEventListener("afterprint", () => (document.documentElement.dataset.theme = theme));
})();
