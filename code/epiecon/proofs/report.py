"""Write the ledger page, and the toolkit's lemmas, in MyST Markdown."""

import re
from collections import Counter
from html import escape
from itertools import groupby

from epiecon.proofs.claims import Claim, Finding, Verdict
from epiecon.proofs.errata import Status
from epiecon.proofs.ledger import Entry
from epiecon.proofs.lemmas.registry import LEMMAS, Topic
from epiecon.proofs.theorems import Theorem


def tally(entries: list[Entry]) -> dict[str, int]:
    counts = Counter(claim.status for claim, _ in entries)
    return {status.name.lower(): counts[status] for status in Status}


def filters(entries: list[Entry]) -> str:
    """Write the menus. Each value is a class of the entries that it keeps."""
    claims = [claim for claim, _ in entries]
    counts = Counter(claim.status for claim in claims)
    statuses = {s.name.lower(): f"{s.capitalize()} ({counts[s]})" for s in Status if counts[s]}
    menus = {
        "Paper": {_slug(paper): paper for paper in sorted({claim.paper for claim in claims})},
        "Chapter": {f"chapter-{claim.chapter}": str(claim.chapter) for claim in claims},
        "Status": {"matters": "Changes a conclusion"} | statuses,
    }
    html = ""
    for name, choices in menus.items():
        options = "".join(f'<option value="claim-{k}">{escape(x)}' for k, x in choices.items())
        html += f'<label>{name} <select name="{name.lower()}"><option value="">All{options}'
        html += "</select></label>"
    form = f'<form class="claim-filters" hidden>{html}<output aria-live="polite"></output></form>'
    return f"```{{raw}} html\n{form}\n```"


def errata(entries: list[Entry]) -> str:
    """Give, paper by paper, the errata that change a conclusion, and links to the others."""
    blocks = []
    for paper in dict.fromkeys(claim.paper for claim, _ in entries if claim.erratum):
        own = [entry for entry in entries if entry[0].erratum and entry[0].paper == paper]
        cards = [_card(*entry) for entry in own if _matters(entry[0])]
        blocks += [f"### {paper}", *(cards or ["No erratum changes a conclusion."])]
        if links := [f"[{c.place}](claim-{c.id})" for c, _ in own if not _matters(c)]:
            blocks.append(f"Smaller differences: {'; '.join(links)}.")
    return "\n\n".join(blocks)


def by_chapter(entries: list[Entry]) -> str:
    blocks = []
    for chapter, group in groupby(entries, key=lambda entry: entry[0].chapter):
        own = list(group)
        blocks.append(f"## Claims of [Chapter {chapter}](ch-{chapter:02})")
        if above := [f"[{c.source}](claim-{c.id})" for c, _ in own if _matters(c)]:
            blocks.append(f"Among the errata above: {'; '.join(above)}.")
        blocks += [_card(*entry) for entry in own if not _matters(entry[0])]
    return "\n\n".join(blocks)


def lemmas() -> str:
    blocks = []
    for topic in Topic:
        blocks.append(f"### {topic}")
        blocks += [
            f"::::{{admonition}} {lemma.title}\n:name: lemma-{lemma.id}\n:class: lemma\n\n"
            f"{lemma.statement}\n\n*Why.* {lemma.argument}\n::::"
            for lemma in LEMMAS.values()
            if lemma.topic is topic
        ]
    return "\n\n".join(blocks)


def _matters(claim: Claim) -> bool:
    return claim.erratum is not None and claim.erratum.matters


def _slug(text: str) -> str:
    return "-".join(re.findall("[a-z]+", text.lower()))


def _card(claim: Claim, verdict: Verdict) -> str:
    holds = claim.statement
    if isinstance(claim, Theorem):
        holds = f"{holds}\n\n{claim.addendum}".strip()
    # An equation's label belongs to its chapter.
    holds = re.sub(r"(?m)^\$\$ \(.+\)$", "$$", holds)
    if erratum := claim.erratum:
        is_false = erratum.status is Status.FALSE
        says = (
            "Our copy of the paper has" if erratum.status is Status.MISPRINT else "The paper says"
        )
        against = [_sentence(step.says) for step in verdict.steps if step.refutes]
        evidence = " ".join([verdict.counterexample, *against, erratum.reason]).strip()
        parts = [
            f"**{says}:** {erratum.printed}",
            evidence and f"**{'Counterexample' if is_false else 'Why we differ'}:** {evidence}",
            f"**{'What holds' if is_false else 'What we use'}:** {holds}",
        ]
    else:
        parts = [holds]
    kinds = [claim.status.name.lower(), _slug(claim.paper), f"chapter-{claim.chapter}"]
    classes = " ".join(f"claim-{kind}" for kind in kinds + ["matters"] * _matters(claim))
    head = "".join(f"(claim-{old})=\n" for old in claim.formerly)
    head += f"::::{{admonition}} {claim.source}\n:name: claim-{claim.id}\n:class: claim {classes}"
    basis = f":::{{container}} claim-basis\n{_basis(claim, verdict)}\n:::"
    remark = claim.note and f"*Remark.* {claim.note}"
    return "\n\n".join(filter(None, [head, *parts, remark, basis, "::::"]))


def _basis(claim: Claim, verdict: Verdict) -> str:
    """Say what an entry's status is, and what stands behind it."""
    status = f"**{claim.status.capitalize()}.**"
    if claim.erratum:
        status = f"**Status of the paper's version: {claim.status}.**"
        status += f" Ours: {claim.standing}." * (claim.standing is not None)
    parts = [status, claim.reason if isinstance(claim, Finding) else ""]
    if isinstance(claim, Theorem) and verdict.record:
        used = [lemma.link for lemma in verdict.record.lemmas]
        parts.append("Checked by SymPy.")
        parts.append(f"Standard lemma{'s' * (len(used) > 1)}: {'; '.join(used)}." * bool(used))
        trials = f"The solver agrees in {verdict.samples} trials."
        parts.append(trials if verdict.samples else "It was not tried against a solver.")
    if says := dict.fromkeys(step.says.rstrip(".") for step in verdict.steps if not step.refutes):
        parts.append(f"Checked numerically: {'; '.join(says)}.")
    return " ".join([*filter(None, parts), f"[Chapter {claim.chapter}](ch-{claim.chapter:02})."])


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:].rstrip('.')}."
