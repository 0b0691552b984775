"""Work out which parts of the earlier cells a cell needs."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from epiecon.live.names import ANY, names_in


@dataclass
class Cell:
    """A cell of a page, or the code of a check, which is `private`: no other cell sees its names.

    `blocked` says why it cannot run in the browser. It then passes on only its imports, and the
    plain values that the build computed, each as a statement in `carried`. `changes` are names
    that it was seen to bind or alter, whatever its text suggests.
    """

    id: str
    source: str
    blocked: str = ""
    carried: dict[str, str] = field(default_factory=dict)
    changes: list[str] = field(default_factory=list)
    private: bool = False


@dataclass(eq=False)
class Step:
    """A whole cell, or one name from it: an import, a carried value, or one that cannot be had."""

    cell: Cell
    source: str
    binds: set[str]
    whole: bool = False
    needs: list["Step"] = field(default_factory=list)
    # What its functions, and those that it was given, will look up when they are called.
    late: set[str] = field(default_factory=set)

    @property
    def key(self) -> tuple[Any, ...]:
        return (self.cell.id,) if self.whole else (self.cell.id, *self.binds)


class Plan:
    """A page's cells, as steps that know their needs."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self.steps: list[Step] = []
        self.wholes: dict[str, Step] = {}
        self._latest: dict[str, Step] = {}
        for cell in cells:
            whole = self.wholes[cell.id] = self._whole(cell)
            for step in () if cell.private else _offered(whole):
                self.steps.append(step)
                self._latest |= dict.fromkeys(step.binds, step)

    def before(self, cell: str) -> list[Step]:
        """List the steps that must precede a cell, in the page's order."""
        needed: set[Step] = set()
        pending = list(self.wholes[cell].needs)
        while pending:
            if (step := pending.pop()) not in needed:
                needed.add(step)
                pending.extend(step.needs)
        return [step for step in self.steps if step in needed]

    def needs(self) -> dict[str, list[str]]:
        """Give, for each cell, the cells on which its output depends."""
        return {
            cell: list(dict.fromkeys(step.cell.id for step in self.before(cell)))
            for cell in self.wholes
        }

    def _whole(self, cell: Cell) -> Step:
        names = names_in(cell.source)
        step = Step(cell, cell.source, names.binds | set(cell.changes), whole=True)
        step.late = set(names.late)
        own = names.binds | {name for name, _ in names.imports}
        pending, seen = names.reads | (names.late - own) | {ANY}, set()
        while pending:
            seen.add(name := pending.pop())
            if (provider := self._latest.get(name)) and provider not in step.needs:
                step.needs.append(provider)
                step.late |= provider.late
                pending |= provider.late - seen
        return step


def _offered(whole: Step) -> Iterator[Step]:
    """Yield the steps by which a cell gives its names to later ones."""
    cell = whole.cell
    for name, statement in names_in(cell.source).imports:
        yield Step(cell, statement, {name})
    if not cell.blocked:
        yield whole
        return
    for name in sorted(whole.binds):
        yield Step(cell, cell.carried.get(name, ""), {name})
