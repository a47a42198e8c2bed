package kernel

import (
	"embed"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
)

// logos have the names under which Jupyter looks for them, beside kernel.json.
//
//go:embed logo/logo-*
var logos embed.FS

// A kernelSpec is the content of kernel.json. It leaves out kernel_protocol_version, with which
// a kernel would offer to choose its own ports.
type kernelSpec struct {
	Argv          []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode"`
}

// Install registers the running program as the Jupyter kernel "lotka", under prefix/share/jupyter
// or, if prefix is empty, for the user. It returns the folder that it wrote to.
func Install(prefix string) (dir string, err error) {
	program, err := os.Executable()
	if err == nil {
		dir, err = kernelDir(prefix)
	}
	if err == nil {
		err = writeSpec(dir, program)
	}
	if err != nil {
		return "", fmt.Errorf("cannot install the kernel: %w", err)
	}
	return dir, nil
}

func kernelDir(prefix string) (dir string, err error) {
	data := filepath.Join(prefix, "share", "jupyter")
	if prefix == "" {
		if data, err = userDataDir(runtime.GOOS); err != nil {
			return "", err
		}
	}
	return filepath.Abs(filepath.Join(data, "kernels", language))
}

// userDataDir agrees with jupyter --data-dir.
func userDataDir(system string) (string, error) {
	if dir := os.Getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	base, underHome := os.Getenv("XDG_DATA_HOME"), ".local/share/jupyter"
	switch system {
	case "darwin":
		base, underHome = "", "Library/Jupyter"
	case "windows":
		base, underHome = os.Getenv("APPDATA"), ".jupyter/data"
	}
	if base != "" {
		return filepath.Join(base, "jupyter"), nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, underHome), err
}

func writeSpec(dir, program string) (err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	if err := writeLogos(dir); err != nil {
		return err
	}
	if builtByGoRun(program) {
		if program, err = keepCopy(program, dir); err != nil {
			return err
		}
	}
	spec, err := json.MarshalIndent(kernelSpec{
		Argv:          []string{program, "kernel", "{connection_file}"},
		DisplayName:   "Lotka",
		Language:      language,
		InterruptMode: "message", // the one way that is the same on every system
	}, "", "  ")
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "kernel.json"), append(spec, '\n'), 0o644)
}

func writeLogos(dir string) error {
	files, err := logos.ReadDir("logo")
	if err != nil {
		return err
	}
	for _, file := range files {
		data, err := logos.ReadFile("logo/" + file.Name())
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, file.Name()), data, 0o644); err != nil {
			return err
		}
	}
	return nil
}

// builtByGoRun recognises the go command's work folder and its build cache, neither of which lasts.
func builtByGoRun(program string) bool {
	return regexp.MustCompile(`/(go-build\d+/b\d+/exe|[0-9a-f]{64}-d)/[^/]+$`).MatchString(filepath.ToSlash(program))
}

// keepCopy renames the copy into place, because a program that is running cannot be overwritten.
func keepCopy(program, dir string) (string, error) {
	data, err := os.ReadFile(program)
	if err != nil {
		return "", err
	}
	kept := filepath.Join(dir, filepath.Base(program))
	if err := os.WriteFile(kept+".new", data, 0o755); err != nil {
		return "", err
	}
	return kept, os.Rename(kept+".new", kept)
}
