// Package parallel spreads a loop over the processors.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do for 0 to n−1, from several goroutines. Once ctx is done it
// starts no more calls, and returns the context's error.
func Each(ctx context.Context, n int, do func(i int)) error {
	var next atomic.Int64
	work := func() {
		for ctx.Err() == nil {
			i := int(next.Add(1) - 1)
			if i >= n {
				return
			}
			do(i)
		}
	}
	var others sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return ctx.Err()
}

// Ranges is like [Each] for many short steps: do gets a range of them at a time.
func Ranges(ctx context.Context, n int, do func(start, end int)) error {
	const size = 1 << 14 // enough to outweigh the handing out
	return Each(ctx, (n+size-1)/size, func(i int) { do(i*size, min((i+1)*size, n)) })
}
