import { readdirSync, readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

// A browser will not load a module from file://, so the page's scripts are classic ones, joined
// into one file. What they share is declared at the top level, with a name that begins ec or Ec.
const SHARED = /^(?:async function|function|class|const|let) ([eE]c[A-Z]\w*)/gm;
const shared = readdirSync("code", { recursive: true })
  .filter((name) => name.endsWith(".js") && !name.endsWith(".min.js"))
  .flatMap((name) => [...readFileSync(`code/${name}`, "utf8").matchAll(SHARED)])
  .map(([, name]) => [name, "readonly"]);

export default [
  { ignores: ["_build", ".venv", "**/*.min.js"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, ...Object.fromEntries(shared) } },
    rules: {
      eqeqeq: "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-unused-vars": ["error", { varsIgnorePattern: "^[eE]c[A-Z]" }],
    },
  },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
];
