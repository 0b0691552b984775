"""Input-to-paint time and compressed weight of every chapter of the built site."""

import gzip
import statistics
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import Browser, CDPSession

from epiecon.book import browser

HTML = Path(__file__).parents[1] / "_build" / "html"
PREPARE = """async element => {
  const figure = ecFigures.get(element);
  figure.unveil();
  element.scrollIntoView({block: "center", behavior: "instant"});
  await figure.frames.fetchAll();
}"""
# The input is sent inside a frame's callback, and a message posted there arrives just after that
# frame is painted. So this times script, style, layout and paint, but not the wait for the display.
TIME_INPUTS = """async figure => {
  const { controls } = ecFigures.get(figure);
  const [control] = controls.toSorted((a, b) => b.texts.length - a.texts.length);
  const times = [];
  for (let k = 0; k < 20; k++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    control.stop = (control.stop + 1) % control.texts.length;
    control.element.dispatchEvent(new Event("input", { bubbles: true }));
    const channel = new MessageChannel();
    channel.port2.postMessage(0);
    await new Promise(resolve => (channel.port1.onmessage = resolve));
    times.push(performance.now() - start);
  }
  return times;
}"""


def busy(session: CDPSession) -> float:
    """Give the milliseconds of CPU that the page's main thread has used."""
    metrics = session.send("Performance.getMetrics")["metrics"]
    return 1000 * next(each["value"] for each in metrics if each["name"] == "ThreadTime")


def measure(chromium: Browser, file: Path) -> tuple[list[float], list[float], int]:
    """Give the time of each move, each figure's CPU time for a move, and the bytes first loaded."""
    loaded: set[str] = set()
    times, costs = [], []
    with browser.watched_page(chromium) as page:
        page.on("request", lambda request: loaded.add(request.url))
        browser.visit(page, file.as_uri())
        paths = [url2pathname(urlsplit(url).path) for url in loaded if url.startswith("file:")]
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable")
        for figure in page.locator(".explorable").element_handles():
            figure.evaluate(PREPARE)
            page.wait_for_timeout(200)
            before = busy(session)
            moves = figure.evaluate(TIME_INPUTS)
            costs.append((busy(session) - before) / len(moves))
            times += moves
    return times, costs, sum(len(gzip.compress(Path(path).read_bytes())) for path in paths)


def main() -> None:
    print(
        "| Chapter | Input to paint, median (ms) | 95th percentile "
        "| CPU a move, slowest figure (ms) | First load, gzipped (kB) |"
    )
    print("| --- | --: | --: | --: | --: |")
    with browser.chromium() as chromium:
        for file in sorted(HTML.glob("chapters/*/[0-9]*.html"), key=lambda path: path.name):
            times, costs, weight = measure(chromium, file)
            spans = statistics.median(times), statistics.quantiles(times, n=20)[-1], max(costs)
            cells = [file.stem, *(f"{span:.1f}" for span in spans), f"{weight / 1000:.0f}"]
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
