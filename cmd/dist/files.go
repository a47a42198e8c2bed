package main

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// A file is a part of a release. Its name has forward slashes.
type file struct {
	name string
	data []byte
	mode fs.FileMode
}

// readAs reads a file that is to go under another name.
func readAs(name, source string) (file, error) {
	data, err := os.ReadFile(source)
	return file{name, data, 0o644}, err
}

func readAll(patterns []string) (files []file, err error) {
	for _, pattern := range patterns {
		paths, err := filepath.Glob(pattern)
		if err != nil {
			return nil, err
		}
		for _, source := range paths {
			f, err := readAs(filepath.ToSlash(source), source)
			if err != nil {
				return nil, err
			}
			files = append(files, f)
		}
	}
	return files, nil
}

// readFolder names the files from the folder's own name down.
func readFolder(folder string) (files []file, err error) {
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		f, err := readAs(path.Join(filepath.Base(folder), name), filepath.Join(folder, name))
		files = append(files, f)
		return err
	})
	return files, err
}

func writeAll(folder string, files []file) error {
	for _, f := range files {
		to := filepath.Join(folder, f.name)
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(to, f.data, f.mode); err != nil {
			return err
		}
	}
	return nil
}
