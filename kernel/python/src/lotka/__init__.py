"""Lotka's models of populations, from Python.

`Interpreter().eval(code)` gives a value as plain data. In a notebook, `%load_ext lotka` adds the `%%lotka` magic.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lotka._errors import EndedError, Error, LotkaWarning
from lotka._interpreter import Interpreter

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

__all__ = ["EndedError", "Error", "Interpreter", "LotkaWarning"]


def load_ipython_extension(shell: InteractiveShell) -> None:
    """Add `%%lotka`, with no names defined."""
    from lotka._magic import CellMagic  # IPython is optional

    CellMagic(shell).register()
