"""Open the wheel that a derivation starts from, once its hash is confirmed."""

import argparse
import hashlib
import io
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path


def checked_wheel(requirement: str, sha256: str) -> zipfile.ZipFile:
    """Open the file given with `--wheel`, or else have pip download it."""
    parser = argparse.ArgumentParser(description=f"Derive data files from {requirement}.")
    parser.add_argument("--wheel", type=Path, help="a copy of the wheel; else pip downloads it")
    wheel = parser.parse_args().wheel
    with tempfile.TemporaryDirectory() as folder:
        if wheel is None:
            pip = [sys.executable, "-m", "pip", "download", "--no-deps", "--only-binary=:all:"]
            subprocess.run([*pip, "--dest", folder, requirement], check=True)
            wheel = next(Path(folder).glob("*.whl"))
        content = wheel.read_bytes()
    if hashlib.sha256(content).hexdigest() != sha256:
        sys.exit(f"{wheel} is not the wheel of {requirement}: its SHA-256 differs")
    return zipfile.ZipFile(io.BytesIO(content))
