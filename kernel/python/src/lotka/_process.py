"""Talks to `lotka pipe`, whose protocol is in cmd/internal/pipe.

Threads do the reading and the writing. A KeyboardInterrupt reaches only the main thread, so it can never cut
a message in two; and the main thread only waits in short spells, which Windows can interrupt too.
"""

import base64
import contextlib
import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable, Mapping
from typing import IO, TypedDict

from lotka._errors import EndedError, Error


class Bundle(TypedDict):
    data: dict[str, str]
    metadata: dict[str, object]


class Failure(TypedDict):
    message: str
    hint: str
    line: int  # this and column are left out if there is no place
    column: int
    report: str


class Message(TypedDict, total=False):
    id: int
    print: str
    warning: str
    display: Bundle
    progress: str
    done: bool
    value: object
    error: Failure


class Process:
    def __init__(self, program: str) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (it lasts as long as the process)
        try:
            self._child = start(program, self._log)
        except OSError as error:
            self._log.close()
            raise Error(f"cannot start {program}: {error.strerror}") from error
        self._requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self._turn = threading.RLock()
        self._count = 0
        self._ending = ""  # why no more can be asked
        threading.Thread(target=write_lines, args=[self._requests, self._child.stdin], daemon=True).start()
        threading.Thread(target=read_lines, args=[self._child.stdout, self._replies], daemon=True).start()
        running.add(self)

    def ask(self, request: Mapping[str, object], on_output: Callable[[Message], None]) -> object:
        """Give the value of the reply, or raise its error. Any exception meanwhile interrupts the request."""
        with self._turn:
            self._count += 1
            folder = base64.b64encode(os.getcwdb()).decode()
            try:
                self._send({**request, "id": self._count, "folder": folder})
                while not (message := self._receive()).get("done"):
                    on_output(message)
            except BaseException:
                self._send({"do": "interrupt"})
                raise
        if "error" in message:
            raise Error(**message["error"])
        return message.get("value")

    def close(self, why: str = "this interpreter has been closed") -> None:
        if self._ending:
            return
        self._ending = why
        running.discard(self)
        self._requests.put(b"")
        try:
            self._child.wait(timeout=2)
        except subprocess.TimeoutExpired:
            self._child.kill()
            self._child.wait()
        self._log.close()

    def disown(self) -> None:
        """Let go of the child in a fork, whose copy of the pipe would keep it alive."""
        self._ending = "this interpreter belongs to the process that made it"
        self._turn = threading.RLock()
        if self._child.stdin and not self._child.stdin.closed:
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._child.stdin.fileno(), inheritable=False)

    def _send(self, request: Mapping[str, object]) -> None:
        if not self._ending:
            self._requests.put(json.dumps(request, separators=(",", ":"), allow_nan=False).encode() + b"\n")

    def _receive(self) -> Message:
        while not self._ending:
            try:
                line = self._replies.get(timeout=0.1)
            except queue.Empty:
                continue
            if not line.endswith(b"\n"):
                self.close(self._ending or self._cause_of_death())
                break
            message: Message = json.loads(line)
            if message["id"] == self._count:  # others are what is left of a request that was interrupted
                return message
        raise EndedError(self._ending)

    def _cause_of_death(self) -> str:
        status = self._child.wait()
        how = f"was ended by signal {-status}" if status < 0 else f"ended with status {status}"
        self._log.seek(0)
        last_words = self._log.read(1000).decode(errors="replace")
        return f"the lotka process {how}, and its names are lost\n{last_words}".rstrip()


def start(program: str, log: IO[bytes]) -> subprocess.Popen[bytes]:
    """Start the child out of the reach of Ctrl-C and of Jupyter's interrupt, which are meant for Python."""
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    return subprocess.Popen(
        [program, "pipe"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=log,
        cwd=os.path.dirname(program),
        start_new_session=True,
        creationflags=flags,
    )


def write_lines(lines: queue.SimpleQueue[bytes], stream: IO[bytes]) -> None:
    with contextlib.suppress(OSError), stream:  # the reader finds out that the child has died
        while line := lines.get():
            stream.write(line)
            stream.flush()


def read_lines(stream: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    try:
        with stream:
            for line in stream:
                lines.put(line)
    finally:
        lines.put(b"")


def disown_all() -> None:
    for process in running:
        process.disown()


running: weakref.WeakSet[Process] = weakref.WeakSet()
if sys.platform != "win32":
    os.register_at_fork(after_in_child=disown_all)
