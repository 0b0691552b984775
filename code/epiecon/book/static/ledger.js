// Filters the ledger's entries. Each menu's value is a class that an entry must have.

window.addEventListener("DOMContentLoaded", () => {
  const form = document.querySelector(".claim-filters");
  if (!form) return;
  const entries = [...document.querySelectorAll(".admonition.claim")];
  const sections = [...document.querySelectorAll(".bd-article > section section")].filter(
    (section) => form.compareDocumentPosition(section) & Node.DOCUMENT_POSITION_FOLLOWING,
  );

  function filter() {
    const wanted = [...form.querySelectorAll("select")].map((menu) => menu.value).filter(Boolean);
    for (const entry of entries) entry.hidden = !wanted.every((name) => entry.classList.contains(name));
    for (const section of sections) {
      section.hidden = wanted.length > 0 && !section.querySelector(".claim:not([hidden])");
      section.classList.toggle("claims-only", wanted.length > 0);
    }
    const shown = entries.filter((entry) => !entry.hidden).length;
    form.querySelector("output").textContent = `${shown} of ${entries.length} entries`;
  }

  form.addEventListener("change", filter);
  // A link must reach its target even when a filter hides it.
  window.addEventListener("hashchange", () => {
    const target = document.getElementById(location.hash.slice(1));
    if (!target?.closest("[hidden]")) return;
    form.reset();
    filter();
    target.scrollIntoView();
  });
  window.addEventListener("pageshow", filter);
  form.hidden = false;
});
