package preview

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"lotka/internal/disk"
	"lotka/notebook/internal/fixture"
)

func TestInstalledPackagesAreNotWatched(t *testing.T) {
	root := disk.Resolve(fixture.Folder(t, "a.md", "", "week1/b.md", "", "env/pyvenv.cfg", "", "env/lib/README.md", "", "node_modules/x/README.md", ""))
	w := newWatcher(func(err error) { t.Error(err) })
	defer w.close()
	w.addTree(root)
	if got := slices.Sorted(maps.Keys(w.folders)); !slices.Equal(got, []string{root, filepath.Join(root, "week1")}) {
		t.Error(got)
	}
}

func TestSavesAreStillSeenAfterTheSystemFails(t *testing.T) {
	root := disk.Resolve(fixture.Folder(t, "a.md", ""))
	var warnings []error
	w := newWatcher(func(err error) { warnings = append(warnings, err) })
	defer w.close()
	w.addTree(root)
	w.fail(errors.New("too many open files"))
	w.fail(errors.New("again"))
	fixture.Expect(t, fmt.Sprint(warnings), "too many open files", "not again")

	path := filepath.Join(root, "a.md")
	if err := os.WriteFile(path, []byte("saved"), 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for changed := range w.changes(ctx) {
		if changed[path] {
			return
		}
	}
	t.Error("the save went unseen")
}
