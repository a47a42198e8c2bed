"""`python -m lotka` says what was installed, and where."""

import sys

from lotka._installation import describe

if __name__ == "__main__":
    if sys.argv[1:]:
        sys.exit(f"python -m lotka takes no arguments; give them to the lotka command.\n\n{describe()}")
    print(describe())
