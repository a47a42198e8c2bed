package preview

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"lotka/internal/disk"
	"lotka/notebook/internal/document"
)

const (
	settling = 60 * time.Millisecond  // how long the several steps of one save are gathered
	polling  = 500 * time.Millisecond // how often folders are listed, if the system will not watch them
)

// A watcher watches folders, not files, since many editors save by putting a new file in place of the old.
// If the system fails it, as macOS does past a few thousand files, it says so and lists them instead.
type watcher struct {
	warn   func(error)
	events <-chan fsnotify.Event
	errors <-chan error

	mutex   sync.Mutex
	system  *fsnotify.Watcher  // nil once it has failed
	folders map[string]listing // which are empty until then
}

func newWatcher(warn func(error)) *watcher {
	w := &watcher{warn: warn, folders: map[string]listing{}}
	system, err := fsnotify.NewWatcher()
	if err != nil {
		w.startPolling(err)
		return w
	}
	w.system, w.events, w.errors = system, system.Events, system.Errors
	return w
}

func (w *watcher) close() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.release()
}

func (w *watcher) release() {
	if w.system != nil {
		_ = w.system.Close() // nothing more is wanted of it
		w.system = nil
	}
}

// startPolling lets go of the system's watcher, which may hold all the files that the process can open.
func (w *watcher) startPolling(cause error) {
	w.release()
	for folder := range w.folders {
		w.folders[folder] = list(folder)
	}
	w.warn(fmt.Errorf("the system cannot watch for changes (%w), so files are checked twice a second", cause))
}

// add reports whether the folder is there to be watched.
func (w *watcher) add(folder string) bool {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.system != nil {
		switch err := w.system.Add(folder); {
		case err == nil:
			w.folders[folder] = nil
			return true
		case !isFolder(folder) || errors.Is(err, fs.ErrPermission):
			return false
		default:
			w.startPolling(err)
		}
	}
	if _, known := w.folders[folder]; !known {
		w.folders[folder] = list(folder)
	}
	return isFolder(folder)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// addFile gives the names under which changes to the file will come: its own and, for a link,
// its target's. If its folder is missing, the nearest one above is watched for its coming.
func (w *watcher) addFile(path string) []string {
	names := []string{filepath.Join(disk.Resolve(filepath.Dir(path)), filepath.Base(path)), disk.Resolve(path)}
	for _, name := range names {
		for folder := filepath.Dir(name); !w.add(folder) && folder != filepath.Dir(folder); {
			folder = filepath.Dir(folder)
		}
	}
	return names
}

// addTree passes over folders that cannot be read, which [document.Find] reports.
func (w *watcher) addTree(root string) {
	root = disk.Resolve(root)
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return nil
		}
		if path != root && document.IsPassedOver(path) || !w.add(path) {
			return fs.SkipDir
		}
		return nil
	})
}

// changes is a set of paths.
type changes map[string]bool

// anything stands for changes of which the system lost track.
const anything = "*"

// touch reports whether one of the files, or a folder above one, has changed.
func (c changes) touch(files map[string]bool) bool {
	for path := range files {
		for ; path != filepath.Dir(path); path = filepath.Dir(path) {
			if c[path] {
				return true
			}
		}
	}
	return c[anything]
}

func (w *watcher) changes(ctx context.Context) iter.Seq[changes] {
	return func(yield func(changes) bool) {
		var settled <-chan time.Time
		polls := time.Tick(polling)
		for changed := (changes{}); ; {
			select {
			case <-ctx.Done():
				return
			case err, open := <-w.errors:
				if changed[anything] = true; !open {
					w.errors = nil
				} else if !errors.Is(err, fsnotify.ErrEventOverflow) {
					w.fail(err)
				}
			case event, open := <-w.events:
				if !open {
					w.events = nil
				} else if event.Op != fsnotify.Chmod {
					changed[event.Name] = true
				}
			case <-polls:
				w.poll(changed)
			case <-settled:
				if !yield(changed) {
					return
				}
				changed, settled = changes{}, nil
			}
			if settled == nil && len(changed) > 0 {
				settled = time.After(settling)
			}
		}
	}
}

func (w *watcher) fail(cause error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.system != nil {
		w.startPolling(cause)
	}
}

func (w *watcher) poll(changed changes) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.system != nil {
		return
	}
	for folder, before := range w.folders {
		w.folders[folder] = list(folder)
		before.compare(w.folders[folder], changed)
	}
}
