package general

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// stepsPerWorker is about the least work, in distances read, that repays the
// start of a goroutine.
const stepsPerWorker = 1 << 17

// workersFor returns how many goroutines should share a job of so many steps.
func workersFor(steps int) int {
	if steps < 2*stepsPerWorker {
		return 1
	}
	return min(steps/stepsPerWorker, runtime.GOMAXPROCS(0))
}

// inParallel calls do for each task from 0 to tasks-1, and tells it which of the
// workers is calling. It stops early when ctx ends, or when a task fails. Then it
// returns the error of the earliest task, so that errors repeat.
func inParallel(ctx context.Context, workers, tasks int, do func(worker, task int) error) error {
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
	for worker := 1; worker < workers; worker++ {
		others.Go(func() { work(worker) })
	}
	work(0)
	others.Wait()
	return firstErr
}

// A memo keeps the result of a computation that has succeeded. It is safe for
// concurrent use. Callers that come together may each do the work, so that none
// has to wait on another's context.
type memo[T any] struct{ value atomic.Pointer[T] }

func (m *memo[T]) get(compute func() (T, error)) (T, error) {
	if v := m.value.Load(); v != nil {
		return *v, nil
	}
	v, err := compute()
	if err == nil {
		m.value.Store(&v)
	}
	return v, err
}
