"""The interpreter, as Python sees it."""

from __future__ import annotations

import warnings
import weakref
from collections.abc import Callable
from typing import Any

from lotka._errors import EndedError, Error, LotkaWarning
from lotka._installation import find_program
from lotka._process import Message, Process
from lotka._values import UnsuitableError, decode, encode, frame_if_possible


class Interpreter:
    """Runs Lotka code in a process of its own, and keeps its names from one call to the next.

    The process ends on `close()`, at the end of a `with` block, with the last reference, or with Python.
    """

    __module__ = "lotka"

    def __init__(self) -> None:
        self._process = Process(find_program())
        self._finalizer = weakref.finalize(self, self._process.close)

    # The code decides the type of a value, so callers would have to cast anything narrower than Any.
    def eval(self, code: str) -> Any:
        """Run the code, and give the value of its last statement as plain data, or None if it has none.

        A table is a dict of lists, and any other result a dict of its fields. A mistake or a failed claim
        raises `Error`. After that, as after a KeyboardInterrupt, every name is kept.
        """
        if not isinstance(code, str):
            raise TypeError(f"the code must be a str, not {type(code).__name__}")
        warned: list[str] = []

        def on_output(message: Message) -> None:
            if "warning" in message:
                warned.append(message["warning"])
            else:
                print(message["print"], end="")

        try:
            return decode(self._process.ask({"do": "eval", "code": code, "file": "<lotka>"}, on_output))
        finally:
            for warning in warned:
                warnings.warn(warning, LotkaWarning, stacklevel=2)

    def set(self, name: str, value: object) -> None:
        """Give a name a value: a number, text, a list, an array, a dict or a data frame. It is never read as code."""
        try:
            self._exchange({"do": "set", "name": name, "value": encode(value)}, f"cannot pass {name} to Lotka")
        except UnsuitableError as error:
            raise Error(f"cannot pass {name} to Lotka: {error}") from None
        except RecursionError:
            raise Error(f"cannot pass {name} to Lotka: it is nested too deeply") from None

    def get(self, name: str) -> Any:
        """Give the value of a name as `eval` would, except that a table is a data frame if pandas is installed."""
        return decode(self._exchange({"do": "get", "name": name}, f"cannot take {name} from Lotka"), frame_if_possible)

    def close(self) -> None:
        """End the process. Its names are lost."""
        self._finalizer()

    def __enter__(self) -> Interpreter:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _show(self, cell: str, on_output: Callable[[Message], None]) -> None:
        """Run the body of a magic, which starts on its cell's second line."""
        self._process.ask({"do": "show", "code": cell, "file": "%%lotka", "line": 2}, on_output)

    def _exchange(self, request: dict[str, object], task: str) -> object:
        try:
            return self._process.ask(request, lambda _: None)
        except EndedError:
            raise
        except Error as error:  # its place is in no code of the user's
            raise Error(f"{task}: {error.message}", hint=error.hint) from None
