// Bundles the editor. With --check, fails if the committed bundle is not what the sources give.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const FOLDER = "code/epiecon/live/static";
const BUNDLE = `${FOLDER}/codemirror.min.js`;

const { outputFiles, metafile } = await build({
  entryPoints: [`${FOLDER}/codemirror.js`],
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2020",
  metafile: true,
  write: false,
});
const packages = new Set(Object.keys(metafile.inputs).flatMap((file) => file.match(/^node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? []));
const licenses = [...packages].sort().map((folder) => readFileSync(`${folder}/LICENSE`, "utf8").replaceAll("\r", ""));
// They differ only in who holds the copyright.
const holders = new Set(licenses.map((text) => text.match(/^Copyright.*/m)[0]));
const terms = new Set(licenses.map((text) => text.slice(text.indexOf("Permission is hereby")).trim().replace(/\s+/g, " ")));
const notice = ["CodeMirror and Lezer, bundled by tools/bundle.mjs.", ...holders, ...terms].join("\n");
const text = `/*\n${notice}\n*/\n${outputFiles[0].text}`;

if (!process.argv.includes("--check")) writeFileSync(BUNDLE, text);
else if (readFileSync(BUNDLE, "utf8") !== text) {
  console.error(`${BUNDLE} is out of date: run \`npm run bundle\`.`);
  process.exit(1);
}
