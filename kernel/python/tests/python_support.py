import importlib
import os
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]
SOURCE = ROOT / "kernel" / "python" / "src"

LOGISTIC = """
model logistic
  dN/dt = r*N*(1 - N/K)
  r = 1; K = 10; N(0) = 1
end
"""
ENDLESS = 'print("started")\nfor i in 1..1e15\n  x = i\nend'


def need(module):
    """Import a client. Without it a test skips, or in CI fails."""
    return importlib.import_module(module) if os.environ.get("CI") else pytest.importorskip(module)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state != "" and not state.startswith("Z")


def wait_for_end(pid):
    for _ in range(1200):
        if not is_running(pid):
            return
        time.sleep(0.05)
    pytest.fail(f"process {pid} is still running")
