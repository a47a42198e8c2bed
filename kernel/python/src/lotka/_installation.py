"""Finds what was installed with this package, which the PATH may lack or have another version of."""

import csv
import os
from importlib import metadata
from pathlib import Path

from lotka._errors import Error

PACKAGES = Path(__file__).parents[1]


def find_program() -> str:
    if chosen := os.environ.get("LOTKA_PROGRAM"):
        return os.path.abspath(chosen)
    if program := installed("lotka") or installed("lotka.exe"):
        return str(program)
    raise Error("the lotka command is missing from this Python environment", hint="Install Lotka again.")


def installed(name: str) -> Path | None:
    """Give the place of one of the package's files, from the installer's record."""
    # An editable install keeps its record apart from the source.
    beside = list(metadata.distributions(name="lotka", path=[str(PACKAGES)]))
    for distribution in beside or metadata.distributions(name="lotka"):
        record = (distribution.read_text("RECORD") or "").splitlines()
        for path in (Path(row[0]) for row in csv.reader(record) if row and Path(row[0]).name == name):
            # pip's --target moves files in beside the package, and records where they were before.
            moved = PACKAGES.joinpath(*(part for part in path.parts if part != os.pardir))
            for place in (moved, Path(os.path.normpath(str(distribution.locate_file(path))))):
                if place.is_file():
                    return place
    return None


def describe() -> str:
    lines = [f"Lotka {metadata.version('lotka')}"]
    for part, path in [
        ("Command", installed("lotka") or installed("lotka.exe")),
        ("Jupyter kernel", installed("kernel.json")),
        ("JupyterLab extension", installed("package.json")),
    ]:
        lines.append(f"{part}: {path or 'missing'}")
    if note := installed("no-extension.txt"):
        lines += ["", note.read_text(encoding="utf-8").rstrip()]
    return "\n".join(lines)
