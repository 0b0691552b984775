"""What the LaTeX builder needs so that the PDF matches the site and fits its pages."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx_exercise.nodes import solution_node


def number_by_chapter(app: Sphinx, *_: Any) -> None:
    """Number theorems and exercises as the site does, while Sphinx assigns the numbers."""
    app.config.numfig_secnum_depth = 1


def count_parts_as_a_level(app: Sphinx, *_: Any) -> None:
    """Then tell LaTeX, which numbers figures itself, that chapters are the second level."""
    if app.builder.format == "latex":
        app.config.numfig_secnum_depth = 2


class UnboxSolutions(SphinxPostTransform):
    """Let a solution run across pages. Inside a box, its code and tables cannot break."""

    default_priority = 400
    formats = ("latex",)

    def run(self, **_: Any) -> None:
        for solution in list(self.document.findall(solution_node)):
            heading = nodes.paragraph("", "", nodes.strong("", "Solution"))
            body = [part for child in solution.children[1:] for part in _unwrapped(child)]
            solution.replace_self(nodes.container("", heading, *body))


def _unwrapped(node: nodes.Node) -> list[nodes.Node]:
    return list(node.children) if isinstance(node, nodes.section) else [node]


def append_to_chapter(origin: nodes.Element, heading: str, content: list[nodes.Node]) -> None:
    """Put `content` under `heading`, after the last section of the chapter that holds `origin`."""
    chapter = origin
    while not isinstance(chapter.parent, addnodes.start_of_file | nodes.document):
        chapter = chapter.parent
    for appendix in chapter.children:
        if isinstance(appendix, nodes.container) and appendix.get("heading") == heading:
            appendix += content
            return
    chapter += nodes.container("", nodes.rubric("", heading), *content, heading=heading)
