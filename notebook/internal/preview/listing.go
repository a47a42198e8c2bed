package preview

import (
	"os"
	"path/filepath"
)

// A listing is what a folder held at one time, by path.
type listing map[string]stamp

// A stamp changes when a file does. A folder's is empty: its content has a listing of its own.
type stamp struct{ size, modified int64 }

// list takes what cannot be read to be absent.
func list(folder string) listing {
	found := listing{}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if path := filepath.Join(folder, entry.Name()); entry.IsDir() {
			found[path] = stamp{}
		} else if info, err := entry.Info(); err == nil {
			found[path] = stamp{info.Size(), info.ModTime().UnixNano()}
		}
	}
	return found
}

// compare notes the paths that have come, gone or changed.
func (l listing) compare(later listing, changed changes) {
	for _, pair := range [][2]listing{{l, later}, {later, l}} {
		for path, one := range pair[0] {
			if other, found := pair[1][path]; !found || other != one {
				changed[path] = true
			}
		}
	}
}
