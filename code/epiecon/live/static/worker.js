// Runs Pyodide away from the page. The first message lists its files; each later one is a request
// for live/worker.py. Cache Storage keeps the files, the bytecode made from them, and an image of
// Python's memory with SymPy imported, which loads several times as fast as Python starts.

const FOLDER = new URL("python/", import.meta.url);
const [PACKAGES, BYTECODE, STANDARD] = ["/lib/site", "/tmp/bytecode", "/tmp/standard.zip"];
const network = fetch;
// Cache Storage is missing over plain http, and may be full. Python is then only slower to start.
const opened = Promise.resolve(globalThis.caches?.open("epiecon-python-1")).catch(() => undefined);
const recall = async (url) => (await opened)?.match(url).then((found) => found?.blob()).catch(() => undefined);
const keep = async (url, content) => (await opened)?.put(url, new Response(content)).catch(() => undefined);
const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer());

async function download(url, size, onBytes) {
  const response = await network(url);
  if (!response.ok) throw new Error(`the site answered ${response.status}`);
  const [reader, parts] = [response.body.getReader(), []];
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    parts.push(part.value);
    onBytes(part.value.length);
  }
  const blob = new Blob(parts);
  if (blob.size !== size) throw new Error("the book has changed since this page was opened, so reload it");
  await keep(url, blob);
  return blob;
}

async function gather(files, urls) {
  const names = Object.keys(files);
  const blobs = Object.fromEntries(await Promise.all(names.map(async (name) => [name, await recall(urls[name])])));
  const missing = names.filter((name) => !blobs[name]);
  const total = missing.reduce((sum, name) => sum + files[name].size, 0);
  let loaded = 0;
  const onBytes = (count) => postMessage({ progress: { loaded: (loaded += count), total } });
  if (total) onBytes(0);
  await Promise.all(missing.map(async (name) => (blobs[name] = await download(urls[name], files[name].size, onBytes))));
  postMessage({ progress: { starting: true } });
  return blobs;
}

async function forgetAllBut(urls) {
  const cache = await opened;
  for (const { url } of (await cache?.keys()) ?? []) {
    if (url.startsWith(FOLDER.href) && !urls.includes(url)) await cache.delete(url);
  }
}

async function boot(files) {
  const address = (name, like = name) => new URL(`${name}?v=${files[like].hash}`, FOLDER).href;
  const urls = Object.fromEntries(Object.keys(files).map((name) => [name, address(name)]));
  const made = { [BYTECODE]: address("bytecode", "pyodide.asm.wasm"), [STANDARD]: address("standard", "pyodide.asm.wasm") };
  made.image = new URL(`image?v=${Object.values(files).map(({ hash }) => hash).join("")}`, FOLDER).href;
  const [blobs, bytecode, standard, image] = await Promise.all([gather(files, urls), ...Object.values(made).map(recall)]);
  forgetAllBut([...Object.values(urls), ...Object.values(made)]).catch(() => undefined);

  // Pyodide would fetch two files again, and some servers give modules and WebAssembly the wrong type.
  const own = { "pyodide.asm.wasm": blobs["pyodide.asm.wasm"], "python_stdlib.zip": standard ?? blobs["python_stdlib.zip"] };
  globalThis.fetch = async (url) =>
    new Response(own[String(url).split("/").pop()], { headers: { "Content-Type": "application/wasm" } });
  const load = (name) => import(URL.createObjectURL(new Blob([blobs[name]], { type: "text/javascript" })));
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(["pyodide.mjs", "pyodide.asm.mjs"].map(load));
  const pyodide = await loadPyodide({
    indexURL: FOLDER.href,
    packageBaseUrl: FOLDER.href,
    // With no packages listed, it has nothing to look for elsewhere.
    lockFileContents: { ...JSON.parse(await blobs["pyodide-lock.json"].text()), packages: {} },
    createPyodideModule: async (settings) => {
      const module = await createPyodideModule(settings);
      // Pyodide makes no room for an image that is larger than its first memory.
      if (image?.size > module.HEAP8.length) module.growMemory(image.size);
      return module;
    },
    env: { PYTHONHASHSEED: "0" },
    // Pyodide calls these options experimental, so they may change with its pinned version.
    ...(image ? { _loadSnapshot: await bytesOf(image) } : { _makeSnapshot: true }),
  }).catch(async (error) => {
    await forgetAllBut(Object.values(urls));
    throw error;
  });
  globalThis.fetch = network;

  const archives = Object.keys(files).filter((name) => name.endsWith(".zip") && !(name in own));
  for (const name of archives) pyodide.FS.writeFile(`/tmp/${name}`, await bytesOf(blobs[name]), { canOwn: true });
  pyodide.runPython(`import zipfile; zipfile.ZipFile("/tmp/epiecon.zip").extractall("${PACKAGES}")`);
  if (!image) {
    pyodide.runPython(`
import sys
sys.path.append("${PACKAGES}")
from epiecon.live import boot
importer = boot.prepare(${JSON.stringify(archives.map((name) => `/tmp/${name}`))}, "${PACKAGES}", "${BYTECODE}")`);
    await keep(made.image, pyodide.makeMemorySnapshot());
  }
  if (bytecode) pyodide.FS.writeFile(BYTECODE, await bytesOf(bytecode), { canOwn: true });
  const [handle, store] = pyodide.runPython(`boot.resume(importer, "${STANDARD}")`);
  return {
    handle,
    keepBytecode: () => Promise.all([...store()].map((file) => keep(made[file], pyodide.FS.readFile(file)))),
  };
}

let python;
let idle;
onmessage = async ({ data: { files, id, request } }) => {
  clearTimeout(idle);
  try {
    python ??= boot(files);
    const { handle, keepBytecode } = await python;
    if (files) return postMessage({ ready: true });
    const reply = handle(JSON.stringify(request), (event) => postMessage({ id, event: JSON.parse(event) }));
    postMessage({ id, reply: JSON.parse(reply) });
    clearTimeout(idle);
    idle = setTimeout(keepBytecode, 200);
  } catch (error) {
    // A traceback has its cause last.
    const lines = String(error.message ?? error).trim().split("\n");
    postMessage({ fatal: lines.at(error.name === "PythonError" ? -1 : 0) });
    console.warn(error);
  }
};
