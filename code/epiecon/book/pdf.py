"""Typeset the LaTeX that Sphinx wrote, and refuse a PDF with lost letters or overflowing lines."""

import argparse
import re
import shutil
import subprocess
import sys
from pathlib import Path

# The margin is 72 pt wide, so anything this far into it is still well on the page.
OVERHANG_POINTS = 40
_INSTALL = """\
The PDF needs TeX, and {missing} cannot be found. Install it with:
  Debian, Ubuntu:  sudo apt-get install --no-install-recommends texlive-xetex texlive-latex-extra \\
                     texlive-fonts-recommended fonts-freefont-otf latexmk tex-gyre
  macOS, Windows:  MacTeX or TeX Live, and the GNU FreeFont fonts"""


def flaws(log: str) -> list[str]:
    """Pick out of a XeLaTeX log what a reader would see as broken."""
    found = sorted(set(re.findall(r"^Missing character: .*", log, re.MULTILINE)))
    for box in re.finditer(r"^Overfull \\[hv]box \(([\d.]+)pt too.*", log, re.MULTILINE):
        if float(box[1]) > OVERHANG_POINTS:
            found.append(box[0])
    return found + re.findall(r"^LaTeX Warning: Float too large.*", log, re.MULTILINE)


def typeset(folder: Path) -> None:
    command = ["latexmk", "-pdfxe", "-interaction=nonstopmode", "-halt-on-error", "book.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    log = (folder / "book.log").read_text(encoding="utf-8", errors="replace")
    if result.returncode:
        sys.exit(f"{log[-2000:]}\nXeLaTeX failed; see {folder / 'book.log'}")
    if problems := flaws(log):
        sys.exit("\n".join([f"{folder / 'book.tex'} does not fit its pages or fonts:", *problems]))
    print(f"The PDF is {folder / 'book.pdf'}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path("_build/latex"))
    parser.add_argument("--check-tools", action="store_true", help="only look for TeX")
    arguments = parser.parse_args()
    if missing := [tool for tool in ("xelatex", "latexmk") if not shutil.which(tool)]:
        sys.exit(_INSTALL.format(missing=", ".join(missing)))
    if not arguments.check_tools:
        typeset(arguments.folder)


if __name__ == "__main__":
    main()
