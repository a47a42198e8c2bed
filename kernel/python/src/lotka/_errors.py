"""What can go wrong."""


class Error(Exception):
    """A mistake in Lotka code or in data for it, or a claim that failed.

    `line` and `column` count from 1, and are None where no code is at fault. `hint` may be empty.
    Printed, the error shows its place in the code, and every claim that failed.
    """

    __module__ = "lotka"

    def __init__(
        self, message: str, *, hint: str = "", line: int | None = None, column: int | None = None, report: str = ""
    ) -> None:
        super().__init__(report or f"{message}\n{hint}".rstrip())
        self.message = message
        self.hint = hint
        self.line = line
        self.column = column


class EndedError(Error):
    """The interpreter was closed or its process has died, so its names are gone."""

    __module__ = "lotka"


class LotkaWarning(UserWarning):
    """A warning from Lotka code."""

    __module__ = "lotka"
