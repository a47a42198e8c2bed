"""The package's version, which is what `lotka --version` prints, as Python spells it."""

import os
import re
import subprocess
from pathlib import Path

from packaging.version import InvalidVersion, Version

UNRELEASED = "0.1.0-dev"  # as in cmd/lotka


def current() -> str:
    """Give the version that cmd/dist names, or else that of the latest tag."""
    named = os.environ.get("LOTKA_VERSION")
    return normalise((describe(Path(__file__).parents[3]) if named is None else named) or UNRELEASED)


def describe(root: Path) -> str:
    if not (root / ".git").exists():  # Git would describe whatever repository holds the folder
        return ""
    command = ["git", "describe", "--tags", "--match", "v[0-9]*", "--dirty"]
    try:
        return subprocess.run(command, cwd=root, capture_output=True, text=True).stdout.strip()
    except OSError:
        return ""


def normalise(version: str) -> str:
    """Keep the longest start that PEP 440 allows, and make a local label of the rest.

    So v1.2.0-3-g1a2b3c4, the third commit after a release, is 1.2.0.post3+g1a2b3c4.
    """
    for cut in reversed(list(re.finditer(r"[-+]|$", version))):
        try:
            return labelled(str(Version(version[: cut.start()])), version[cut.end() :])
        except InvalidVersion:
            continue
    return labelled("0", version)


def labelled(public: str, rest: str) -> str:
    label = ".".join(re.findall(r"[A-Za-z0-9]+", rest))
    return str(Version(f"{public}+{label}" if label else public))
