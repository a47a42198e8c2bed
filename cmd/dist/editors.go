package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const editorsFolder = "kernel/editors"

// A missingToolError names what the builder's machine lacks.
type missingToolError string

func (tool missingToolError) Error() string { return string(tool) + " was not found" }

// editors builds the extensions, after installing their dependencies once.
type editors struct {
	version   string
	installed bool
}

func (e *editors) forJupyterLab() ([]file, error) {
	if err := e.build("jupyterlab"); err != nil {
		return nil, err
	}
	return readFolder(filepath.Join(editorsFolder, "build", "labextension"))
}

func (e *editors) forVSCode() (file, error) {
	if err := e.build("vscode"); err != nil {
		return file{}, err
	}
	return readAs("lotka.vsix", filepath.Join(editorsFolder, "build", "lotka.vsix"))
}

func (e *editors) build(editor string) error {
	if !e.installed {
		if err := findNode(); err != nil {
			return err
		}
		if err := e.npm("ci", "--omit=dev", "--no-audit", "--no-fund"); err != nil {
			return err
		}
		e.installed = true
	}
	return e.npm("run", "build:"+editor)
}

func findNode() error {
	const isRecent = `process.exit(process.versions.node.localeCompare("20.19", "en", {numeric: true}) < 0 ? 1 : 0)`
	if _, err := exec.LookPath("npm"); err != nil || exec.Command("node", "-e", isRecent).Run() != nil {
		return missingToolError("Node 20.19 or later, with npm,")
	}
	return nil
}

func (e *editors) npm(args ...string) error {
	command := exec.Command("npm", args...)
	command.Env = append(os.Environ(), "LOTKA_VERSION="+e.version)
	command.Dir, command.Stdout, command.Stderr = editorsFolder, os.Stderr, os.Stderr
	if err := command.Run(); err != nil {
		return fmt.Errorf("npm %s failed (%w)", strings.Join(args, " "), err)
	}
	return nil
}
