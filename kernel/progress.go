package kernel

import (
	"crypto/rand"
	"fmt"
	"strings"
	"sync"
	"time"

	"lotka/ecology/script"
	"lotka/internal/jupyter"
)

const (
	barDelay    = 500 * time.Millisecond
	barInterval = 100 * time.Millisecond
	barWidth    = 30
)

// A progressBar is one display that the commands of a cell share. When a command ends it is erased
// if that loses no other output, and otherwise blanked.
type progressBar struct {
	publish func(event)
	erase   func() (erased bool)

	mu      sync.Mutex
	id      string    // empty until the bar is first drawn
	shown   string    // the text that clients have
	due     time.Time // of the next drawing, at the earliest
	latest  script.Progress
	pending *time.Timer
}

func newProgressBar(publish func(event), erase func() bool) *progressBar {
	return &progressBar{publish: publish, erase: erase, due: time.Now().Add(barDelay)}
}

func (b *progressBar) report(p script.Progress) {
	if p.Done >= 1 {
		b.clear()
		return
	}
	b.mu.Lock()
	defer b.mu.Unlock()
	b.latest = p
	if b.pending == nil {
		b.pending = time.AfterFunc(time.Until(b.due), b.draw)
	}
}

func (b *progressBar) draw() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.pending == nil || time.Now().Before(b.due) { // cleared while this timer was firing
		return
	}
	b.pending, b.due = nil, time.Now().Add(barInterval)
	b.show(barText(b.latest))
}

// clear takes the bar away and starts the next command's delay.
func (b *progressBar) clear() {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.pending != nil {
		b.pending.Stop()
	}
	b.pending, b.due = nil, time.Now().Add(barDelay)
	if b.shown != "" && b.erase() {
		b.id, b.shown = "", ""
	}
	b.show("")
}

func (b *progressBar) show(text string) {
	if text == b.shown {
		return
	}
	b.shown = text
	content := jupyter.NewBundle()
	content.Data[script.PlainText] = text
	if b.id != "" {
		b.publish(displayUpdate{content, transient{b.id}})
		return
	}
	b.id = rand.Text()
	b.publish(displayData{content, transient{b.id}})
}

func barText(p script.Progress) string {
	percent := 0
	if p.Done > 0 { // false for NaN
		percent = int(100 * p.Done)
	}
	filled := percent * barWidth / 100
	return fmt.Sprintf("%s %s%s %d%%", p.Command, strings.Repeat("█", filled), strings.Repeat("░", barWidth-filled), percent)
}
