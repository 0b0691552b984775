"""The `epiecon` command.

Each subcommand is a module here with `add_arguments(parser)` and `run(arguments)`. The module's
docstring is its help, and it imports heavy libraries only inside `run`.
"""

import argparse
import codecs
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module

from epiecon import __version__
from epiecon.errors import ConvergenceError, DataError, ParameterError

_SPELLINGS = str.maketrans({"φ": "phi", "ψ": "psi", "γ": "gamma", "−": "-", "–": "-", "×": "x"})


def _spell_out(error: UnicodeError) -> tuple[bytes, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    text = error.object[error.start : error.end].translate(_SPELLINGS)
    return text.encode("ascii", "backslashreplace"), error.end


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="epiecon", description="The Economics of Contagion.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for module in pkgutil.iter_modules(__path__):
        if not module.name.startswith("_"):
            command = import_module(f"{__name__}.{module.name}")
            about = command.__doc__ or ""
            name = module.name.replace("_", "-")
            subparser = commands.add_parser(name, help=about.splitlines()[0], description=about)
            command.add_arguments(subparser)
            subparser.set_defaults(run=command.run)
    arguments = parser.parse_args(argv)
    # A console that cannot show φ should still show the estimate.
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="spell_out")
    try:
        return int(arguments.run(arguments))
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ParameterError, DataError, ConvergenceError, OSError) as error:
        print(f"epiecon: {error}", file=sys.stderr)
        return 2
