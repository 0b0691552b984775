"""The words around checked statements, and the rules that keep assertions out of them."""

import re
from collections.abc import Sequence
from typing import Any

from epiecon.proofs.printer import latex
from epiecon.proofs.setting import Setting


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Connecting prose may use these words and those of the setting's names, and no others.
CONNECTIVES = _words(
    "a along an and as at by each everyone for from her here in it its of on person she so that "
    "the their then there these this to where which whose with day factor form level path rate "
    "time value given held fixed paper"
)
# A verb may only lead straight into a checked formula, so it can assert nothing else.
VERBS = _words("are choose chooses gives is obey obeys satisfies satisfy solve solves")
_ASSERTS = re.compile(
    r"\b(ris(e|es|ing)|rais\w+|fall\w*|(in|de)creas\w+|reduc\w+|grow(s|ing)?|shrink\w*|declin\w+"
    r"|drop\w*|(high|low|larg|small|great|fast|slow|few|earli|lat)ers?|more|less|above|below"
    r"|exceed\w*|exactly|always|only|half|twice|is|equals)\b",
    re.IGNORECASE,
)
_SYMBOL = re.compile(r"\$\\?[A-Za-z]+(_\w)?\$")
_DISPLAY = re.compile(r" ?\ue000(.*?)\ue001(.*?)\ue002([.,;:]?) ?", re.DOTALL)


def check_name(name: str) -> str:
    """Refuse a noun or a title that holds a formula or a direction."""
    found = _ASSERTS.search(name) or re.search(r"[$=<>≤≥+\\]", _SYMBOL.sub("", name))
    if found:
        raise ValueError(f"a name may assert nothing, and {name!r} holds {found[0]!r}")
    return name


def listed(items: Sequence[str], last: str = "and") -> str:
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else items[0]


class Narrator:
    """Writes statements one after another, and remembers enough to use a pronoun."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.subjects: Sequence[Any] = ()
        self.causes: Sequence[Any] = ()
        self.modal = ""

    def tex(self, expr: Any, *, display: bool = False) -> str:
        return latex(expr, self.setting.notation, inline=not display)

    def displayed(self, tex: str, label: str = "") -> str:
        """Mark a formula for a line of its own. `paragraphs` moves punctuation into it."""
        whole = rf"\begin{{aligned}} {tex} \end{{aligned}}" if "&" in _outside_cases(tex) else tex
        return f"\ue000{whole}\ue001{label}\ue002"

    def noun(self, expr: Any) -> str:
        name = self.setting.names.get(expr)
        if name is not None and re.search(r"[\d.,;:]", _SYMBOL.sub("", name)):
            raise ValueError(f"a name holds no numbers or punctuation, unlike {name!r}")
        return f"${self.tex(expr)}$" if name is None else check_name(name)

    def subject(self, *subjects: Any) -> str:
        again, self.subjects = subjects == self.subjects, subjects
        if again:
            return "they" if len(subjects) > 1 else "it"
        return listed([self.noun(each) for each in subjects])

    def verb(self, plain: str) -> str:
        """Conjugate for the last subject."""
        if self.modal:
            return f"{self.modal} {plain}"
        forms = {"be": ("is", "are"), "have": ("has", "have")}.get(plain, (f"{plain}s", plain))
        return forms[len(self.subjects) > 1]

    def check_prose(self, template: str, is_formula: Sequence[bool]) -> None:
        """Refuse connecting prose that could assert anything of its own."""
        nouns = " ".join(_SYMBOL.sub("", name) for name in self.setting.names.values())
        allowed = (CONNECTIVES | set(re.findall(r"[\w'-]+", nouns.lower()))) - VERBS
        tokens = re.findall(r"\{\}|[\w'-]+|\S", template.replace("**", "").lower())
        for k, token in enumerate(tokens):
            slot = tokens[:k].count("{}")
            leads_in = tokens[k + 1 : k + 2] == ["{}"] and is_formula[slot]
            if token not in allowed | {"{}", ",", ":", ";"} and not (token in VERBS and leads_in):
                raise ValueError(
                    f"the prose {template!r} may not hold {token!r}: say it with a statement"
                )


def _outside_cases(tex: str) -> str:
    return re.sub(r"\\begin\{(\w+)\}.*?\\end\{\1\}", "", tex)


def paragraphs(sentences: Sequence[str], stop: str = ".") -> str:
    """Join clauses into Markdown, each as a sentence."""

    def display(found: re.Match[str]) -> str:
        tex, label, mark = found.groups()
        ending = re.search(r"( ?\\end\{(aligned|cases)\})*$", tex)
        cut = ending.start() if ending else len(tex)
        return f"\n\n$$\n{tex[:cut]}{mark}{tex[cut:]}\n$${f' ({label})' * bool(label)}\n\n"

    text = " ".join(sentence + stop for sentence in sentences)
    text = re.sub(r"(^|\. )(\**)([a-z])", lambda m: m[1] + m[2] + m[3].upper(), text)
    return re.sub(r"\n{3,}", "\n\n", _DISPLAY.sub(display, text)).strip()
