import os
import subprocess

import pytest

from python_support import ROOT, SOURCE


@pytest.fixture(scope="session")
def program(tmp_path_factory):
    path = tmp_path_factory.mktemp("program") / "lotka"
    environment = {**os.environ, "CGO_ENABLED": "0"}
    subprocess.run(["go", "build", "-trimpath", "-o", path, "./cmd/lotka"], cwd=ROOT, env=environment, check=True)
    return path


@pytest.fixture
def checkout(program, monkeypatch):
    """Has this process and its children use the package and the binary of this checkout."""
    monkeypatch.setenv("LOTKA_PROGRAM", str(program))
    monkeypatch.setenv("PYTHONPATH", str(SOURCE))


@pytest.fixture
def interpreter(checkout):
    import lotka

    with lotka.Interpreter() as started:
        yield started
