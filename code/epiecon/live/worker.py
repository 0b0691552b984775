"""Python's side of `static/worker.js`: each request and each reply is JSON."""

import json
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from epiecon.live.outputs import Output
from epiecon.live.plan import Cell, Plan
from epiecon.live.session import Session

_sessions: defaultdict[str, Session] = defaultdict(Session)


def handle(message: str, post: Callable[[str], None]) -> str:
    """Run a cell, judging it if it is a check's, or redraw a figure. Outputs go to `post`."""
    request = json.loads(message)
    session = _sessions[request["page"]]
    if "figure" in request:
        return json.dumps(session.redraw(request["figure"], request["stops"]))
    cells = [Cell(**record) for record in request["cells"]]
    if request.get("warm"):
        _import_ahead(session.plan(cells), request["target"])
        return "{}"
    reply: dict[str, Any] = {}

    def listener(cell: str, output: Output | None) -> None:
        post(json.dumps({"cell": cell, "output": output}))

    def judge(namespace: dict[str, Any]) -> None:
        from epiecon.live.judge import judge_function

        spec = request["check"]
        reply["verdict"] = judge_function(spec, namespace.get(spec["name"]))

    then = judge if request.get("check") else None
    failure = session.run(cells, request["target"], listener, show=request["show"], then=then)
    return json.dumps(
        reply | {"failed": failure and failure.cell, "needs": session.plan(cells).needs()}
    )


def _import_ahead(plan: Plan, target: str) -> None:
    """Load the libraries that a cell will need, while the reader is still typing in it."""
    for step in plan.before(target):
        if not step.whole:
            with suppress(Exception):
                exec(step.source, {})
