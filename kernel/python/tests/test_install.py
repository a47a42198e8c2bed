"""Each way of installing, into a fresh environment that is not on the PATH."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import zipfile

import pytest

from python_support import ROOT, need, wait_for_end

TAG, VERSION = "v1.2.3-rc.1", "1.2.3rc1"

# Building the real extensions is slow, and kernel/clients does it.
NPM = """#!/bin/sh
PATH=/usr/bin:/bin
echo "$*" >> "$0.log"
mkdir -p build/labextension/static
echo '{}' | tee build/labextension/package.json build/labextension/static/entry.js > build/lotka.vsix
"""


def run(*command, path=None, check=True, cwd=None, **variables):
    environment = {**os.environ, "PATH": str(path or os.environ["PATH"]), **variables}
    done = subprocess.run(
        command, cwd=cwd, env=environment, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        start_new_session=True,
    )  # fmt: skip
    assert (done.returncode == 0) == check, done.stdout
    return done.stdout


def tools(folder, *names, npm=None):
    """Makes a PATH with only these commands."""
    folder = folder / "tools"
    folder.mkdir()
    for name in names:
        real = run("go", "env", "GOROOT").strip() + "/bin/go" if name == "go" else shutil.which(name)
        (folder / name).symlink_to(real)
    for name, script in {"npm": npm, "node": "#!/bin/sh\n"}.items() if npm else []:
        (folder / name).write_text(script)
        (folder / name).chmod(0o755)
    return folder


def install(folder, what, path, *, check=True):
    prefix = folder / "my env"
    run(sys.executable, "-m", "venv", "--without-pip", prefix)
    pip = [sys.executable, "-m", "pip", "--python", prefix / "bin" / "python"]
    return prefix, run(*pip, "install", "--no-cache-dir", what, path=path, check=check)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """A tagged repository of the files as they are now."""
    copy = tmp_path_factory.mktemp("source")
    for name in run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "."], ["commit", "-m", "All"], ["tag", TAG]):
        run(*git, *command, cwd=copy)
    return copy


def dist(source, folder, path, python=sys.executable, *, check=True):
    platform = "/".join(run("go", "env", "GOHOSTOS", "GOHOSTARCH").split())
    flags = ["-o", folder / "dist", "-version", TAG, "-python", python]
    said = run("go", "run", "./cmd/dist", *flags, platform, cwd=source, path=path, check=check)
    files = {file.name: file for file in (folder / "dist").iterdir()}
    sums = dict(line.split()[::-1] for line in files.pop("SHA256SUMS").read_text().splitlines())
    assert sums == {name: hashlib.sha256(file.read_bytes()).hexdigest() for name, file in files.items()}
    return {file.suffix: file for file in files.values()}, said


@pytest.fixture(scope="module")
def release(source, tmp_path_factory):
    folder = tmp_path_factory.mktemp("release")
    files, _ = dist(source, folder, tools(folder, "go", npm=NPM))
    return files | {"npm": folder / "tools" / "npm.log"}


def start_kernel(prefix, folder):
    """Starts the kernel from a Jupyter of another environment, beside a module that could shadow the package."""
    (folder / "lotka.py").write_text("raise SystemExit(1)")
    specs = need("jupyter_client.kernelspec").KernelSpecManager(kernel_dirs=[str(prefix / "share/jupyter/kernels")])
    manager = need("jupyter_client").KernelManager(kernel_name="lotka", kernel_spec_manager=specs)
    manager.start_kernel(cwd=folder, env={"PATH": ""})
    return manager


def check_kernel(prefix, folder):
    manager = start_kernel(prefix, folder)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=60)
        reply = client.execute_interactive(
            'print("started")\nfor i in 1..1e15\n x = i\nend',
            output_hook=lambda message: message["msg_type"] == "stream" and manager.interrupt_kernel(),
            timeout=60,
        )
        assert reply["content"]["ename"] == "Interrupted"
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def check_installed(prefix, folder, version=VERSION):
    command = prefix / "bin" / "lotka"
    assert not command.read_bytes().startswith(b"#!")
    assert run(command, "--version") == f"lotka version {version}\n"
    code = "import lotka, importlib.metadata as m; print(m.version('lotka'), lotka.Interpreter().eval('6*7'))"
    assert run(prefix / "bin" / "python", "-c", code, path=folder, cwd=folder) == f"{VERSION} 42\n"
    status = run(prefix / "bin" / "python", "-m", "lotka", cwd=folder)
    check_kernel(prefix, folder)
    return status


def test_from_a_folder_without_node(source, tmp_path):
    prefix, _ = install(tmp_path, source, tools(tmp_path, "go", "git"))
    assert "without its JupyterLab extension: Node 20" in check_installed(prefix, tmp_path)
    assert not (prefix / "share/jupyter/labextensions").exists()


def test_from_git_with_node(source, tmp_path):
    prefix, _ = install(tmp_path, f"git+{source.as_uri()}", tools(tmp_path, "go", "git", "sh", "sed", npm=NPM))
    extension = prefix / "share/jupyter/labextensions/jupyterlab-lotka"
    assert f"JupyterLab extension: {extension / 'package.json'}" in check_installed(prefix, tmp_path)
    assert (extension / "static/entry.js").exists()


def test_from_an_sdist_when_the_extension_fails_to_build(source, tmp_path):
    need("hatchling")
    run(sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", tmp_path, cwd=source)
    sdist = tmp_path / f"lotka-{VERSION}.tar.gz"
    prefix, _ = install(tmp_path, sdist, tools(tmp_path, "go", npm="#!/bin/sh\nexit 1"))
    assert "without its JupyterLab extension: npm ci" in check_installed(prefix, tmp_path)


def test_source_without_go_says_what_to_do(source, tmp_path):
    _, said = install(tmp_path, source, tools(tmp_path), check=False)
    assert "Install Go from" in said
    assert "Traceback" not in said


def test_a_released_wheel_needs_no_go_and_is_the_kernel_that_the_command_installs(release, tmp_path):
    prefix, _ = install(tmp_path, release[".whl"], tools(tmp_path))
    check_installed(prefix, tmp_path, TAG)
    run(prefix / "bin" / "lotka", "install", "--prefix", tmp_path)
    specs = [root / "share/jupyter/kernels/lotka" for root in (prefix, tmp_path)]
    ours, its = (json.loads((spec / "kernel.json").read_text()) | {"argv": None} for spec in specs)
    assert ours == its
    assert {file.name for file in specs[0].iterdir()} >= {file.name for file in specs[1].iterdir()}


@pytest.mark.parametrize("option", ["--prefix", "--target"])
def test_a_wheel_outside_any_environment(release, tmp_path, option):
    """--prefix lays files out as --user does."""
    prefix = tmp_path / "elsewhere"
    run(sys.executable, "-m", "pip", "install", "--ignore-installed", option, prefix, release[".whl"])
    packages = next(prefix.rglob("py.typed")).parents[1]
    code = "import lotka; print(lotka.Interpreter().eval('6*7'))"
    assert run(sys.executable, "-c", code, path=tmp_path, PYTHONPATH=str(packages)) == "42\n"
    check_kernel(prefix, tmp_path)


def test_the_kernel_ends_when_jupyter_is_killed(release, tmp_path):
    need("jupyter_client")
    prefix, _ = install(tmp_path, release[".whl"], tools(tmp_path))
    code = (
        "import os, jupyter_client.manager as m\n"
        "manager, _ = m.start_new_kernel(kernel_name='lotka', stdout=-3, stderr=-3)\n"  # subprocess.DEVNULL
        "print(manager.provisioner.pid, flush=True)\n"
        "os.kill(os.getpid(), 9)"
    )
    variables = {"JUPYTER_PATH": str(prefix / "share/jupyter"), "TMPDIR": str(tmp_path)}
    wait_for_end(int(run(sys.executable, "-c", code, check=False, **variables).split()[-1]))


def test_a_release_has_notices_and_builds_each_extension_once(release):
    assert {".gz", ".whl", ".vsix"} < set(release)
    assert [line.split()[-1] for line in release["npm"].read_text().splitlines()][1:] == [
        "build:vscode",
        "build:jupyterlab",
    ]
    with zipfile.ZipFile(release[".whl"]) as wheel:
        assert b"The Gonum Authors" in wheel.read(f"lotka-{VERSION}.dist-info/extra_metadata/NOTICES.txt")


def test_a_release_with_only_go_has_the_same_archive(source, release, tmp_path):
    files, said = dist(source, tmp_path, tools(tmp_path, "go"), "python3")
    assert list(files) == [".gz"]
    assert files[".gz"].read_bytes() == release[".gz"].read_bytes()
    assert "left out the wheels: Python" in said
    assert "left out the VS Code extension: Node" in said


def test_a_release_fails_if_a_tool_does_but_keeps_the_rest(source, tmp_path):
    files, said = dist(source, tmp_path, tools(tmp_path, "go", npm="#!/bin/sh\nexit 1"), "python3", check=False)
    assert list(files) == [".gz"]
    assert "could not build the VS Code extension" in said


@pytest.mark.parametrize(
    ("printed", "expected"),
    [
        ("", "0.1.0.dev0"),
        ("v1.2.0", "1.2.0"),
        ("v1.2.0-dirty", "1.2.0+dirty"),
        ("v1.2.0-3-g1a2b3c4-dirty", "1.2.0.post3+g1a2b3c4.dirty"),
        ("v0.0.0-20260101000000-1a2b3c4d5e6f+dirty", "0.0.0.post20260101000000+1a2b3c4d5e6f.dirty"),
        ("nightly", "0+nightly"),
    ],
)
def test_versions_are_spelt_as_python_requires(printed, expected):
    code = "import versions; print(versions.current())"
    assert run(sys.executable, "-c", code, cwd=ROOT / "kernel/python/wheel", LOTKA_VERSION=printed) == expected + "\n"


def test_the_binary_and_the_package_name_an_unreleased_build_alike():
    unreleased = run(
        sys.executable, "-c", "import versions; print(versions.UNRELEASED)", cwd=ROOT / "kernel/python/wheel"
    )
    assert run("go", "run", "-trimpath", "-buildvcs=false", "./cmd/lotka", "--version", cwd=ROOT).endswith(unreleased)
