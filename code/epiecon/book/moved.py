"""`{moved}`: keep the addresses of a retired section, figure or equation.

    ```{moved} fig-old another-old-anchor
    :to: label-of-the-successor
    :figure: old-name
    ```

It stands just before the successor, or names it with `:to:` if that is on another page. Only a
reader who arrives by an old link sees it. `:figure:` hands the link's settings on to the successor.
"""

from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective


def setup(app: Sphinx) -> None:
    app.add_directive("moved", Moved)


class Moved(SphinxDirective):
    required_arguments = 1
    final_argument_whitespace = True
    option_spec: ClassVar[dict[str, Any]] = {
        "to": directives.unchanged_required,
        "figure": directives.unchanged_required,
    }

    def run(self) -> list[nodes.Node]:
        classes = ["moved"]
        if "figure" in self.options:
            classes.append(f"moved-figure-{self.options['figure']}")
        note = nodes.paragraph(ids=self.arguments[0].split(), classes=classes)
        note += nodes.Text("The book has changed since your link was made. ")
        if "to" in self.options:
            where = {"refdomain": "std", "reftype": "ref", "refexplicit": True, "refwarn": True}
            words = nodes.inline("", "What it led to has a successor on another page.")
            link = addnodes.pending_xref("", words, reftarget=self.options["to"].lower(), **where)
            self.set_source_info(link)
            note += link
        else:
            note += nodes.Text("This has taken the place of what it led to.")
        return [addnodes.only("", note, expr="html")]
