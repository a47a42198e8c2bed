package notebook

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// inspection lists what is wrong with the loaded page.
const inspection = `document.fonts.ready.then(() => {
	const faults = [], root = document.documentElement, all = query => [...document.querySelectorAll(query)];
	if (root.scrollWidth > root.clientWidth) faults.push("it is " + root.scrollWidth + " px wide");
	if (all("math").length && ![...document.fonts].some(f => f.status == "loaded")) faults.push("the maths font did not load");
	for (const image of all("img")) if (!image.naturalWidth) faults.push("broken image: " + image.alt);
	for (const a of all("a[href^='#']")) if (!document.getElementById(decodeURIComponent(a.hash.slice(1)))) faults.push("dead link: " + a.hash);
	for (const e of all("[id]")) if (document.getElementById(e.id) != e) faults.push("repeated id: " + e.id);
	return faults;
})`

type browser struct {
	ctx    context.Context
	mutex  sync.Mutex
	events []string
}

func startBrowser(t *testing.T) *browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findChromium(t)),
		chromedp.DisableGPU, chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium will not start as root with it
	}
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	b := &browser{ctx: ctx}
	if err := chromedp.Listen(ctx, b.hear); err != nil {
		t.Fatal(err)
	}
	return b
}

func findChromium(t *testing.T) string {
	t.Helper()
	return findProgram(t, "chromium", "chromium-browser", "google-chrome", "chrome")
}

func findProgram(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	missing(t, names[0])
	return ""
}

func (b *browser) hear(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if e.Type != network.ResourceTypeDocument && !strings.HasPrefix(e.Request.URL, "data:") {
			b.events = append(b.events, "request for "+e.Request.URL)
		}
	case *log.EventEntryAdded:
		b.events = append(b.events, "console: "+e.Entry.Text)
	case *runtime.EventExceptionThrown:
		b.events = append(b.events, "exception: "+e.ExceptionDetails.Text)
	}
}

func (b *browser) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

func evaluate[T any](t *testing.T, b *browser, script string) T {
	t.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// faults opens a page on a small phone and on a desk.
func (b *browser) faults(t *testing.T, path string) []string {
	t.Helper()
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	b.do(t, chromedp.Navigate(address.String()))
	var faults []string
	for _, width := range []int64{320, 1280} {
		b.do(t, chromedp.EmulateViewport(width, 800))
		for _, fault := range evaluate[[]string](t, b, inspection) {
			faults = append(faults, fmt.Sprintf("at %d px, %s", width, fault))
		}
	}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	faults, b.events = append(faults, b.events...), nil
	return faults
}

func TestPagesInChromium(t *testing.T) {
	b := startBrowser(t)
	t.Run("the inspection finds faults", func(t *testing.T) {
		root := folder(t, "bad.html", `<p style="width:900px"><img src="none.png"><a href="#none">a</a><script>oops</script>`)
		expect(t, strings.Join(b.faults(t, filepath.Join(root, "bad.html")), "\n"), "px wide", "request for", "console:", "exception:", "dead link", "broken image")
	})
	for _, source := range []string{"testdata", "../papers"} {
		t.Run(filepath.Base(source), func(t *testing.T) {
			if _, err := os.Stat(source); err != nil {
				t.Skip(err)
			} else if os.Getenv("CI") == "" && source != "testdata" {
				t.Skip("it runs all the papers, so only CI runs it")
			}
			for _, path := range publishedPages(t, source) {
				for _, fault := range b.faults(t, path) {
					t.Errorf("%s: %s", filepath.Base(path), fault)
				}
			}
		})
	}
	t.Run("code folds away", func(t *testing.T) {
		b.faults(t, publishedPages(t, folder(t, "a.md", "´´´lotka\nprint(1)\n´´´"))[0])
		const visible = `[...document.querySelectorAll("pre")].filter(e => e.checkVisibility()).length`
		before := evaluate[int](t, b, visible)
		b.do(t, chromedp.Click(chromedp.CSS(".show-code")))
		if after := evaluate[int](t, b, visible); before != 2 || after != 1 {
			t.Errorf("%d blocks before the click and %d after; want code and output, then output", before, after)
		}
	})
	t.Run("a served page follows edits", func(t *testing.T) { followsEdits(t, b) })
}

func publishedPages(t *testing.T, source string) []string {
	t.Helper()
	site := t.TempDir()
	results, err := publish(t, site, source)
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, r := range results {
		paths = append(paths, r.Page)
		if size := len(contents(t, r.Page)); size > 3e6 {
			t.Errorf("%s has %d bytes; a page should be under 3 MB", r.Page, size)
		}
	}
	if len(paths) > 1 {
		paths = append(paths, filepath.Join(site, "index.html"))
	}
	return paths
}
