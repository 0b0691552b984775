"""A claim: its source, its statement, its status and its check."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from epiecon.errors import check_choice
from epiecon.proofs.steps import Step, equal

Check = Callable[..., Iterator[Step]]


class Status(StrEnum):
    PROVED = "proved"
    CONDITIONAL = "proved under a condition"
    FALSE = "false as printed"
    DIFFERS = "differs in our reconstruction"
    NUMERICAL = "numerical evidence only"
    MISPRINT = "misprint"
    UNAVAILABLE = "cannot be checked"


class Formula(NamedTuple):
    """A stated result: the LaTeX of its left side, and its right side in SymPy."""

    name: str
    expression: Any


@dataclass(frozen=True)
class Verdict:
    """The steps that a check took. `passed` is None for an entry that has no check."""

    passed: bool | None
    steps: tuple[Step, ...] = ()
    problem: str = ""


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One entry of the ledger. Its texts are Markdown with `$math$`.

    `statement` says what is true, `printed` what the source says where that differs, and
    `condition` what must be assumed. `argued` names the steps that the chapter makes in words
    because SymPy cannot. `reason` stands in for a check. `formulas` are the stated results: the
    check receives each by name and must derive it from the model's primitives.
    """

    id: str
    source: str
    chapter: int
    status: Status
    statement: str
    printed: str = ""
    condition: str = ""
    argued: str = ""
    reason: str = ""
    formulas: Mapping[str, Formula] = field(default_factory=dict)
    check: Check | None = None

    def __post_init__(self) -> None:
        needs = {
            Status.CONDITIONAL: ["check", "condition"],
            Status.FALSE: ["check", "printed"],
            Status.DIFFERS: ["check", "printed"],
            Status.MISPRINT: ["printed", "reason"],
            Status.UNAVAILABLE: ["reason"],
        }
        for name in needs.get(self.status, ["check"]):
            if not getattr(self, name):
                raise ValueError(f"claim {self.id} is {self.status!s}, so it needs `{name}`")

    def __getitem__(self, name: str) -> Any:
        """Give a stated formula's expression."""
        check_choice("formula", name, self.formulas)
        return self.formulas[name].expression

    def verify(self, **replaced: Any) -> Verdict:
        """Run the check up to its first failure, on the stated formulas or on replacements."""
        if self.check is None:
            return Verdict(None)
        steps: list[Step] = []
        for step in self.check(**({name: self[name] for name in self.formulas} | replaced)):
            steps.append(step)
            if not step.passed:
                return Verdict(False, tuple(steps), f"this step fails: {step.says}")
        problem = self._unearned(steps)
        return Verdict(not problem, tuple(steps), problem)

    def _unearned(self, steps: list[Step]) -> str:
        if not steps:
            return "the check takes no step"
        proved = self.status in {Status.PROVED, Status.CONDITIONAL}
        if proved and any(step.method == "numerical" for step in steps):
            return "a numerical step cannot prove a claim"
        if self.status is Status.FALSE and not any(step.refutes for step in steps):
            return "a claim that is false as printed needs a counterexample"
        return ""

    def confirm(self, **derived: Any) -> "Confirmation":
        """End a chapter's derivation: raise unless it arrived at the stated formulas."""
        if not derived:
            raise ValueError("confirm() needs at least one derived formula")
        for name, expression in derived.items():
            if not equal(name, expression, self[name]).passed:
                raise AssertionError(f"{self.id} states {name} = {self[name]}, not {expression}")
        return Confirmation()


class Confirmation:
    """A check that passed. It shows nothing, even when it is passed to `display`."""

    text = ""

    def _ipython_display_(self) -> None:
        pass

    def __repr__(self) -> str:
        return self.text


def claim(**entry: Any) -> Callable[[Check], Claim]:
    """Turn a generator of steps into a `Claim` with the given fields."""
    return lambda check: Claim(check=check, **entry)


def misprint(**entry: Any) -> Claim:
    """Record a slip of the pen, with a `reason` in place of a check."""
    return Claim(status=Status.MISPRINT, **entry)


def unavailable(**entry: Any) -> Claim:
    """Record a result whose data or settings cannot be had, with the `reason`."""
    return Claim(status=Status.UNAVAILABLE, **entry)
