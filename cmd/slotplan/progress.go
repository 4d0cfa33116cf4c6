package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"
)

// progressBar shows how far a long task is, on a terminal's standard error. It is safe for concurrent use.
type progressBar struct {
	w     io.Writer
	label string
	total int

	mu    sync.Mutex
	done  int
	drawn time.Time
}

// progress starts a bar of total steps. Off a terminal, or for one step, it shows nothing.
func (c *console) progress(label string, total int) *progressBar {
	bar := &progressBar{w: io.Discard, label: label, total: total}
	if c.live && total > 1 {
		bar.w = c.err
	}
	return bar
}

// step counts one step as done.
func (b *progressBar) step() {
	const width, redraw = 30, 50 * time.Millisecond
	b.mu.Lock()
	defer b.mu.Unlock()
	b.done++
	if time.Since(b.drawn) < redraw {
		return
	}
	b.drawn = time.Now()
	filled := min(width*b.done/max(b.total, 1), width)
	_, _ = fmt.Fprintf(b.w, "\r%s %s%s %d/%d\x1b[K", b.label, strings.Repeat("█", filled), strings.Repeat("░", width-filled), b.done, b.total)
}

// clear wipes the bar, for a line of output or for good. A later step draws it again.
func (b *progressBar) clear() {
	b.mu.Lock()
	defer b.mu.Unlock()
	_, _ = io.WriteString(b.w, "\r\x1b[K")
}
