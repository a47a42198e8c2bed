// Package preview serves a site's pages on this machine, and builds each again when a file that it read changes.
//
// It is the last stage. Pages are kept in memory, so no file is written or served. An open page asks
// for its own revision, and reloads once there is a newer one.
package preview

import (
	"cmp"
	"context"
	"crypto/rand"
	"slices"
	"sync"

	"lotka/notebook/internal/document"
	"lotka/notebook/internal/page"
	"lotka/notebook/internal/site"
)

// A preview holds the latest page of each document, and keeps it up to date.
type preview struct {
	path    string
	options site.Options
	report  func(*site.Result)
	watcher *watcher
	running sync.WaitGroup

	mutex    sync.Mutex
	inputs   []document.Input
	site     *site.Site
	drafts   map[string]*draft // by the name of the page
	revision string            // of the index
	stale    bool              // the list of documents could not be renewed, and that has been reported
}

// A draft is one run of a document. Until it ends, it shows the page of the run before.
type draft struct {
	page    *page.Page
	needs   map[string]bool // the files that it has asked for
	cancel  context.CancelFunc
	running bool
}

func newPreview(path string, options site.Options, report func(*site.Result), warn func(error)) (*preview, error) {
	p := &preview{path: path, report: report}
	err := p.list()
	if err == nil {
		p.options, err = options.Prepare(p.inputs)
		p.options.Format, p.options.Progress, p.options.SkipWrites = site.HTML, nil, true
	}
	if err == nil {
		p.watcher = newWatcher(warn)
	}
	return p, err
}

// list finds the documents, and changes nothing if it fails.
func (p *preview) list() error {
	inputs, err := document.Find(p.path)
	if err != nil {
		return err
	}
	s, err := site.New(inputs, site.HTML)
	if err == nil {
		p.inputs, p.site = inputs, s
	}
	return err
}

func (p *preview) follow(ctx context.Context) {
	for changed := range p.watcher.changes(ctx) {
		p.refresh(ctx, changed)
	}
}

// refresh starts the documents that the changes outdate, or all if some have come or gone.
func (p *preview) refresh(ctx context.Context, changed changes) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	before, outdated := p.inputs, p.drafts
	if p.inputs[0].Folder != "" {
		p.relist()
	}
	p.drafts = map[string]*draft{}
	for _, in := range p.inputs {
		name := site.PageName(in, site.HTML)
		if old := outdated[name]; old != nil && slices.Equal(before, p.inputs) && !changed.touch(old.needs) {
			p.drafts[name] = old
			delete(outdated, name)
		} else {
			p.drafts[name] = p.start(ctx, in, old)
		}
	}
	for _, old := range outdated {
		old.cancel()
	}
}

func (p *preview) relist() {
	p.watcher.addTree(p.path)
	err := p.list()
	if err != nil && !p.stale {
		p.report(site.Unreadable(document.Unreadable(p.path, err), p.options))
	}
	p.stale = err != nil
}

func (p *preview) start(ctx context.Context, in document.Input, old *draft) *draft {
	d := &draft{page: page.New(in.Name, p.options.Version), needs: map[string]bool{}, running: true}
	if d.page.Revision = rand.Text(); old != nil {
		d.page = old.page
	}
	ctx, d.cancel = context.WithCancel(ctx)
	options, s := p.options, p.site
	// A file is watched before it is read, so that no change can fall between the two.
	options.Watch = func(path string) {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		for _, name := range p.watcher.addFile(path) {
			d.needs[name] = true
		}
	}
	p.running.Go(func() {
		options.Watch(in.Path)
		p.finish(ctx, d, site.Run(in, ctx, options, s))
	})
	return d
}

func (p *preview) finish(ctx context.Context, d *draft, r *site.Result) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if ctx.Err() != nil {
		return
	}
	p.revision = rand.Text()
	d.page, d.running, r.Page.Revision = r.Page, false, p.revision
	p.report(r)
}

// lookUp gives nil if no page has the name.
func (p *preview) lookUp(name string) (shown *page.Page, running bool) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if name == "" || name == site.IndexName {
		if p.site.Indexed {
			return p.index()
		}
		name = site.PageName(p.inputs[0], site.HTML)
	}
	if d := p.drafts[name]; d != nil {
		return d.page, d.running
	}
	return nil, false
}

func (p *preview) index() (shown *page.Page, running bool) {
	index := *page.New("Documents", p.options.Version)
	var entries []page.Entry
	for _, in := range p.inputs {
		d := p.drafts[site.PageName(in, site.HTML)]
		if running = running || d.running; site.IsIndex(in) {
			index = *d.page
		} else {
			entries = append(entries, site.Entry(in, d.page))
		}
	}
	index.List(entries)
	index.Revision = cmp.Or(p.revision, "first")
	return &index, running
}
