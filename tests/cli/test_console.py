import os
import subprocess
import sys


def test_a_console_without_greek_gets_the_letters_spelled_out():
    command = [sys.executable, "-m", "epiecon", "claims", "--chapter", "2"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    result = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert b"the effect of gamma" in result.stdout


def test_help_imports_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "epiecon", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "fit-ages" in result.stdout and "epiecon.errors" in loaded
    assert not loaded & {"numpy", "pandas", "scipy", "sympy", "matplotlib", "numba", "nbformat"}
