"""What the tests of real clients share: an environment with Lotka in it, and a notebook in a browser."""

import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120  # seconds


def lacking(what):
    """Ends a test that cannot run here. CI must run them all."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}, which is not installed")


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(names[0])


def keep_picture(name, png):
    """Saves a screenshot, if SCREENSHOTS names a folder."""
    if folder := os.environ.get("SCREENSHOTS"):
        Path(folder).mkdir(parents=True, exist_ok=True)
        Path(folder, name + ".png").write_bytes(png)


@dataclass
class Environment:
    """A virtual environment, which is not activated and sees none of the user's settings."""

    prefix: Path

    def path(self, command):
        return self.prefix / "bin" / command

    def variables(self, home):
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("JUPYTER", "PYTHON", "XDG_", "VIRTUAL_ENV"))}
        return kept | {"HOME": str(home)}

    def run(self, command, *arguments, cwd, warnings=True):
        done = subprocess.run(
            [self.path(command), *arguments],
            cwd=cwd,
            env=self.variables(cwd),
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert warnings or done.stderr == ""
        return done.stdout


@dataclass
class Server:
    """A Jupyter server, with JupyterLab at lab/ and Notebook 7 at notebooks/."""

    url: str
    token: str
    folder: Path

    def address(self, path):
        return f"{self.url}{path}{'&' if '?' in path else '?'}token={self.token}"

    def write(self, name, *cells, **metadata):
        """Writes a notebook of code cells, for the kernel lotka unless metadata says otherwise."""
        code = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
        notebook = {
            "nbformat": 4,
            "nbformat_minor": 4,
            "metadata": {"kernelspec": {"name": "lotka", "display_name": "Lotka", "language": "lotka"}} | metadata,
            "cells": [code | {"source": source} for source in cells],
        }
        (self.folder / name).write_text(json.dumps(notebook))


def command(page, name, **arguments):
    """Runs one of JupyterLab's commands, as its menus do, and does not wait: it may open a dialog."""
    page.evaluate("([name, args]) => { window.jupyterapp.commands.execute(name, args) }", [name, arguments])


def await_kernel(page):
    page.wait_for_function("""() => {
        const panel = window.jupyterapp?.shell.currentWidget;
        const idle = panel?.sessionContext?.kernelDisplayStatus == "idle";
        return idle && panel.model.getMetadata("language_info")?.version;
    }""")


def open_notebook(page, server, name, app="lab/tree"):
    """Opens it in JupyterLab, or with app="notebooks" in Notebook 7."""
    page.goto(server.address(f"{app}/{name}" + ("?reset" if app == "lab/tree" else "")))
    await_kernel(page)
