package preview

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"lotka/notebook/internal/fixture"
	"lotka/notebook/internal/site"
)

func TestANewerSaveCancelsTheRun(t *testing.T) {
	root := fixture.Folder(t, "a.md", fixture.Endless)
	var reported []string
	p, err := newPreview(root, site.Options{}, func(r *site.Result) { reported = append(reported, r.Page.Tally.String()) }, func(err error) { t.Error(err) })
	if err != nil {
		t.Fatal(err)
	}
	defer p.watcher.close()
	p.refresh(t.Context(), nil)
	time.Sleep(20 * time.Millisecond) // usually enough to reach the loop; the outcome is the same if not
	if err := os.WriteFile(filepath.Join(root, "a.md"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	p.refresh(t.Context(), changes{anything: true})
	p.running.Wait() // for ever, if the first run goes on
	fixture.Expect(t, fmt.Sprint(reported), "[no claims]")
}
