"""Starts the Lotka kernel that was installed with this file.

A wheel cannot know where it will be installed, and its command need not be on the PATH. So kernel.json has
Jupyter's own Python run this file, which lies beside it. That Python may belong to another environment,
so nothing here imports the package.
"""

import os
import shutil
import sys
import sysconfig
from pathlib import Path
from typing import NoReturn


def find_program() -> str:
    prefix = Path(os.path.abspath(os.path.join(__file__, *[os.pardir] * 5)))  # above share/jupyter/kernels/lotka
    folders = [
        prefix / "bin",
        prefix / "Scripts",
        prefix / f"Python{sys.version_info.major}{sys.version_info.minor}" / "Scripts",  # pip --user on Windows
        *sorted(prefix.glob("Python3*/Scripts")),
        Path(sysconfig.get_path("scripts")),  # for a kernelspec that was copied elsewhere
    ]
    for folder in folders:
        program = folder / ("lotka.exe" if sys.platform == "win32" else "lotka")
        if program.is_file():
            return str(program)
    return shutil.which("lotka") or sys.exit(f"The lotka command is missing from {prefix}. Install Lotka again.")


if sys.platform == "win32":
    import _winapi
    import signal
    import subprocess
    import threading

    def end_with(process: int) -> None:
        _winapi.WaitForSingleObject(process, _winapi.INFINITE)
        os._exit(1)

    def become(command: list[str]) -> NoReturn:
        """Windows has no exec. So the kernel watches this process, which watches Jupyter."""
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        if jupyter := int(os.environ.get("JPY_PARENT_PID") or 0):
            threading.Thread(target=end_with, args=[jupyter], daemon=True).start()
        this = _winapi.GetCurrentProcess()
        inheritable = _winapi.DuplicateHandle(this, this, this, _winapi.SYNCHRONIZE, True)
        sys.exit(subprocess.call(command, env={**os.environ, "JPY_PARENT_PID": str(inheritable)}, close_fds=False))

else:

    def become(command: list[str]) -> NoReturn:
        os.execv(command[0], command)


if __name__ == "__main__":
    note = Path(__file__).with_name("no-extension.txt")
    if note.exists():  # Jupyter's log is the one place where its user may come across this
        sys.stderr.buffer.write(note.read_bytes())
        sys.stderr.flush()
    become([find_program(), "kernel", *sys.argv[1:]])
