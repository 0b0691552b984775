import ast
import hashlib
import subprocess
import sys

import pytest

import epiecon
from epiecon._fingerprint import _imports
from epiecon._paths import DATA, PACKAGE

FILES = {".".join(f.relative_to(PACKAGE).with_suffix("").parts): f for f in PACKAGE.rglob("*.py")}
HEAVY = {"sympy", "matplotlib", "ipywidgets", "anywidget", "sphinx"}


def is_numerics(module):
    parts = module.split(".")
    is_tool = parts[0] in {
        "__init__",
        "compartments",
        "book",
        "cli",
        "course",
        "explore",
        "live",
        "proofs",
        "__main__",
    }
    return not is_tool and not {"theory", "figures", "plots", "upload"} & set(parts)


@pytest.mark.parametrize("name", list(filter(is_numerics, FILES)))
def test_numerics_import_neither_theory_nor_figures(name):
    for imported in _imports(FILES[name]):
        top, _, rest = imported.partition(".")
        assert top not in HEAVY
        assert top != "epiecon" or is_numerics(rest), imported


def test_only_the_book_imports_the_book():
    for name, file in FILES.items():
        if not name.startswith("book."):
            assert not any(each.startswith("epiecon.book") for each in _imports(file)), name


def test_compiled_functions_call_none_from_another_file():
    """Numba's cache would not notice when the other file changed."""
    trees = {name: ast.parse(file.read_bytes()) for name, file in FILES.items()}
    compiled = {
        name: [
            node
            for node in ast.walk(tree)
            if isinstance(node, ast.FunctionDef)
            and any("jit" in ast.unparse(mark) for mark in node.decorator_list)
        ]
        for name, tree in trees.items()
    }
    assert any(compiled.values())
    for name, functions in compiled.items():
        ours = {
            alias.asname or alias.name
            for node in trees[name].body
            if isinstance(node, ast.ImportFrom) and node.module.startswith("epiecon")
            for alias in node.names
        }
        for function in functions:
            nodes = [node for line in function.body for node in ast.walk(line)]
            assert not ours & {node.id for node in nodes if isinstance(node, ast.Name)}, name


def test_importing_the_package_loads_no_library():
    code = "import sys, epiecon; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "epiecon" in loaded.split()
    assert not {"numpy", *HEAVY} & set(loaded.split())


def test_every_public_name_resolves():
    for name in epiecon.__all__:
        assert getattr(epiecon, name).__name__ == name


def test_every_data_file_has_its_hash_and_its_credit():
    recorded = dict(
        line.split()[::-1] for line in (DATA / "SHA256SUMS").read_text("ascii").splitlines()
    )
    assert recorded == {
        file.name: hashlib.sha256(file.read_bytes()).hexdigest() for file in DATA.glob("*.csv")
    }
    credits = (DATA / "README.md").read_text(encoding="utf-8")
    assert all(f"`{name}`" in credits for name in recorded)
