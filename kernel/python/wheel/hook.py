"""Puts the command, the kernelspec and the JupyterLab extension into a wheel.

cmd/dist builds those parts. In a release it has done so already, and names their folder in LOTKA_PARTS.
"""

import contextlib
import json
import os
import platform
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.builders.wheel import WheelBuilderConfig

KERNELSPEC = "share/jupyter/kernels/lotka"
EXTENSION = "share/jupyter/labextensions/jupyterlab-lotka"

# The binary is static, so any C library will do. Go 1.26 needs macOS 12.
TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64.manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

NO_GO = """
Lotka is written in Go, and there is no go command on the PATH to build it with.
Install Go from https://go.dev/dl/ and try again, or install a wheel of Lotka (a .whl file), which needs no Go.
"""


class Hook(BuildHookInterface[WheelBuilderConfig]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="lotka-wheel")
        target = os.environ.get("LOTKA_PLATFORM") or this_platform()
        parts = Path(os.environ.get("LOTKA_PARTS") or self.build_parts(target))
        [program] = [name for name in ("lotka", "lotka.exe") if (parts / name).exists()]
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + platform_tag(target)
        build_data["shared_scripts"][str(parts / program)] = program
        build_data["extra_metadata"][str(parts / "NOTICES.txt")] = "NOTICES.txt"
        build_data["shared_data"] |= {str(source): to for source, to in self.jupyter_files(parts).items()}

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def build_parts(self, target: str) -> Path:
        go = shutil.which("go") or sys.exit(NO_GO)
        parts = Path(self.scratch.name, "parts")
        command = [go, "run", "./cmd/dist", "-parts", "-o", str(parts), "-version", self.metadata.version]
        environment = {**os.environ, "CGO_ENABLED": "0", "GOOS": "", "GOARCH": "", "GOWORK": "off"}
        if subprocess.call([*command, *([target] if target else [])], cwd=self.root, env=environment):
            sys.exit("Go could not build Lotka, for the reason above. A wheel of Lotka (a .whl file) needs no Go.")
        if (note := parts / "no-extension.txt").exists():
            announce(note.read_text(encoding="utf-8"))
        return parts

    def jupyter_files(self, parts: Path) -> dict[Path, str]:
        spec = Path(self.scratch.name, "kernel.json")
        content = kernelspec(windows=(parts / "lotka.exe").exists())
        spec.write_text(json.dumps(content, indent=2) + "\n", encoding="utf-8")
        beside = [spec, Path(__file__).with_name("launch.py"), *parts.glob("no-extension.txt")]
        beside += sorted(Path(self.root, "kernel", "logo").glob("logo-*"))
        files = {path: f"{KERNELSPEC}/{path.name}" for path in beside}
        return files | dict.fromkeys(parts.glob("labextension"), EXTENSION)


def kernelspec(*, windows: bool) -> dict[str, object]:
    # Jupyter takes either name for its own Python. VS Code looks on the PATH, where Unix may have only python3.
    return {
        "argv": ["python" if windows else "python3", "{resource_dir}/launch.py", "{connection_file}"],
        "display_name": "Lotka",
        "language": "lotka",
        "interrupt_mode": "message",
    }


def this_platform() -> str:
    """Give this Python's platform as Go names it, or nothing if Lotka is not released for it."""
    if sys.platform == "win32":
        return {"win-amd64": "windows/amd64", "win-arm64": "windows/arm64"}.get(sysconfig.get_platform(), "")
    processor = {"x86_64": "amd64", "aarch64": "arm64", "arm64": "arm64"}.get(platform.machine())
    target = f"{sys.platform}/{processor}"
    return target if target in TAGS and sys.maxsize > 2**32 else ""


def platform_tag(target: str) -> str:
    if not target:
        return sysconfig.get_platform().replace("-", "_").replace(".", "_")
    return TAGS[target]


def announce(note: str) -> None:
    """Write to the terminal as well, since pip hides the output of a build that succeeds."""
    print(note, file=sys.stderr)
    if not sys.stderr.isatty():
        with contextlib.suppress(OSError), open("CONOUT$" if sys.platform == "win32" else "/dev/tty", "w") as terminal:
            terminal.write(f"\n{note}")
