"""Open the Debian packages that a derivation starts from, once their hashes are confirmed."""

import argparse
import hashlib
import io
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path


def checked_debs(hashes: dict[str, str]) -> list[tarfile.TarFile]:
    """Open the packages in the folder given with `--debs`, or else have apt-get download them."""
    parser = argparse.ArgumentParser(description=f"Derive data files from {', '.join(hashes)}.")
    parser.add_argument("--debs", type=Path, help="a folder of copies; else apt-get downloads them")
    debs = parser.parse_args().debs
    with tempfile.TemporaryDirectory() as folder:
        if debs is None:
            subprocess.run(["apt-get", "download", *hashes], cwd=folder, check=True)
        return [_unpack(debs or Path(folder), *pair) for pair in hashes.items()]


def _unpack(folder: Path, package: str, sha256: str) -> tarfile.TarFile:
    for deb in folder.glob(f"{package.partition('=')[0]}_*.deb"):
        if hashlib.sha256(deb.read_bytes()).hexdigest() == sha256:
            tar = subprocess.check_output(["dpkg-deb", "--fsys-tarfile", deb])
            return tarfile.open(fileobj=io.BytesIO(tar))
    sys.exit(f"{folder} has no .deb with the SHA-256 of {package}")
