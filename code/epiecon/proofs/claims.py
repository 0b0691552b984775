"""An entry of the ledger, and the kinds that are not theorems: numerical findings and remarks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from epiecon.errors import check_choice
from epiecon.proofs.context import Context, Record
from epiecon.proofs.errata import Erratum, Status
from epiecon.proofs.prover import Unproved
from epiecon.proofs.setting import Setting


@dataclass(frozen=True)
class Step:
    """One numerical test, in words. `refutes` marks evidence against something printed."""

    says: str
    passed: bool
    method: Literal["symbolic", "numerical"] = "numerical"
    refutes: bool = False


def numerically(says: str, passed: Any, *, refutes: bool = False) -> Step:
    """Evidence from floating-point computation. It never counts as proof."""
    return Step(says, bool(passed), "numerical", refutes)


@dataclass(frozen=True)
class Verdict:
    """How a check went. `passed` is None for an entry that has none."""

    passed: bool | None
    steps: tuple[Step, ...] = ()
    problem: str = ""
    counterexample: str = ""
    record: Record | None = None
    samples: int = 0


class Confirmation:
    """A check that passed. It shows nothing, even when it is passed to `display`."""

    text = ""

    def _ipython_display_(self) -> None:
        pass

    def __repr__(self) -> str:
        return self.text


@dataclass(frozen=True, kw_only=True, eq=False)
class Claim:
    """One entry of the ledger. `source` begins with the paper's authors, or with "This book".

    `note` is a remark for the ledger alone, which nothing checks. `formerly` lists the ids of
    released entries that this one has absorbed, whose links must still lead somewhere.
    """

    id: str
    source: str
    chapter: int
    erratum: Erratum | None = None
    note: str = ""
    formerly: Sequence[str] = ()

    @property
    def paper(self) -> str:
        return self.source.partition(", ")[0]

    @property
    def place(self) -> str:
        return self.source.partition(", ")[2] or self.source

    @property
    def statement(self) -> str:
        """What holds, in Markdown."""
        raise NotImplementedError

    @property
    def standing(self) -> Status | None:
        """How well `statement` is established, whatever the paper says."""
        raise NotImplementedError

    @property
    def status(self) -> Status:
        return self.erratum.status if self.erratum else self.standing or Status.UNAVAILABLE

    @property
    def printed(self) -> str:
        return self.erratum.printed if self.erratum else ""

    @property
    def expressions(self) -> dict[str, Any]:
        """The formulas that have names."""
        return {}

    def verify(self) -> Verdict:
        raise NotImplementedError

    def agrees(self, derived: Any, stated: Any) -> bool:
        raise NotImplementedError

    def __getitem__(self, name: str) -> Any:
        check_choice("formula", name, self.expressions)
        return self.expressions[name]

    def confirm(self, **derived: Any) -> Confirmation:
        """End a chapter's derivation: raise unless it arrived at the stated formulas."""
        if not derived:
            raise ValueError("confirm() needs at least one derived formula")
        for name, expression in derived.items():
            if not self.agrees(expression, self[name]):
                raise AssertionError(f"{self.id} states {name} = {self[name]}, not {expression}")
        return Confirmation()


@dataclass(frozen=True, kw_only=True, eq=False)
class Finding(Claim):
    """A result in words, with numerical tests or with none. It never fills a theorem's box.

    `reason` says why there is no test. `setting` is the model of the erratum's counterexample.
    """

    text: str
    check: Callable[[], Iterator[Step]] | None = None
    reason: str = ""
    setting: Setting | None = None

    def __post_init__(self) -> None:
        refutes = self.erratum is not None and self.erratum.reading is not None
        if refutes != (self.setting is not None):
            raise ValueError(f"{self.id} needs a counterexample, and the `setting` that it is in")
        if self.status in (Status.FALSE, Status.DIFFERS) and not (self.check or refutes):
            raise ValueError(f"{self.id} is {self.status!s}, so it needs a check")

    @property
    def statement(self) -> str:
        return self.text

    @property
    def standing(self) -> Status | None:
        return Status.NUMERICAL if self.check else None

    def verify(self) -> Verdict:
        steps = tuple(self.check()) if self.check else ()
        if failed := [step.says for step in steps if not step.passed]:
            return Verdict(False, steps, f"this step fails: {failed[0]}")
        if self.check and not steps:
            return Verdict(False, problem="the check takes no step")
        if not (self.erratum and self.setting):
            if self.status is Status.FALSE and not any(step.refutes for step in steps):
                return Verdict(False, steps, "it is false as printed, but has no counterexample")
            return Verdict(True if steps else None, steps)
        try:
            counterexample = self.erratum.refute(Context.of(self.setting, Record()))
        except Unproved as failure:
            return Verdict(False, steps, str(failure))
        return Verdict(True, steps, counterexample=counterexample)


def finding(*, statement: str, **entry: Any) -> Callable[[Callable[[], Iterator[Step]]], Finding]:
    """Turn a generator of `numerically` steps into a `Finding`."""
    return lambda check: Finding(text=statement, check=check, **entry)


def misprint(*, statement: str, printed: str, reason: str, **entry: Any) -> Finding:
    """Record a slip that no formula can show, with the `reason` for thinking it one."""
    return Finding(text=statement, erratum=Erratum(Status.MISPRINT, printed, reason), **entry)


def unavailable(*, statement: str, reason: str, **entry: Any) -> Finding:
    """Record a result whose data or settings cannot be had, with the `reason`."""
    return Finding(text=statement, reason=reason, **entry)
