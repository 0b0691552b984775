"""The directives `claim` and `equation`, which are the only source of theorems and equations."""

from collections.abc import Sequence
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from docutils.statemachine import StringList
from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util.docutils import SphinxDirective
from sphinx_proof.directive import ElementDirective

from epiecon._paths import PACKAGE
from epiecon.proofs import Equation, Theorem, ledger
from epiecon.proofs.prover import Unproved
from epiecon.proofs.wording import paragraphs

KINDS = ("theorem", "proposition", "corollary", "lemma")
LEDGER_PAGE = "chapters/reference/ledger"


def setup(app: Sphinx) -> None:
    app.add_directive("claim", ClaimBox)
    app.add_directive("equation", ModelEquation)
    app.connect("doctree-read", _refuse_typed)
    app.connect("html-page-context", _add_filters)


def _refuse_typed(app: Sphinx, doctree: nodes.document) -> None:
    for node in doctree.findall(_looks_checked):
        if not node.get("proved"):
            what = f"{node.get('realtype', 'equation')} {node['label']!r}"
            raise ExtensionError(
                f"{app.env.docname} has the {what} typed by hand, so nothing checks it. "
                "Show it with {claim} or {equation}, as CONTRIBUTING.md explains."
            )


def _looks_checked(node: nodes.Node) -> bool:
    if isinstance(node, nodes.math_block):
        return bool(node.get("label"))
    return isinstance(node, nodes.Element) and node.get("realtype") in KINDS


def _marked_proved(made: Sequence[nodes.Node]) -> list[nodes.Node]:
    for top in made:
        for node in top.findall(_looks_checked):
            node["proved"] = True
    return list(made)


def _add_filters(app: Sphinx, name: str, _: str, context: dict[str, Any], *__: Any) -> None:
    if 'class="claim-filters"' in context.get("body", ""):
        script = PACKAGE / "book" / "static" / "ledger.js"
        app.add_js_file(None, body=script.read_text(encoding="utf-8"))


def _proved(directive: SphinxDirective, kind: Any) -> Any:
    """Find what a directive names, and stop the build unless its proof goes through."""
    (name,) = directive.arguments
    try:
        found = ledger.find(name, kind)
        # The whole book's ledger has proved everything by now, and a second time would be slow.
        if LEDGER_PAGE not in directive.env.found_docs:
            _ = found.record
    except (LookupError, Unproved) as failure:
        raise ExtensionError(f"{directive.env.docname} cannot show {name}: {failure}") from None
    return found


class ClaimBox(ElementDirective):
    """A theorem's box, in the theorem's own words."""

    has_content = False
    required_arguments, optional_arguments = 1, 0
    option_spec: ClassVar = {
        "label": directives.unchanged_required,
        "kind": lambda text: directives.choice(text, KINDS),
    }

    def run(self) -> list[nodes.Node]:
        claim = _proved(self, Theorem)
        self.name = f"prf:{self.options.get('kind', 'theorem')}"
        self.arguments = [claim.title]
        link = f":::{{container}} claim-link\n[In the ledger](claim-{claim.id})\n:::"
        self.content = StringList(f"{claim.statement}\n\n{link}".splitlines())
        return _marked_proved(super().run())


class ModelEquation(SphinxDirective):
    """A labeled equation. `end` is the punctuation after it, a period unless it says otherwise."""

    required_arguments = 1
    option_spec: ClassVar = {"end": lambda text: directives.choice(text, (".", ",", "none"))}

    def run(self) -> list[nodes.Node]:
        stop = self.options.get("end", ".").replace("none", "")
        text = paragraphs([_proved(self, Equation).statement], stop=stop)
        holder = nodes.container()
        self.state.nested_parse(StringList(text.splitlines()), self.content_offset, holder)
        return _marked_proved(holder.children)
