package preview

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"lotka/notebook/internal/site"
)

// A Server shows a live preview of a document, or of a folder of them. It writes no file.
type Server struct {
	Port    int // 0 means any that is free
	Options site.Options
	Ready   func(address string) // is called once it listens
	Report  func(*site.Result)   // hears of each run that was not outdated, never concurrently
	Warn    func(error)          // hears of trouble that the server has worked round
}

// Serve listens on loopback until ctx ends. Each document runs again when a file that it read changes.
func (s Server) Serve(ctx context.Context, path string) error {
	p, err := newPreview(path, s.Options, s.Report, s.Warn)
	if err != nil {
		return err
	}
	defer p.watcher.close()
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(s.Port)))
	if err != nil {
		return fmt.Errorf("cannot serve on port %d: %w", s.Port, err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s.Ready("http://" + listener.Addr().String() + "/")
	p.refresh(ctx, nil)
	server := &http.Server{Handler: p, ReadHeaderTimeout: time.Minute}
	p.running.Go(func() {
		p.follow(ctx)
		server.Close()
	})
	err = server.Serve(listener)
	if ctx.Err() != nil {
		err = nil
	}
	cancel()
	p.running.Wait()
	return err
}

// isLoopback keeps out a web site whose name has been made to resolve to this machine.
// Any port will do, since a tunnel may change it.
func isLoopback(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return slices.Contains([]string{"localhost", "127.0.0.1", "::1", "[::1]"}, strings.ToLower(host))
}

// ServeHTTP gives rendered pages, and never looks for a file. A page polls its own address with HEAD.
func (p *preview) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	shown, running := p.lookUp(strings.TrimPrefix(r.URL.Path, "/"))
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	switch {
	case !isLoopback(r.Host):
		http.Error(w, "This preview answers only to localhost and 127.0.0.1.", http.StatusForbidden)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		header.Set("Allow", "GET, HEAD")
		http.Error(w, "This preview can only be read.", http.StatusMethodNotAllowed)
	case shown == nil:
		http.NotFound(w, r)
	default:
		header.Set("Content-Type", "text/html; charset=utf-8")
		header.Set("Lotka-Revision", shown.Revision)
		header.Set("Lotka-Running", strconv.FormatBool(running))
		if r.Method == http.MethodGet {
			_ = shown.Write(w) // the reader has gone
		}
	}
}
