"""Run the check behind every claim in the ledger."""

import argparse
import json

from epiecon.errors import ParameterError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print a JSON list")
    parser.add_argument("--chapter", type=int, help="check only this chapter's claims")


def run(arguments: argparse.Namespace) -> int:
    from epiecon.proofs.ledger import all_claims

    claims = [claim for claim in all_claims() if arguments.chapter in {None, claim.chapter}]
    if not claims:
        raise ParameterError(f"the ledger has no claims from chapter {arguments.chapter}")
    rows = []
    for claim in claims:
        verdict = claim.verify()
        fields = ("id", "source", "chapter", "status", "statement")
        rows.append({name: getattr(claim, name) for name in fields} | {"passed": verdict.passed})
        if not arguments.json:
            mark = {True: "ok", False: "FAILED", None: "-"}[verdict.passed]
            line = f"{mark:7}{claim.status:31}{claim.source} [{claim.id}] {verdict.problem}"
            print(line.rstrip(), flush=True)
    results = [row["passed"] for row in rows]
    if arguments.json:
        print(json.dumps(rows, indent=2))
    else:
        held, failed, unchecked = map(results.count, (True, False, None))
        print(f"\n{held} checks hold, {failed} fail, and {unchecked} entries have no check.")
    return int(False in results)
