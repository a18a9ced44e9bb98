package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// A meter keeps one line of progress on a terminal. Elsewhere it shows nothing.
type meter struct {
	mu     sync.Mutex
	status func() string
	done   chan struct{}
	ended  sync.WaitGroup
}

// newMeter starts a meter, which stays hidden while the work is short.
func newMeter(c *cobra.Command, label string) *meter {
	m := &meter{status: func() string { return "" }, done: make(chan struct{})}
	if f, ok := c.ErrOrStderr().(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		m.ended.Go(func() { m.show(f, label, 250*time.Millisecond) })
	}
	return m
}

func (m *meter) show(w io.Writer, label string, every time.Duration) {
	ticker, start, shown := time.NewTicker(every), time.Now(), 0
	defer ticker.Stop()
	for {
		select {
		case <-m.done:
			if shown > 0 {
				fmt.Fprintf(w, "\r%*s\r", shown, "")
			}
			return
		case <-ticker.C:
			m.mu.Lock()
			line := fmt.Sprintf("%s, %v  %s", label, time.Since(start).Round(time.Second), m.status())
			m.mu.Unlock()
			fmt.Fprintf(w, "\r%-*s", shown, line)
			shown = max(shown, len(line))
		}
	}
}

// say sets the status. It is worded only if it is shown.
func (m *meter) say(status func() string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.status = status
}

// count sets the status to a bar.
func (m *meter) count(done, total int64) { m.say(func() string { return bar(done, total) }) }

func bar(done, total int64) string {
	share := min(float64(done)/float64(max(total, 1)), 1)
	return fmt.Sprintf("[%-20s] %3.0f%%", strings.Repeat("#", int(20*share)), 100*share)
}

// stop clears the line.
func (m *meter) stop() {
	close(m.done)
	m.ended.Wait()
}
