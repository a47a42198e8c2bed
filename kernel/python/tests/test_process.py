import contextlib
import os
import signal
import subprocess
import sys

import pytest

import lotka
from python_support import ENDLESS, is_running, wait_for_end

pytestmark = pytest.mark.usefixtures("checkout")


def pid_of(interpreter):
    return interpreter._process._child.pid


@contextlib.contextmanager
def python(code):
    """Runs code, which has an interpreter `it`, in a process group of its own as a terminal does."""
    start = "import lotka, os, signal, sys\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
    command = [sys.executable, "-u", "-c", f"{start}it = lotka.Interpreter()\n{code}"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, start_new_session=True, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def test_ctrl_c_stops_the_code_and_keeps_the_names():
    code = f"it.eval('K = 7')\ntry: it.eval({ENDLESS!r})\nexcept KeyboardInterrupt: print(it.eval('K'))"
    with python(code) as process:
        assert process.stdout.readline() == "started\n"
        os.killpg(process.pid, signal.SIGINT)
        assert process.stdout.readline() == "7\n"


def test_an_interrupt_without_a_signal_as_jupyter_gives_on_windows():
    code = (
        "import _thread, threading\n"
        "threading.Thread(target=lambda: (input(), _thread.interrupt_main())).start()\n"
        f"try: it.eval('K = 7\\n' + {ENDLESS!r})\nexcept KeyboardInterrupt: print(it.eval('K'))"
    )
    with python(code) as process:
        assert process.stdout.readline() == "started\n"
        print(file=process.stdin, flush=True)
        assert process.stdout.readline() == "7\n"


@pytest.mark.parametrize("fork", ["", "if os.fork() == 0: sys.stdin.read(); os._exit(0)\n"])
def test_a_busy_child_ends_when_python_is_killed(fork):
    with python(f"{fork}print(it._process._child.pid)\nit.eval({ENDLESS!r})") as process:
        child = int(process.stdout.readline())
        assert process.stdout.readline() == "started\n"
        process.kill()
        wait_for_end(child)


def test_a_fork_cannot_disturb_its_parents_interpreter():
    code = (
        "it.eval('K = 7')\n"
        "if os.fork() == 0:\n"
        "    try: it.eval('K = 8')\n"
        "    except lotka.EndedError: sys.exit(print('refused'))\n"
        "os.wait(); print(it.eval('K'))"
    )
    with python(code) as process:
        assert process.stdout.read() == "refused\n7\n"


def test_the_child_ends_with_its_block():
    with lotka.Interpreter() as interpreter:
        assert is_running(pid_of(interpreter))
    assert not is_running(pid_of(interpreter))
    interpreter.close()
    with pytest.raises(lotka.EndedError, match="closed"):
        interpreter.eval("1")


def test_the_child_ends_with_the_last_reference():
    interpreter = lotka.Interpreter()
    child = pid_of(interpreter)
    del interpreter
    assert not is_running(child)


def test_a_dead_child_is_a_clear_error_each_time(interpreter):
    os.kill(pid_of(interpreter), signal.SIGKILL)
    for _ in range(2):
        with pytest.raises(lotka.EndedError, match="ended by signal 9, and its names are lost"):
            interpreter.eval("1")


def test_a_missing_program_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv("LOTKA_PROGRAM", str(tmp_path / "absent"))
    with pytest.raises(lotka.Error, match=r"cannot start .*absent"):
        lotka.Interpreter()
