"""Index each term at the place where a chapter defines it, which is where it is bold."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms import SphinxTransform

from epiecon.book.notebooks import is_chapter


class IndexDefinedTerms(SphinxTransform):
    default_priority = 500

    def apply(self, **_: Any) -> None:
        if not is_chapter(self.env.docname):
            return
        for bold in list(self.document.findall(nodes.strong)):
            term = " ".join(bold.astext().split())
            # Run-in headings end in punctuation, and the index cannot set mathematics.
            if term[-1] in ".:?" or any(bold.findall(nodes.math)):
                continue
            anchor = f"term-{self.env.new_serialno('term')}"
            entry = addnodes.index(entries=[("single", term, anchor, "", None)], inline=True)
            bold.parent.insert(bold.parent.index(bold), [entry, nodes.target(ids=[anchor])])
