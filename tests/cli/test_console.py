import os
import subprocess
import sys


def test_a_console_without_greek_gets_the_letters_spelled_out():
    command = [sys.executable, "-m", "epiecon", "claims", "--chapter", "2"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    result = subprocess.run(command, env=environment, capture_output=True, check=True)
    assert b"the effect of gamma" in result.stdout
