package document

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lotka/internal/disk"
)

// Limits on a document's file, in bytes. A notebook also holds its outputs and images.
const (
	maxDocument = 8 << 20
	maxNotebook = 256 << 20
)

// An Input is a document's file.
type Input struct {
	Path string // as the user would write it

	Folder string // the one that it was found under; empty if it was named itself
	Name   string // its path within that folder, with forward slashes
}

// Find lists the documents that are named, and those under the folders that are named, each
// once. Within a folder they come in lexical order, and hidden names and installed packages are passed over.
func Find(paths ...string) ([]Input, error) {
	var inputs []Input
	seen := map[string]bool{}
	for _, path := range paths {
		found, err := find(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		for _, input := range found {
			absolute, err := filepath.Abs(input.Path)
			if err != nil {
				return nil, err
			}
			if !seen[absolute] {
				seen[absolute] = true
				inputs = append(inputs, input)
			}
		}
	}
	return inputs, nil
}

func find(path string) ([]Input, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, disk.Reason(err)
	case info.IsDir():
		return findUnder(path)
	case !IsDocument(path):
		return nil, errors.New("a document's name must end in .md, .qmd or .ipynb")
	}
	return []Input{{Path: path, Name: filepath.Base(path)}}, nil
}

func findUnder(folder string) ([]Input, error) {
	var inputs []Input
	err := fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		hidden := name != "." && strings.HasPrefix(entry.Name(), ".")
		switch {
		case name != "." && entry.IsDir() && IsPassedOver(filepath.Join(folder, name)):
			return fs.SkipDir
		case err != nil && name == ".":
			return disk.Reason(err)
		// A folder that cannot be read is listed, and then fails as a document would.
		case err != nil, !hidden && !entry.IsDir() && IsDocument(name):
			inputs = append(inputs, Input{filepath.Join(folder, name), folder, name})
		}
		return nil
	})
	if err == nil && len(inputs) == 0 {
		err = errors.New("this folder holds no .md, .qmd or .ipynb file")
	}
	return inputs, err
}

// IsPassedOver reports whether a folder is hidden, or holds the packages of Python, conda, renv or Node,
// among whose thousands of files are many that end in .md.
func IsPassedOver(folder string) bool {
	name := filepath.Base(folder)
	return strings.HasPrefix(name, ".") || name == "node_modules" || name == "renv" ||
		slices.ContainsFunc([]string{"pyvenv.cfg", "conda-meta"}, func(mark string) bool {
			_, err := os.Lstat(filepath.Join(folder, mark))
			return err == nil
		})
}

// IsDocument goes by the name's extension.
func IsDocument(name string) bool {
	extension := strings.ToLower(filepath.Ext(name))
	return extension == ".md" || extension == ".qmd" || IsNotebook(name)
}

// IsNotebook goes by the name's extension.
func IsNotebook(name string) bool { return strings.EqualFold(filepath.Ext(name), ".ipynb") }

// Parse reads the file. If it cannot, the document has a fault.
func (in Input) Parse() *Document {
	data, err := in.read()
	if err != nil {
		return Unreadable(in.Path, err)
	}
	return Parse(in.Path, data)
}

// read keeps to the folder, so that a link among submitted files cannot publish a private one.
func (in Input) read() (data []byte, err error) {
	limit := maxDocument
	if IsNotebook(in.Path) {
		limit = maxNotebook
	}
	switch {
	case in.Folder == "" && !IsDocument(disk.Resolve(in.Path)): // as when a shell's *.md names a stranger's link
		err = errors.New("it is a link to a file that is not a document")
	case in.Folder == "":
		data, err = disk.ReadUpTo(limit, os.Open, in.Path)
	default:
		data, err = disk.ReadWithin(in.Folder, filepath.FromSlash(in.Name), limit)
	}
	if errors.Is(err, disk.ErrTooLarge) {
		err = fmt.Errorf("it passes the limit on a document's size, %d MiB", limit>>20)
	}
	return data, err
}
