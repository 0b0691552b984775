"""Input-to-paint time and compressed weight of every chapter of the built site."""

import gzip
import statistics
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import Browser

from epiecon.book import browser

HTML = Path(__file__).parents[1] / "_build" / "html"
# The input is sent inside a frame's callback, and a message posted there arrives just after that
# frame is painted. So this times script, style, layout and paint, but not the wait for the display.
TIME_INPUTS = """async figure => {
  const slider = figure.querySelector("input[type=range], select");
  const count = slider ? JSON.parse(slider.dataset.texts).length : 0;
  const times = [];
  for (let k = 0; count && k < 20; k++) {
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    slider.value = (Number(slider.value) + 1) % count;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    const channel = new MessageChannel();
    channel.port2.postMessage(0);
    await new Promise(resolve => (channel.port1.onmessage = resolve));
    times.push(performance.now() - start);
  }
  return times;
}"""


def measure(chromium: Browser, file: Path) -> tuple[list[float], int]:
    loaded: set[str] = set()
    times: list[float] = []
    with browser.watched_page(chromium) as page:
        page.on("request", lambda request: loaded.add(request.url))
        browser.visit(page, file.as_uri())
        for figure in page.locator(".explorable").all():
            figure.scroll_into_view_if_needed()
            times += figure.evaluate(TIME_INPUTS)
    files = [url for url in loaded if url.startswith("file:") and "mathjax" not in url]
    paths = [Path(url2pathname(urlsplit(url).path)) for url in files]
    return times, sum(len(gzip.compress(path.read_bytes())) for path in paths)


def main() -> None:
    print("| Chapter | Input to paint, median (ms) | 95th percentile | Gzipped, no MathJax (kB) |")
    print("| --- | --: | --: | --: |")
    with browser.chromium() as chromium:
        for file in sorted(HTML.glob("chapters/*/[0-9]*.html"), key=lambda path: path.name):
            times, weight = measure(chromium, file)
            median, tail = statistics.median(times), statistics.quantiles(times, n=20)[-1]
            print(f"| {file.stem} | {median:.1f} | {tail:.1f} | {weight / 1000:.0f} |", flush=True)


if __name__ == "__main__":
    main()
