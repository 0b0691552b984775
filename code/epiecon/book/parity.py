"""Try a built page's cells and checks in the browser, against what native Python made of them."""

from collections.abc import Iterator
from typing import Any

from playwright.sync_api import Locator, Page

from epiecon.book.cells import program
from epiecon.book.rehearsal import Record, read_alike, transcript

_RUN = """async request => {
  const outputs = [];
  const onEvent = ({ output }) => output && outputs.push({ ...output, frame: undefined });
  return { ...(await ecLive.python.ask(request, { onEvent })), outputs };
}"""
# An idle Python stores its bytecode, which spares the next one the compiling.
_SETTLE = """async () => {
  if (!ecLive.python.session()) return;
  await new Promise(done => setTimeout(done, 300));
  await ecLive.python.ask({ cells: [{ id: "idle", source: "" }], target: "idle", show: [] });
}"""


def differences(tab: Page, name: str, records: list[Record]) -> Iterator[str]:
    """Run each cell of the page `name` that the build says can run, and describe any that differs.

    `tab` may show any page that has cells. Python starts anew, as it does for a reader, since the
    models that have been imported decide the order in which symbols are printed.
    """
    tab.evaluate("ecLive.python.stop()")
    sent = program(records)
    for record in records:
        cell = record["cell"]
        if cell["blocked"] or not record["shown"]:
            continue
        request = {"page": name, "cells": sent["cells"], "target": cell["id"], "show": []}
        reply = tab.evaluate(_RUN, request | {"check": record.get("check")})
        there, here = reply["outputs"], record["printed"]
        if reply["failed"] or not reply.get("verdict", {"right": True}).get("right"):
            problem = f"fails in the browser:\n{transcript(there)}{reply.get('verdict', '')}"
        elif record["expected"] is None or _look_alike(there, here):
            continue
        else:
            problem = (
                f"shows\n{_described(there)}\nin the browser, and natively\n{_described(here)}"
            )
        yield f"{cell['source']}\n{problem}"
    tab.evaluate(_SETTLE)


def _described(outputs: list[dict[str, Any]]) -> str:
    return transcript(outputs) + " ".join(one.get("summary", "") for one in outputs)


def _look_alike(there: list[dict[str, Any]], here: list[dict[str, Any]]) -> bool:
    return read_alike(_described(there), _described(here))


def misjudged(tab: Page) -> Iterator[str]:
    """Give each check on the page its own answer, and retype its question, as a reader might."""
    for check in tab.locator(".check:has(input)").all():
        spec = check.locator(".ec-check-spec").evaluate("script => JSON.parse(script.textContent)")
        label, answer = check.get_attribute("id"), spec.get("typed", spec["answer"])
        if not _passes(check, str(answer)):
            yield f"{label} does not accept its own answer, {answer}"
        # A question cannot help naming a symbol, even if that is the whole answer.
        for side in spec.get("quoted", []) if spec.get("size", 0) > 1 else ():
            if _passes(check, side):
                yield f"{label} accepts {side}, which stands in its question"


def _passes(check: Locator, answer: str) -> bool:
    check.evaluate(
        "(check, answer) => { const form = check.querySelector('form');"
        " form.elements.answer.value = answer; form.requestSubmit(); }",
        answer,
    )
    return check.get_attribute("data-state") == "right"
