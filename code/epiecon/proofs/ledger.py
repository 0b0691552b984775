"""Gather every claim, and write the ledger page from them."""

from collections import Counter
from collections.abc import Iterable
from importlib import import_module

from epiecon._paths import PACKAGE
from epiecon.proofs.claims import Claim, Status, Verdict
from epiecon.proofs.printer import latex

Entry = tuple[Claim, Verdict]


def all_claims(model: str = "*") -> list[Claim]:
    """Find the claims in each model's `theory.py` or `theory/` folder, in chapter order."""
    files = [*PACKAGE.glob(f"{model}/theory.py"), *PACKAGE.glob(f"{model}/theory/*.py")]
    found: dict[str, Claim] = {}
    for file in sorted(files):
        name = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts)
        for item in vars(import_module(name.removesuffix(".__init__"))).values():
            if isinstance(item, Claim) and found.setdefault(item.id, item) is not item:
                raise ValueError(f"two claims have the id {item.id!r}")
    return sorted(found.values(), key=lambda claim: claim.chapter)


def checked(claims: Iterable[Claim]) -> list[Entry]:
    """Run every check, and raise if any fails."""
    entries = [(claim, claim.verify()) for claim in claims]
    failures = [f"{c.id}: {verdict.problem}" for c, verdict in entries if verdict.passed is False]
    if failures:
        raise AssertionError("\n".join(["The ledger does not check out.", *failures]))
    return entries


def tally(entries: list[Entry]) -> str:
    counts = Counter(claim.status for claim, _ in entries)
    rows = [f"| {status.capitalize()} | {counts[status]} |" for status in Status if counts[status]]
    return "\n".join(["| Status | Entries |", "| :-- | --: |", *rows])


def errata(entries: list[Entry]) -> str:
    """List, paper by paper, each place where the book departs from what is printed."""
    papers: dict[str, list[str]] = {}
    for claim, _ in entries:
        if claim.printed:
            paper, _comma, place = claim.source.partition(", ")
            line = f"- [{place or paper}](claim-{claim.id}) ({claim.status}). {claim.printed}"
            papers.setdefault(paper, []).append(line)
    return "\n\n".join(f"### {paper}\n\n" + "\n".join(lines) for paper, lines in papers.items())


def by_chapter(entries: list[Entry]) -> str:
    blocks, chapter = [], None
    for claim, verdict in entries:
        if claim.chapter != chapter:
            chapter = claim.chapter
            blocks.append(f"## Claims of [Chapter {chapter}](ch-{chapter:02})")
        blocks.append(_entry(claim, verdict))
    return "\n\n".join(blocks)


def _entry(claim: Claim, verdict: Verdict) -> str:
    parts = [f"**{claim.status.capitalize()}.** {claim.statement}"]
    for name, value in claim.formulas.values():
        parts.append(f"$$\n{name} = {latex(value)}\n$$")
    notes = {
        "Condition": claim.condition,
        "As printed": claim.printed,
        "Why there is no check": claim.reason,
        "Argued in the text, not by machine": claim.argued,
    }
    parts += [f"*{heading}.* {text}" for heading, text in notes.items() if text]
    for method, heading in (("symbolic", "Checked by SymPy"), ("numerical", "Checked numerically")):
        if says := [step.says.rstrip(".") for step in verdict.steps if step.method == method]:
            parts.append(f"*{heading}:* {'; '.join(dict.fromkeys(says))}.")
    kind = claim.status.name.lower()
    head = f"::::{{admonition}} {claim.source}\n:name: claim-{claim.id}\n:class: claim claim-{kind}"
    return "\n\n".join([head, *parts, "::::"])
