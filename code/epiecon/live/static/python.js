// The page's handle on the worker. Nothing is fetched until the first request.

class EcStopped extends Error {}

const ecPython = (() => {
  const waiting = new Map();
  let worker;
  let progress;
  let count = 0;

  /** Ends the worker, which is the only way to interrupt it without special headers from the server. */
  function stop(error = new EcStopped()) {
    worker?.terminate();
    worker = progress = undefined;
    for (const { reject } of waiting.values()) reject(error);
    waiting.clear();
  }

  function receive({ data }) {
    if (data.fatal) {
      stop(new Error(`Python ${progress ? "could not start" : "broke down"}: ${data.fatal}. Try again.`));
    } else if (data.event) {
      waiting.get(data.id).onEvent?.(data.event);
    } else if (data.reply) {
      waiting.get(data.id).resolve(data.reply);
      waiting.delete(data.id);
    } else {
      progress = data.progress;
      for (const { onProgress } of waiting.values()) onProgress?.(progress);
    }
  }

  function start() {
    const started = new Worker(new URL(`worker.js?v=${ecRuntime["epiecon.zip"].hash}`, ecFolder), { type: "module" });
    started.onmessage = (message) => worker === started && receive(message);
    started.onerror = () => worker === started && stop(new Error("Python could not start. Check your connection, and try again."));
    started.postMessage({ files: ecRuntime });
    [worker, progress] = [started, { starting: true }];
  }

  /** Sends a request, which may be a promise of one. `onProgress` is told of the boot, and of its end. */
  function ask(request, { onEvent, onProgress } = {}) {
    if (ecFromFile) return Promise.reject(new Error(ecFromFile));
    if (!worker) start();
    const id = ++count;
    onProgress?.(progress);
    return new Promise((resolve, reject) => {
      waiting.set(id, { resolve, reject, onEvent, onProgress });
      Promise.resolve(request).then(
        (ready) => waiting.has(id) && worker.postMessage({ id, request: { page: ecFacts.name, ...ready } }),
        (error) => stop(new Error(`Python could not start: ${error.message}. Try again.`)),
      );
    });
  }

  return { ask, stop: () => stop(), session: () => worker };
})();
