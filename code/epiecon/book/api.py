"""List the package's public names by folder, so that a new export needs no line on the API page."""

import inspect

from docutils import nodes
from sphinx.util.docutils import SphinxDirective

import epiecon
from epiecon.results import Result


class PublicNames(SphinxDirective):
    """`.. public-names:: sir vigilance` documents the exports of those folders, results last."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        folders = self.arguments[0].split()
        exports = [getattr(epiecon, name) for name in epiecon.__all__]
        lines = []
        for folder in folders:
            found = [one for one in exports if one.__module__.split(".")[1] == folder]
            if not found:
                raise self.error(f"epiecon exports nothing from {folder}")
            for one in sorted(found, key=lambda one: isinstance(one, type) and Result in one.mro()):
                lines += _entry(one.__name__, is_class=inspect.isclass(one))
        self.state_machine.insert_input(lines, self.get_source_info()[0])
        return []


def _entry(name: str, *, is_class: bool) -> list[str]:
    if not is_class:
        return [f".. autofunction:: {name}", ""]
    return [f".. autoclass:: {name}", "   :members:", "   :inherited-members: BaseException", ""]
