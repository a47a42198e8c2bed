package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"slices"
)

// companions match the project's own files that go into every archive.
var companions = []string{"README.md", "LICEN[CS]E*", "docs/*.*", "docs/*/*.*"}

// A release is a folder of files to hand out.
type release struct {
	folder, version, python string

	sums   []byte
	failed error // of the parts that the rest can do without
}

// write leaves out what needs a tool that is missing. A tool that is there and fails is an error,
// but only after all else is written.
func (r *release) write(platforms []string) error {
	if err := os.MkdirAll(r.folder, 0o777); err != nil {
		return err
	}
	editors := &editors{version: r.version}
	vsix, err := editors.forVSCode()
	if !r.lacks("the VS Code extension", err) {
		if err := r.add(vsix); err != nil {
			return err
		}
	}
	var wheels *wheelPacker
	if !r.lacks("the wheels", findPip(r.python)) {
		extension, err := editors.forJupyterLab()
		r.lacks("the wheels' JupyterLab extension", err)
		wheels = &wheelPacker{r.python, r.version, extensionParts(extension, err)}
	}
	for _, platform := range platforms {
		if err := r.addPlatform(platform, wheels); err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
	}
	return errors.Join(os.WriteFile(filepath.Join(r.folder, "SHA256SUMS"), r.sums, 0o666), r.failed)
}

func (r *release) addPlatform(platform string, wheels *wheelPacker) error {
	t, program, err := programFor(platform, r.version)
	if err != nil {
		return err
	}
	archive, err := archiveOf(t, program)
	if err != nil {
		return err
	}
	if err := r.add(archive); err != nil || wheels == nil {
		return err
	}
	wheel, err := wheels.pack(platform, program)
	if r.lacks("the wheel for "+platform, err) {
		return nil
	}
	return r.add(wheel)
}

// lacks reports whether a part could not be made, and says so.
func (r *release) lacks(part string, err error) bool {
	if err == nil {
		return false
	}
	log.Printf("left out %s: %v", part, err)
	if _, missing := errors.AsType[missingToolError](err); !missing {
		r.failed = errors.Join(r.failed, fmt.Errorf("could not build %s: %w", part, err))
	}
	return true
}

func (r *release) add(f file) error {
	if err := writeAll(r.folder, []file{f}); err != nil {
		return err
	}
	fmt.Println(filepath.Join(r.folder, f.name))
	r.sums = fmt.Appendf(r.sums, "%x  %s\n", sha256.Sum256(f.data), f.name)
	return nil
}

// writeParts does without the extension whatever the reason, since the kernel works as well.
func (r *release) writeParts(platform string) error {
	_, program, err := programFor(platform, r.version)
	if err != nil {
		return err
	}
	return writeAll(r.folder, slices.Concat(program, extensionParts((&editors{version: r.version}).forJupyterLab())))
}

// programFor gives the binary, and then its notices.
func programFor(platform, version string) (target, []file, error) {
	t, err := parseTarget(platform)
	if err != nil {
		return t, nil, err
	}
	linked, err := t.components()
	if err != nil {
		return t, nil, err
	}
	text, err := notices(linked)
	if err != nil {
		return t, nil, err
	}
	binary, err := t.build(version)
	return t, []file{binary, {"NOTICES.txt", text, 0o644}}, err
}

func archiveOf(t target, program []file) (file, error) {
	manual, err := readAll(companions)
	if err != nil {
		return file{}, err
	}
	folder, pack, ending := "lotka-"+t.os+"-"+t.arch, packTar, ".tar.gz"
	if t.os == "windows" {
		pack, ending = packZip, ".zip"
	}
	data, err := pack(folder, slices.Concat(program, manual))
	return file{folder + ending, data, 0o644}, err
}
