"""Which global names a piece of code reads and binds, as far as its text can tell."""

import ast
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache

# What `from module import *` binds, which may be any name.
ANY = "*"
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@dataclass
class Names:
    """`reads` come from earlier code. `late` are read by functions, whenever they are called.

    `imports` has a statement for each imported name, so that one can be had without the rest.
    """

    reads: set[str] = field(default_factory=set)
    late: set[str] = field(default_factory=set)
    binds: set[str] = field(default_factory=set)
    imports: list[tuple[str, str]] = field(default_factory=list)
    only_imports: bool = False


@lru_cache(maxsize=1024)
def names_in(source: str) -> Names:
    """Scan a cell. One that cannot be parsed reads and binds nothing.

    >>> found = names_in("from math import e; x = x + y; f = lambda t: t * z")
    >>> sorted(found.reads), found.late, sorted(found.binds), found.imports
    (['x', 'y'], {'z'}, ['f', 'x'], [('e', 'from math import e')])
    """
    with suppress(SyntaxError, ValueError, RecursionError):
        return _scan(ast.parse(source).body)
    return Names()


def _scan(body: list[ast.stmt]) -> Names:
    names = Names()
    bound: set[str] = set()
    for statement in body:
        if isinstance(statement, ast.Import | ast.ImportFrom):
            names.imports.extend(_one_by_one(statement))
            bound.update(map(_bound_by, statement.names))
            continue
        for use, name in _uses(statement, frozenset(), late=False):
            # A binding that may not happen leaves the earlier value standing.
            maybe = use == "bind" and isinstance(statement, ast.If | ast.Try)
            if (use == "read" or maybe) and name not in bound:
                names.reads.add(name)
            if use == "late":
                names.late.add(name)
            if use == "bind":
                names.binds.add(name)
                bound.add(name)
    is_import = [isinstance(statement, ast.Import | ast.ImportFrom) for statement in body]
    names.only_imports = bool(body) and all(is_import)
    return names


def _bound_by(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def _one_by_one(statement: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, str]]:
    origin = f"from {statement.module} " if isinstance(statement, ast.ImportFrom) else ""
    for alias in statement.names:
        yield _bound_by(alias), f"{origin}import {ast.unparse(alias)}"


def _uses(node: ast.AST, local: frozenset[str], late: bool) -> Iterator[tuple[str, str]]:
    """Yield each use of a global name, in about the order in which Python meets them."""

    def use(kind: str, name: str) -> list[tuple[str, str]]:
        return [] if name in local else [("late" if late else kind, name)]

    def within(*children: ast.AST | None) -> Iterator[tuple[str, str]]:
        for child in filter(None, children):
            yield from _uses(child, local, late)

    match node:
        case ast.Name(id=name, ctx=context):
            yield from use("bind" if isinstance(context, ast.Store) else "read", name)
        case ast.alias():
            yield from use("bind", _bound_by(node))
        case ast.AugAssign(target=ast.Name(id=name)):
            yield from (*use("read", name), *within(node.value), *use("bind", name))
        case ast.Subscript(ctx=ast.Store() | ast.Del()) | ast.Attribute(ctx=ast.Store()):
            yield from within(*ast.iter_child_nodes(node))
            owner = node.value
            while isinstance(owner, ast.Subscript | ast.Attribute):
                owner = owner.value
            if isinstance(owner, ast.Name):
                yield from use("bind", owner.id)
        case ast.FunctionDef() | ast.Lambda():
            yield from within(*getattr(node, "decorator_list", []), node.args)
            for part in node.body if isinstance(node.body, list) else [node.body]:
                yield from _uses(part, local | _locals(node), late=True)
        case _ if isinstance(node, _COMPREHENSIONS):
            yield from within(node.generators[0].iter)
            for child in ast.iter_child_nodes(node):
                yield from _uses(child, local | _locals(node), late)
        case _:
            first = [getattr(node, name, None) for name in ("value", "iter")]
            children = sorted(ast.iter_child_nodes(node), key=lambda child: child not in first)
            yield from within(*children)
    if isinstance(node, ast.FunctionDef | ast.ClassDef):
        yield from use("bind", node.name)


def _locals(scope: ast.AST) -> frozenset[str]:
    """List what a scope binds, leaving out the scopes within it."""
    found: set[str] = set()
    shared: set[str] = set()
    pending = list(ast.iter_child_nodes(scope))
    while pending:
        match node := pending.pop():
            case ast.arg(arg=name) | ast.Name(id=name, ctx=ast.Store()):
                found.add(name)
            case ast.Global(names=names):
                shared.update(names)
            case ast.FunctionDef(name=name):
                found.add(name)
            case _ if not isinstance(node, (ast.Lambda, *_COMPREHENSIONS)):
                pending.extend(ast.iter_child_nodes(node))
    return frozenset(found - shared)
