package cli

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"
)

// exportTime is how long the exports of a search may go on once it is stopped.
// A small question is then still written for another solver, and the command
// still ends within a second.
const exportTime = 400 * time.Millisecond

// A search is one run of a research command, whose every phase ends at Ctrl-C or --timeout.
type search struct {
	command *cobra.Command
	ctx     context.Context // for the search itself
	exports context.Context // ends a little later
	cut     bool            // whether something that was asked for is missing
}

// newSearch starts the clock. The function that it returns releases it.
func newSearch(c *cobra.Command, limit timeout) (*search, func()) {
	ctx, stop := stoppable(c, limit)
	exports, stopExports := context.WithCancel(context.WithoutCancel(ctx))
	context.AfterFunc(ctx, func() { time.AfterFunc(exportTime, stopExports) })
	return &search{command: c, ctx: ctx, exports: exports}, stop
}

// export writes a file whole or not at all, if it has a path.
func (s *search) export(path string, fill func(context.Context, io.Writer) error) error {
	if path == "" {
		return nil
	}
	m := newMeter(s.command, "Writing")
	err := writeWithin(s.exports, s.command, path, func(w io.Writer) error {
		return fill(s.exports, w)
	})
	m.stop()
	if errors.Is(err, context.Canceled) {
		s.omit(path)
		return nil
	}
	return err
}

// omit warns that something was not written, if it has a name.
func (s *search) omit(name string) {
	if name != "" {
		s.cut = true
		warn(s.command, []string{name + " was not written, since the search was stopped"})
	}
}

// conclude writes the result. The command is undecided unless it did all that was asked.
func (s *search) conclude(out *output, r result, complete bool) error {
	if err := out.writeStopped(s.command, r); err != nil {
		return err
	}
	if !complete || s.cut {
		return undecided
	}
	return nil
}
