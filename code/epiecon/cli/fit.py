"""Estimate the prevalence elasticity from a file of case counts.

The file may be CSV, TSV, space-separated text or .xlsx; daily or weekly; new or cumulative. Most
need no flag but --region. Where a file can be read in two ways, the error names the flag to add.
"""

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from epiecon.cli._reading import add_reading_flags, options_from, sections, source_from
from epiecon.errors import NotEstimableError, ParameterError

if TYPE_CHECKING:
    from epiecon.estimation import IncidenceFit
    from epiecon.reading.cases import Reading

_PLOT_FORMATS = (".png", ".pdf", ".svg")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    either = argparse.BooleanOptionalAction
    parser.add_argument("file", help="the file to read, or - for standard input")
    add_reading_flags(parser.add_argument_group("reading the file").add_argument)
    add = parser.add_argument_group("the regression").add_argument
    add("--window", type=int, default=14, metavar="DAYS", help="days contagious (default: 14)")
    add("--start", metavar="YYYY-MM-DD", help="the first date to fit")
    add("--end", metavar="YYYY-MM-DD", help="the last date to fit")
    add("--method", choices=["ols", "poisson"], default="ols", help="(default: ols)")
    add = parser.add_argument_group("output").add_argument
    add("--json", action="store_true", help="print a JSON object")
    add("--plot", type=Path, metavar="FILE", help="save the fit as .png, .pdf or .svg")
    add("--overwrite", action="store_true", help="let --plot replace a file")
    add("--progress", action=either, default=True, help="show a bar during a long read")


def run(arguments: argparse.Namespace) -> int:
    from epiecon.reading.cases import read
    from epiecon.reading.options import Options

    if arguments.plot:
        _check_plot(arguments.plot, Path(arguments.file), arguments.overwrite)
    reading = read(source_from(arguments.file), options_from(arguments, Options))

    from epiecon.estimation import fit_incidence  # A refusal need not wait for statsmodels.
    from epiecon.estimation.diagnostics import summary

    cases, report = reading.cases, reading.report
    account = {"How the file was read": report.notes, "Cautions": report.cautions}
    try:
        fit = fit_incidence(
            cases, arguments.window, arguments.start, arguments.end, arguments.method
        )
    except NotEstimableError:
        print(sections(account), file=sys.stderr)
        raise
    if arguments.plot:
        _save_plot(reading, fit, arguments)
    if arguments.json:
        print(json.dumps(_as_json(reading, fit, arguments.window), indent=2, allow_nan=False))
    else:
        print(sections(summary(cases, fit, arguments.window) | account))
    return 0


def _as_json(reading: "Reading", fit: "IncidenceFit", window: int) -> dict[str, object]:
    from epiecon.estimation.diagnostics import diagnose

    cases, used = reading.cases, fit.to_frame().index
    dates = {
        "first_date": cases.index[0],
        "last_date": cases.index[-1],
        "first_fitted": used[0],
        "last_fitted": used[-1],
    }
    results = ("why_no_interval", "stderr", "nobs", "dropped", "unreported", "falls", "step")
    influential = [f"{day:%Y-%m-%d}" for day in fit.influence.observations]
    return {
        "phi": fit.phi,
        "error": None if fit.why_no_interval else fit.error,  # JSON has no infinity.
        "interval": [None, None] if fit.why_no_interval else fit.interval,
        **{name: getattr(fit, name) for name in (*results, "method")},
        "influence": asdict(fit.influence) | {"observations": influential},
        "window": window,
        **{name: f"{day:%Y-%m-%d}" for name, day in dates.items()},
        "total_cases": round(cases.sum().item(), 6),
        "checks": asdict(diagnose(cases, fit, window)),
        **asdict(reading.report),
    }


def _check_plot(plot: Path, source: Path, overwrite: bool) -> None:
    if plot.suffix.lower() not in _PLOT_FORMATS:
        raise ParameterError(f"--plot must end in {', '.join(_PLOT_FORMATS)}, not {plot.name!r}")
    if not plot.parent.is_dir():
        raise ParameterError(f"--plot names a folder that does not exist: {plot.parent}")
    if plot.exists() and source.exists() and plot.samefile(source):
        raise ParameterError("--plot names the file that is being read")
    if plot.exists() and not overwrite:
        raise ParameterError(f"{plot} exists: choose another name, or pass --overwrite")


def _save_plot(reading: "Reading", fit: "IncidenceFit", arguments: argparse.Namespace) -> None:
    from epiecon.estimation.figures.own_data import fit_chart
    from epiecon.explore import still

    figure = still.paint(fit_chart(reading.cases, fit).scene())
    image = still.export(figure, arguments.plot.suffix.lower()[1:])
    with arguments.plot.open("wb" if arguments.overwrite else "xb") as file:
        file.write(image)
