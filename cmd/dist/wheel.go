package main

import (
	"bytes"
	"cmp"
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
)

const withoutExtension = `Lotka was built without its JupyterLab extension: %v.
Everything works, but JupyterLab and Notebook 7 colour and indent its cells as another language's.
For Lotka's own colours, install a released wheel, or build it again with Node 20 or later.
`

// extensionParts gives the JupyterLab extension, or a note to go in its place.
func extensionParts(extension []file, failure error) []file {
	if failure != nil {
		return []file{{"no-extension.txt", fmt.Appendf(nil, withoutExtension, failure), 0o644}}
	}
	return extension
}

func findPip(python string) error {
	if exec.Command(python, "-c", "import pip, sys; sys.exit(sys.version_info < (3, 10))").Run() != nil {
		return missingToolError("Python 3.10 or later, with pip,")
	}
	return nil
}

// A wheelPacker hands finished parts to the build that pyproject.toml describes, so that a released
// wheel and one that pip builds from source are made in the same way.
type wheelPacker struct {
	python, version string
	extension       []file
}

func (w *wheelPacker) pack(platform string, program []file) (file, error) {
	parts, err := os.MkdirTemp("", "lotka-wheel")
	if err != nil {
		return file{}, err
	}
	defer os.RemoveAll(parts)
	if err := writeAll(parts, slices.Concat(program, w.extension)); err != nil {
		return file{}, err
	}
	out := filepath.Join(parts, "out")
	command := exec.Command(w.python, "-m", "pip", "wheel", "--quiet", "--disable-pip-version-check", "--no-deps", "--wheel-dir", out, ".")
	command.Env = append(os.Environ(), "LOTKA_PARTS="+parts, "LOTKA_PLATFORM="+platform, "LOTKA_VERSION="+cmp.Or(w.version, recordedVersion(program[0])))
	command.Stdout, command.Stderr = os.Stderr, os.Stderr
	if err := command.Run(); err != nil {
		return file{}, fmt.Errorf("pip wheel failed (%w)", err)
	}
	written, err := os.ReadDir(out)
	if err != nil || len(written) != 1 {
		return file{}, cmp.Or(err, fmt.Errorf("pip wrote %d files", len(written)))
	}
	return readAs(written[0].Name(), filepath.Join(out, written[0].Name()))
}

// recordedVersion is what a binary prints that was given no version, or empty if Go recorded none.
func recordedVersion(binary file) string {
	if info, err := buildinfo.Read(bytes.NewReader(binary.data)); err == nil && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return ""
}
