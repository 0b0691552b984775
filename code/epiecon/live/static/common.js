// What the rest share. book/cells.py joins these files into one function.

// The sizes and hashes of Python's files, or null if the book was built without them.
/* global BUILT_WITH */
const ecRuntime = BUILT_WITH;
const ecFolder = new URL("./", document.currentScript.src);
const ecSite = new URL("../../", ecFolder);
const ecFacts = JSON.parse(document.querySelector(".ec-live-page").textContent);

/** Makes an element. A child that is a string stays text. */
function ecElement(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (/^(role|aria-)/.test(name)) element.setAttribute(name, value);
    else element[name] = value;
  }
  element.append(...children);
  return element;
}

function ecButton(text, onclick, properties = {}) {
  return ecElement("button", { type: "button", onclick, ...properties }, text);
}

/** Hides or shows a control, and moves the keyboard to `refuge` if it would be left nowhere. */
function ecShowControl(control, wanted, refuge) {
  if (!wanted && control === document.activeElement) refuge.focus({ preventScroll: true });
  control.hidden = !wanted;
}

/** Remembers a promise, unless it fails, so that a lost connection can be tried again. */
function ecOnce(make) {
  let promise;
  return () =>
    (promise ??= make().catch((error) => {
      promise = undefined;
      throw error;
    }));
}

function ecLoadScript(src) {
  return new Promise((onload, reject) => {
    const onerror = () => reject(new Error(`${src} could not be loaded`));
    document.head.append(ecElement("script", { src, onload, onerror }));
  });
}

async function ecFetchJson(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the site answered ${response.status}`);
  return response.json();
}

/** Says why nothing can be fetched, if the page was opened as a file. */
const ecFromFile =
  location.protocol === "file:"
    ? "This needs the book to be served, and you have opened it as a file. In the book's folder run " +
      "“make serve”, or in the site's folder “python -m http.server”, and open http://127.0.0.1:8000/."
    : "";
