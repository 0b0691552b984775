"""Run a cell as if the page had been run from its top, without running more than that takes.

Each run starts from an empty namespace, so a cell gives the same result however often, and in
whatever order, the reader runs it. What earlier cells bound is remembered, and reused for as long
as it is untouched.
"""

import ast
import linecache
import pickle
import sys
import warnings
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from epiecon.live import outputs, tracebacks
from epiecon.live.names import names_in
from epiecon.live.outputs import Output
from epiecon.live.plan import Cell, Plan, Step

# Told of a cell's id and None when it starts, and then of each of its outputs.
Listener = Callable[[str, Output | None], None]
_STATEFUL = ("numpy.random", "random", "__main__")


@dataclass(eq=False)
class _Memo:
    source: str
    needs: list["_Memo"]
    bound: dict[str, Any]
    prints: dict[str, object]
    reusable: bool


@dataclass
class Failure:
    cell: str
    error: BaseException


class Session:
    def __init__(self) -> None:
        self.module = ModuleType("__main__")
        self.namespace = vars(self.module)
        self._blank = dict(self.namespace) | {"display": self._display, "input": _no_input}
        self._memos: dict[tuple[Any, ...], _Memo] = {}
        self._changes: dict[tuple[str, str], list[str]] = {}
        self._emit: Callable[[Output], None] = lambda _: None
        self._figures: list[tuple[Any, dict[str, Any]]] = []

    def plan(self, cells: Sequence[Cell]) -> Plan:
        for cell in cells:
            cell.changes = self._changes.get((cell.id, cell.source), cell.changes)
        return Plan(cells)

    def run(
        self,
        cells: Sequence[Cell],
        target: str,
        listener: Listener,
        *,
        show: Collection[str] = (),
        then: Callable[[dict[str, Any]], None] | None = None,
    ) -> Failure | None:
        """Run `target` after what it needs, and then call `then` with the namespace.

        Of the earlier cells, only those in `show` are heard, and one that fails.
        """
        plan = self.plan(cells)
        self._restore(self._blank)
        last, done = plan.wholes[target], dict[Step, _Memo]()
        lost: dict[str, str] = {}
        for step in (*plan.before(target), last):
            needs = [done[need] for need in step.needs]
            memo = self._memos.get(step.key)
            if step is not last and memo and _still_holds(memo, step.source, needs):
                self.namespace |= memo.bound
                done[step] = memo
                continue
            if not step.source and not step.whole:
                (name,) = step.binds
                self.namespace.pop(name, None)
                lost[name] = step.cell.blocked
            heard = step is last or (step.whole and step.cell.id in show)
            try:
                with self._listening(step.cell.id, listener if heard else None):
                    done[step] = self._execute(step, needs, shown=heard)
                    if then and step is last:
                        then(self.namespace)
            except BaseException as error:
                # An import's error belongs to the cell that asked for the name.
                at = step.cell.id if step.whole else target
                if not heard:
                    listener(at, None)
                listener(at, tracebacks.describe(error, at, lost))
                return Failure(at, error)
        return None

    def redraw(self, figure: int, stops: dict[str, int]) -> Output:
        """Solve a figure that a cell showed, with its controls at other stops."""
        explorable, namespace = self._figures[figure]
        self._restore(namespace)
        settings = {name: explorable.controls[name].values[k] for name, k in stops.items()}
        try:
            with self._listening("", None):
                return outputs.frame(explorable.scene(**settings))
        except Exception as error:
            return {"kind": "error", "text": f"No figure at these settings: {error}"}

    def _restore(self, names: dict[str, Any]) -> None:
        # The same dictionary throughout, since remembered functions look their globals up in it.
        self.namespace.clear()
        self.namespace |= names

    def _execute(self, step: Step, needs: list[_Memo], shown: bool) -> _Memo:
        before, prints = dict(self.namespace), _prints(self.namespace)
        file = tracebacks.file_of(step.cell.id) if step.whole else "<book>"
        linecache.cache[file] = (len(step.source), None, step.source.splitlines(True), file)
        tree = ast.parse(step.source, file)
        result = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
        exec(compile(tree, file, "exec"), self.namespace)
        if isinstance(result, ast.Expr):
            value = eval(compile(ast.Expression(result.value), file, "eval"), self.namespace)
            if shown and value is not None and not step.source.rstrip().endswith(";"):
                self._display(value)
        bound = {
            name: value
            for name, value in self.namespace.items()
            if not name.startswith("__")
            and (name in step.binds or name not in before or before[name] is not value)
        }
        altered = {name for name, mark in _prints(before).items() if mark != prints[name]}
        if step.whole:
            imported = {name for name, _ in names_in(step.source).imports}
            self._changes[step.cell.id, step.source] = sorted((set(bound) - imported) | altered)
        memo = _Memo(step.source, needs, bound, _prints(bound), bool(step.source) and not altered)
        self._memos[step.key] = memo
        return memo

    def _display(self, *values: Any, **_: Any) -> None:
        for value in values:
            output = outputs.of(value)
            if output.get("controls"):
                output["figure"] = len(self._figures)
                self._figures.append((value, dict(self.namespace)))
            self._emit(output)

    @contextmanager
    def _listening(self, cell: str, listener: Listener | None) -> Iterator[None]:
        self._emit = outputs.limited(lambda output: listener(cell, output) if listener else None)
        if listener:
            listener(cell, None)
        out, err = (outputs.Stream(kind, self._emit) for kind in ("printed", "warning"))
        main, sys.modules["__main__"] = sys.modules["__main__"], self.module
        try:
            with out, err, redirect_stdout(out), redirect_stderr(err), warnings.catch_warnings():
                warnings.simplefilter("default", RuntimeWarning)
                warnings.showwarning = tracebacks.show_warning
                yield
        finally:
            sys.modules["__main__"] = main


def _no_input(*_: Any) -> str:
    raise RuntimeError("the page cannot ask for input: write the value in the cell")


def _still_holds(memo: _Memo, source: str, needs: list[_Memo]) -> bool:
    unchanged = memo.source == source and set(memo.needs) == set(needs)
    return memo.reusable and unchanged and _prints(memo.bound) == memo.prints


def _prints(names: dict[str, Any]) -> dict[str, object]:
    """Fingerprint the values that can change in place: lists, arrays, random generators."""
    prints: dict[str, object] = {}
    for name, value in names.items():
        kind = type(value).__module__ or ""  # SymPy's undefined functions have none.
        mutable = isinstance(value, tuple) or not isinstance(value, Hashable)
        if isinstance(value, Iterator):
            prints[name] = object()  # There is no telling how far it has got.
        elif (mutable or kind.startswith(_STATEFUL)) and not name.startswith("__"):
            prints[name] = None
            with suppress(Exception):
                prints[name] = hash(pickle.dumps(value))
    return prints
