"""Fixtures: a wheel of this source, installed in a fresh environment beside the clients."""

import contextlib
import importlib.metadata
import json
import os
import secrets
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import PATIENCE, ROOT, Environment, Server, lacking, program

CLIENTS = ["jupyterlab", "notebook", "jupytext", "papermill", "nbconvert"]


def version(package):
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        lacking(package)


@pytest.fixture(scope="session")
def environment(tmp_path_factory):
    """It has the same versions of the clients as the Python that runs the tests."""
    if made_before := os.environ.get("LOTKA_ENVIRONMENT"):
        return Environment(Path(made_before))
    clients = [f"{name}=={version(name)}" for name in CLIENTS]
    program("go")
    program("npm")
    folder = tmp_path_factory.mktemp("environment")
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, ROOT], check=True)
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    made = Environment(folder / "venv")
    subprocess.run([made.path("pip"), "install", "-q", "--no-compile", *folder.glob("*.whl"), *clients], check=True)
    return made


@pytest.fixture(scope="session")
def papers(environment, tmp_path_factory):
    folder = tmp_path_factory.mktemp("papers")
    environment.run("lotka", "papers", ".", cwd=folder)
    return folder


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def configure(home, disabled):
    settings = {
        "labconfig/page_config.json": {"disabledExtensions": dict.fromkeys(disabled, True)},
        # Every cell is drawn, so that a test can see them all.
        "lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings": {"windowingMode": "none"},
        "jupyter_server_config.json": {
            "LabApp": {
                "expose_app_in_browser": True,
                "news_url": None,
                "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
                "extension_manager": "readonly",
            },
            "JupyterNotebookApp": {"expose_app_in_browser": True},
        },
    }
    for name, content in settings.items():
        path = home / ".jupyter" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(content))


@contextlib.contextmanager
def serving(environment, home, disabled=()):
    configure(home, ["@jupyterlab/apputils-extension:announcements", *disabled])
    folder, port, token = home / "work", free_port(), secrets.token_hex()
    folder.mkdir()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", "--ServerApp.port_retries=0"]
    variables = environment.variables(home) | {"JUPYTER_TOKEN": token}
    with subprocess.Popen([environment.path("jupyter-lab"), *options], cwd=folder, env=variables) as process:
        try:
            await_port(port, process)
            yield Server(f"http://127.0.0.1:{port}/", token, folder)
        finally:
            stop(process)


def stop(process):
    process.terminate()
    with contextlib.suppress(subprocess.TimeoutExpired):
        process.wait(20)
    process.kill()


def await_port(port, process):
    deadline = time.monotonic() + PATIENCE
    while process.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    pytest.fail("the server did not start")


@pytest.fixture(scope="session")
def server(environment, tmp_path_factory):
    with serving(environment, tmp_path_factory.mktemp("home")) as started:
        yield started


@pytest.fixture(scope="session")
def server_without_extension(environment, tmp_path_factory):
    with serving(environment, tmp_path_factory.mktemp("home"), disabled=["jupyterlab-lotka"]) as started:
        yield started


@pytest.fixture(scope="session")
def chromium():
    version("playwright")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE * 250)
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture
def page(chromium):
    with chromium.new_context(viewport={"width": 1280, "height": 1000}) as context:
        context.set_default_timeout(PATIENCE * 1000)
        yield context.new_page()
