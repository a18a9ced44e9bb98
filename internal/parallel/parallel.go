// Package parallel spreads a loop over the processors.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Cores returns how many goroutines can run at a time.
func Cores() int { return runtime.GOMAXPROCS(0) }

// Run calls do for each task from 0 to tasks−1, from up to so many workers. It
// tells do which of them is calling, so that each can keep its own buffers.
//
// It starts no more tasks once ctx is done or one has failed. Then it returns the
// error of the earliest task, so that errors repeat.
func Run(ctx context.Context, workers, tasks int, do func(worker, task int) error) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		failed   = tasks
		firstErr error
	)
	work := func(worker int) {
		for task := int(next.Add(1) - 1); task < tasks; task = int(next.Add(1) - 1) {
			err := ctx.Err()
			if err == nil {
				err = do(worker, task)
			}
			if err != nil {
				next.Store(int64(tasks))
				mu.Lock()
				if task < failed {
					failed, firstErr = task, err
				}
				mu.Unlock()
			}
		}
	}
	var others sync.WaitGroup
	for worker := 1; worker < min(workers, tasks); worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	return firstErr
}

// Do is like [Run] for tasks that can neither fail nor be stopped.
func Do(workers, tasks int, do func(worker, task int)) {
	_ = Run(context.Background(), workers, tasks, func(worker, task int) error {
		do(worker, task)
		return nil
	})
}

// Each calls do for 0 to n−1, on all cores. Once ctx is done it starts no more
// calls, and returns the context's error.
func Each(ctx context.Context, n int, do func(i int)) error {
	err := Run(ctx, Cores(), n, func(_, i int) error {
		do(i)
		return nil
	})
	return cmp.Or(err, ctx.Err())
}

// Ranges is like [Each] for many short steps: do gets a range of them at a time.
func Ranges(ctx context.Context, n int, do func(start, end int)) error {
	const size = 1 << 14 // enough to outweigh the handing out
	return Each(ctx, (n+size-1)/size, func(i int) { do(i*size, min((i+1)*size, n)) })
}
