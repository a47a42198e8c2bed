package notebook

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"path/filepath"

	"lotka/internal/disk"
	"lotka/internal/slice"
	"lotka/notebook/internal/document"
	"lotka/notebook/internal/preview"
	"lotka/notebook/internal/site"
)

// An Input is a document's file.
type Input struct {
	Path string // as the user would write it

	folder, name string // see document.Input
}

// Find lists the documents that are named, and those under the folders that are named, each
// once. Within a folder they come in lexical order, and hidden names are passed over.
func Find(paths ...string) (inputs []Input, err error) {
	found, err := document.Find(paths...)
	for _, in := range found {
		inputs = append(inputs, Input{in.Path, in.Folder, in.Name})
	}
	return inputs, err
}

func (in Input) located() document.Input {
	return document.Input{Path: in.Path, Folder: in.folder, Name: in.name}
}

// Check runs documents without drawing their figures, several at once. It calls report with each
// result, in the order of the inputs and never concurrently. It writes no file.
// Its error is that of ctx, or a fault in the options.
func Check(ctx context.Context, inputs []Input, options Options, report func(*Result)) error {
	return site.Check(ctx, slice.Map(inputs, Input.located), options.forSite(), reporting(report))
}

// Publish runs documents, and writes each one's page or notebook under the folder, failed or not.
// Several pages also get index.html, which is the page of index.md if there is one.
// It writes nothing if two files would have one name, or if one would replace an input.
func Publish(ctx context.Context, inputs []Input, folder string, options Options, report func(*Result)) error {
	return site.Publish(ctx, slice.Map(inputs, Input.located), folder, options.forSite(), reporting(report))
}

// A Server shows a live preview of a document, or of a folder of them. It writes no file.
type Server struct {
	Port    int // 0 means any that is free
	Options Options
	Ready   func(address string) // is called once it listens
	Report  func(*Result)        // hears of each run that was not outdated, never concurrently
	Warn    func(error)          // hears of trouble that the server has worked round; it may be nil
}

// Serve listens on loopback until ctx ends. Each document runs again when a file that it read changes.
func (s Server) Serve(ctx context.Context, path string) error {
	if s.Warn == nil {
		s.Warn = func(error) {}
	}
	return preview.Server{Port: s.Port, Options: s.Options.forSite(), Ready: s.Ready, Report: reporting(s.Report), Warn: s.Warn}.Serve(ctx, path)
}

func reporting(report func(*Result)) func(*site.Result) {
	return func(r *site.Result) { report(resultOf(r)) }
}

// Extract copies files into a folder. One that is there already and differs is left as it is.
// It calls report with each file's path, and whether it now holds the same as the original.
func Extract(files fs.FS, folder string, report func(path string, same bool)) error {
	return fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(files, name)
		if err != nil {
			return err
		}
		path := filepath.Join(folder, name)
		if _, err := os.Lstat(path); err == nil {
			existing, err := disk.ReadWithin(filepath.Dir(path), filepath.Base(path), len(data))
			report(path, err == nil && bytes.Equal(existing, data))
			return nil
		}
		if err := disk.WriteFile(path, disk.Content(data)); err != nil {
			return err
		}
		report(path, true)
		return nil
	})
}
