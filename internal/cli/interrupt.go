package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// cleanupTime is how long a command gets after Ctrl-C to remove its half-written
// files. Work that cannot be stopped, such as a read from a terminal, is then
// abandoned.
const cleanupTime = 500 * time.Millisecond

// concludesKey finds, in a command's context, the flag that [stoppable] sets.
type concludesKey struct{}

// execute runs the command under a context that ends at Ctrl-C. A second Ctrl-C
// ends the program at once.
func execute(root *cobra.Command) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	var concludes atomic.Bool
	done := make(chan error, 1)
	go func() { done <- root.ExecuteContext(context.WithValue(ctx, concludesKey{}, &concludes)) }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		stop()
	}

	select {
	case err := <-done:
		return err
	case <-time.After(cleanupTime):
	}
	if concludes.Load() {
		return <-done
	}
	return interrupted
}

// stoppable returns a context that ends at Ctrl-C, or after a timeout other than 0.
// It is for a command that has something to say when it is stopped, such as how
// far a search came: from now on, Ctrl-C waits for the command to end.
func stoppable(c *cobra.Command, limit timeout) (context.Context, func()) {
	if concludes, ok := c.Context().Value(concludesKey{}).(*atomic.Bool); ok {
		concludes.Store(true)
	}
	if limit == 0 {
		return context.WithCancel(c.Context())
	}
	return context.WithTimeout(c.Context(), time.Duration(limit))
}

// afterCleanup returns a context that ends [cleanupTime] after ctx does.
func afterCleanup(ctx context.Context) (context.Context, func()) {
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(cleanupTime, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// within returns the result of work, or the error of ctx as soon as that ends.
// The work is then left to run on, so it must own all that it touches.
func within[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type result struct {
		value T
		err   error
	}
	done := make(chan result, 1)
	go func() {
		value, err := work()
		done <- result{value: value, err: err}
	}()
	select {
	case r := <-done:
		return r.value, r.err
	case <-ctx.Done():
		var none T
		return none, ctx.Err()
	}
}

// An interruptible writer fails once its context has ended.
type interruptible struct {
	ctx context.Context
	io.Writer
}

func (w interruptible) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
