"""The `%%lotka` cell magic."""

from __future__ import annotations

import argparse
import keyword
import sys
import unicodedata
from typing import NoReturn

from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import no_var_expand
from IPython.display import DisplayHandle, publish_display_data

from lotka._errors import EndedError, Error
from lotka._interpreter import Interpreter
from lotka._process import Message


class CellMagic:
    def __init__(self, shell: InteractiveShell) -> None:
        self.shell = shell
        self.interpreter: Interpreter | None = None

    def register(self) -> None:
        self.shell.register_magic_function(self.lotka, "cell", "lotka")

    @no_var_expand
    def lotka(self, line: str, cell: str) -> None:
        """Run the cell as Lotka code. Its names are kept for later `%%lotka` cells.

        Usage: %%lotka [-i NAME ...] [-o NAME ...]

        -i, --input   Python variables to pass in. A data frame becomes a table.
        -o, --output  Lotka names to bring back. A table becomes a data frame.
        """
        inputs, outputs = parse_names(line)
        try:
            self.run(cell, {name: self.variable(name) for name in inputs}, outputs)
        except Error as error:
            if isinstance(error, EndedError):
                self.interpreter = None  # the next cell starts afresh
            show_without_traceback(error)
            raise

    def variable(self, name: str) -> object:
        try:
            return self.shell.user_ns[as_python_name(name)]
        except KeyError:
            raise UsageError(f"-i {name}: Python has no variable of that name") from None

    def run(self, cell: str, inputs: dict[str, object], outputs: list[str]) -> None:
        interpreter = self.interpreter = self.interpreter or Interpreter()
        for name, value in inputs.items():
            interpreter.set(name, value)
        output = CellOutput(has_front_end=hasattr(self.shell, "kernel"))
        try:
            interpreter._show(cell, output.show)
        finally:
            output.show_progress("")
        self.shell.user_ns.update({as_python_name(name): interpreter.get(name) for name in outputs})


class CellOutput:
    def __init__(self, *, has_front_end: bool) -> None:
        self.has_front_end = has_front_end  # a terminal would print each state of a bar
        self.bar: DisplayHandle | None = None

    def show(self, message: Message) -> None:
        if "print" in message:
            print(message["print"], end="")
        elif "warning" in message:
            sys.stdout.flush()
            print("Warning:", message["warning"], file=sys.stderr, flush=True)
        elif "display" in message:
            publish_display_data(**message["display"])
        else:
            self.show_progress(message["progress"])

    def show_progress(self, text: str) -> None:
        if self.bar:
            self.bar.update({"text/plain": text}, raw=True)
        elif text and self.has_front_end:
            self.bar = DisplayHandle()
            self.bar.display({"text/plain": text}, raw=True)


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}\nWrite the first line as in: %%lotka -i counts K -o result")


def parse_names(line: str) -> tuple[list[str], list[str]]:
    parser = Parser(add_help=False)
    parser.add_argument("-i", "--input", nargs="+", action="extend", default=[])
    parser.add_argument("-o", "--output", nargs="+", action="extend", default=[])
    names = parser.parse_args(line.partition("#")[0].replace(",", " ").split())
    for name in names.input + names.output:
        if not as_python_name(name).isidentifier() or keyword.iskeyword(name):
            parser.error(f"{name} cannot be the name of a Python variable")
    return names.input, names.output


def as_python_name(name: str) -> str:
    """Spell a name as Python's parser does."""
    return unicodedata.normalize("NFKC", name)


def show_without_traceback(error: Error) -> None:
    """Have IPython show the place in the cell, and not the Python that led there."""
    first, *rest = str(error).split("\n")
    vars(error)["_render_traceback_"] = lambda: [f"\x1b[31m{first}\x1b[0m", *rest]
