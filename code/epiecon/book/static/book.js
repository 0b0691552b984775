// Lets the keyboard reach whatever scrolls sideways: wide equations, code and tables.

window.addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const candidates = ".bd-article :is(div.math, div.math mjx-container, pre, .pst-scrollable-table-container)";
  const watcher = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
    }
  });
  document.querySelectorAll(candidates).forEach((element) => watcher.observe(element));
});
