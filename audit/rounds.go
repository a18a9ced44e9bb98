package audit

import (
	"context"
	"fmt"
	"iter"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
)

// This file has what the audits of both models share: going through the groups by
// size, and through those of one size on all cores.

// A round is the search of all groups of one size. F is a lie that was found.
type round[F any] struct {
	found       *F
	done, total int64 // kinds of group
	runs        int64

	exact  bool   // whether the search covers every real report
	method string // what it covers, in words
}

// A summary is what all rounds come to.
type summary[F any] struct {
	verdict  Verdict
	found    *F
	searched string
	runs     int64
}

// bySize searches a round for each size of group, until a lie is found.
func bySize[F any](
	ctx context.Context, largest int, search func(size int) (round[F], error),
) (summary[F], error) {
	s := summary[F]{verdict: Truthful}
	for size := 1; size <= largest; size++ {
		r, err := search(size)
		s.runs += r.runs
		switch {
		case r.found != nil:
			s.verdict, s.found = Manipulable, r.found
			s.searched = "The lie was replayed through the mechanism."
			return s, nil
		case ctx.Err() != nil:
			s.searched = stoppedAt(r.done, r.total, size)
			if size > 1 && s.verdict == Truthful {
				s.searched += " Every report of smaller groups was covered."
			}
			s.verdict = Undecided
			return s, nil
		case err != nil:
			return s, err
		case s.verdict != Truthful: // the first gap stays the one that is told
		case r.exact:
			s.searched = r.method
		case size == 1:
			s.verdict, s.searched = Undecided, r.method
		default:
			s.verdict = Undecided
			s.searched = "Every report of single agents was covered. For groups: " + r.method
		}
	}
	return s, nil
}

func stoppedAt(done, total int64, size int) string {
	groups := "single agents"
	if size > 1 {
		groups = fmt.Sprintf("groups of %d", size)
	}
	if done == 0 {
		return fmt.Sprintf("The search was stopped before it had covered any %s.", groups)
	}
	return fmt.Sprintf("The search was stopped after %d of at most %d kinds of %s.",
		done, total, groups)
}

// A task searches one kind of group, and counts the runs of the mechanism. It
// gives up once halt is true.
type task[F any] func(halt func() bool) (found *F, runs int64, err error)

// run does the tasks on all cores. Of several lies it keeps that of the first
// task, and counts the runs only up to that task, so that the answer does not
// depend on timing.
func (r *round[F]) run(
	ctx context.Context, tasks iter.Seq[task[F]], progress func(done, total int64),
) (err error) {
	type numbered struct {
		number int64
		task   task[F]
	}
	var (
		queue   = make(chan numbered, 64) // enough to keep the workers busy
		workers sync.WaitGroup
		mu      sync.Mutex
		first   atomic.Int64        // the first task that ended the search
		counted int64               // the first task whose runs are not in r.runs
		waiting = map[int64]int64{} // the runs of the tasks that finished before it
	)
	first.Store(math.MaxInt64)
	do := func(t numbered) {
		halt := func() bool { return ctx.Err() != nil || first.Load() < t.number }
		if halt() {
			return
		}
		found, runs, failure := t.task(halt)
		mu.Lock()
		defer mu.Unlock()
		if (found != nil || failure != nil) && t.number < first.Load() {
			first.Store(t.number)
			r.found, err = found, failure
		} else if !halt() {
			r.done++
			if progress != nil {
				progress(r.done, r.total)
			}
		}
		waiting[t.number] = runs
		for ; counted <= first.Load(); counted++ {
			runs, finished := waiting[counted]
			if !finished {
				break
			}
			r.runs += runs
			delete(waiting, counted)
		}
	}
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for t := range queue {
				do(t)
			}
		})
	}
	var number int64
	for t := range tasks {
		if ctx.Err() != nil || first.Load() < number {
			break
		}
		queue <- numbered{number: number, task: t}
		number++
	}
	close(queue)
	workers.Wait()
	return err
}

// selections yields each way to pick size agents from the classes, as the class of
// each pick, with equal classes next to each other. It also counts the ways, up to
// half the largest number, which is far beyond any search.
func selections[C any](classes []C, members func(C) int, size int) (iter.Seq[[]C], int64) {
	ways := make([]int64, size+1)
	ways[0] = 1
	for _, c := range classes {
		for n := size; n > 0; n-- {
			for taken := 1; taken <= min(n, members(c)); taken++ {
				ways[n] = min(ways[n]+ways[n-taken], math.MaxInt64/2)
			}
		}
	}
	return func(yield func([]C) bool) {
		var grow func(picks []C, from, used int) bool
		grow = func(picks []C, from, used int) bool {
			if len(picks) == size {
				return yield(slices.Clone(picks))
			}
			for i := from; i < len(classes); i, used = i+1, 0 {
				if used < members(classes[i]) && !grow(append(picks, classes[i]), i, used+1) {
					return false
				}
			}
			return true
		}
		grow(nil, 0, 0)
	}, ways[size]
}

// product yields each way to pick one item from every list, in one reused slice.
func product[T any](lists [][]T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		picks := make([]T, len(lists))
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == len(lists) {
				return yield(picks)
			}
			for _, picks[i] = range lists[i] {
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

// sortUnlessStopped sorts, but gives up soon after ctx has ended: all items then
// count as equal, which takes one pass.
func sortUnlessStopped[T any](ctx context.Context, items []T, compare func(a, b T) int) {
	const checkEvery = 1 << 12 // comparisons, or some microseconds
	calls, stopped := 0, false
	slices.SortFunc(items, func(a, b T) int {
		calls++
		stopped = stopped || calls%checkEvery == 0 && ctx.Err() != nil
		if stopped {
			return 0
		}
		return compare(a, b)
	})
}
