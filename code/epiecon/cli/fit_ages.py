"""Estimate the loss and prevalence elasticities from cases and deaths by age.

This is the procedure of Javadi et al. (2023). The files have a row for each date and age band, with
cases, deaths or both: daily or weekly, new or cumulative. Sexes and the parts of a region are added
up, and several files are joined. Where a file can be read in two ways, the error names the flag.
"""

import argparse
import json
import sys
from dataclasses import asdict
from textwrap import fill
from typing import TYPE_CHECKING, Any

from epiecon.cli._reading import add_reading_flags, options_from, sections, source_from
from epiecon.errors import NotEstimableError

if TYPE_CHECKING:
    from epiecon.estimation.ages import AgeFit
    from epiecon.reading.ages import AgeReading

_SHORTER_BY = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    either = argparse.BooleanOptionalAction
    parser.add_argument("files", nargs="+", metavar="FILE", help="a file, or - for standard input")
    add = parser.add_argument_group("reading the files").add_argument
    add("--groups", type=_names, metavar="LIST", help="(default: 20-49,50-69,70+ if the bands fit)")
    add("--age-column", metavar="NAME", help="the column of ages: a name, or a position")
    add("--deaths-column", metavar="NAME", help="the column of deaths: a name, or a position")
    add("--week-ends", type=str.lower, metavar="DAY", help="for daily rows (default: sunday)")
    add_reading_flags(add)
    add = parser.add_argument_group("the regressions").add_argument
    add("--lag", type=int, default=3, metavar="WEEKS", help="from case to death (default: 3)")
    add("--trend-weeks", type=int, metavar="N", help="fit fatality to the first N weeks only")
    add("--skip", type=int, default=0, metavar="N", help="leave the first N weeks out of the panel")
    add(
        "--specification",
        choices=["own-lag", "total"],
        default="own-lag",
        help="prevalence is last week's cases in the group, as in the paper, or in all groups",
    )
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print a JSON object")
    add("--progress", action=either, default=True, help="show a bar during a long read")


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",")]


def run(arguments: argparse.Namespace) -> int:
    from epiecon.reading.ages import AgeOptions, read_by_age

    sources = [source_from(name) for name in arguments.files]
    reading = read_by_age(sources, options_from(arguments, AgeOptions))

    from epiecon.estimation.ages import fit_ages  # A refusal need not wait for statsmodels.

    account = {"How the files were read": reading.report.notes, "Cautions": reading.report.cautions}
    settings = {
        one: getattr(arguments, one) for one in ("lag", "trend_weeks", "skip", "specification")
    }
    try:
        fit = fit_ages(reading.cases, reading.deaths, **settings)
    except NotEstimableError:
        print(sections(account), file=sys.stderr)
        raise
    if fit.dropped:
        reading.report.cautions.append(
            f"Group-weeks dropped for lack of cases in that week or the one before: {fit.dropped}."
        )
    variants = _variants(reading, settings)
    if arguments.json:
        print(json.dumps(_as_json(fit, variants, reading), indent=2, allow_nan=False))
    else:
        print(_tables(fit, variants), sections(account), sep="\n\n")
    return 0


def _variants(reading: "AgeReading", settings: dict[str, Any]) -> dict[str, "AgeFit | None"]:
    """Refit with one choice changed at a time, naming each by the flag that repeats it."""
    from epiecon.estimation.ages import fit_ages

    weeks = settings["trend_weeks"] or len(reading.cases)
    changes: list[tuple[str, Any]] = [
        ("skip", 0 if settings["skip"] else 6),
        ("trend_weeks", max(weeks - _SHORTER_BY, 1)),
        ("lag", abs(settings["lag"] - 1)),
        ("specification", "total" if settings["specification"] == "own-lag" else "own-lag"),
    ]
    fits: dict[str, AgeFit | None] = {}
    for name, value in changes:
        flag = f"--{name.replace('_', '-')} {value}"
        try:
            fits[flag] = fit_ages(reading.cases, reading.deaths, **(settings | {name: value}))
        except NotEstimableError:
            fits[flag] = None
    return fits


def _tables(fit: "AgeFit", variants: dict[str, "AgeFit | None"]) -> str:
    lines = [f"{'Elasticities (standard errors)':32}{'loss ψ':>16}{'prevalence φ':>16}{'N':>6}"]
    for name, one in {f"{fit.specification} panel": fit, **variants}.items():
        lines.append(f"  {name if one is fit else f'with {name}':30}{_estimates(one)}")
    lines += [
        f"  Adjusted R² of the first row: {fit.adjusted_r2:.3f}.",
        "  Its 95% intervals: ψ {:+.3f} to {:+.3f}, φ {:.3f} to {:.3f}.".format(
            *fit.psi_interval, *fit.phi_interval
        ),
        fill(f"Its ψ: {fit.influence}.", 78, initial_indent="  ", subsequent_indent="    "),
    ]
    if any(one and one.psi * fit.psi < 0 for one in variants.values()):
        lines.append("  The sign of ψ does not survive these changes.")
    if fit.specification == "own-lag":
        lines.append("  With week effects, the own lag may measure persistent noise and not φ.")
    lines += [
        "",
        f"{'Case fatality, fitted':26}{'first week':>12}{'last week':>11}{'weekly trend':>21}",
    ]
    for age, row in _trends(fit).items():
        trend = f"{row['slope']:+.3f} ({row['error']:.3f})"
        lines.append(f"  {age:24}{row['first']:12.2%}{row['last']:11.2%}{trend:>21}")
    lines += ["", f"{'Predictions':38}{'margin':>16}{'p':>16}"]
    for name, says, margin, _, p_value in fit.tests().itertuples():
        lines.append(f"  {name:14}{says:22}{margin:+16.3f}{p_value:16.3f}")
    lines.append("  A small p supports an inequality, and counts against the restriction.")
    return "\n".join(lines)


def _estimates(fit: "AgeFit | None") -> str:
    if fit is None:
        return f"{'not estimable':>16}"
    psi, phi = f"{fit.psi:+.3f} ({fit.psi_error:.3f})", f"{fit.phi:.3f} ({fit.phi_error:.3f})"
    return f"{psi:>16}{phi:>16}{fit.nobs:6}"


def _trends(fit: "AgeFit") -> dict[str, dict[str, float]]:
    return {} if fit.trends is None else dict(fit.trends.to_frame().to_dict("index"))


def _as_json(
    fit: "AgeFit", variants: dict[str, "AgeFit | None"], reading: "AgeReading"
) -> dict[str, object]:
    def estimates(one: "AgeFit") -> dict[str, object]:
        results = ("psi", "psi_stderr", "phi", "phi_stderr", "nobs", "dropped", "adjusted_r2")
        corrected = ("psi_error", "psi_interval", "phi_error", "phi_interval")
        return {name: getattr(one, name) for name in (*results, *corrected, "specification")}

    influential = [[f"{week:%Y-%m-%d}", group] for week, group in fit.influence.observations]
    return {
        **estimates(fit),
        "influence": asdict(fit.influence) | {"observations": influential},
        "first_week": f"{reading.cases.index[0]:%Y-%m-%d}",
        "last_week": f"{reading.cases.index[-1]:%Y-%m-%d}",
        "total_cases": reading.cases.sum().to_dict(),
        "total_deaths": reading.deaths.sum().to_dict(),
        "trends": _trends(fit),
        "tests": fit.tests().to_dict("index"),
        "variants": {flag: one and estimates(one) for flag, one in variants.items()},
        **asdict(reading.report),
    }
