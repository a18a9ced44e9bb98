package parallel

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestRangesCoverEachIndexOnce(t *testing.T) {
	for _, n := range []int{0, 1, 1 << 14, 100_000} {
		calls := make([]int, n)
		err := Ranges(t.Context(), n, func(start, end int) {
			for i := start; i < end; i++ {
				calls[i]++
			}
		})
		if err != nil || slices.ContainsFunc(calls, func(c int) bool { return c != 1 }) {
			t.Errorf("of %d steps, some did not run once; the error is %v", n, err)
		}
	}
}

func TestEachStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	const n = 1 << 20
	err := Each(ctx, n, func(i int) {
		cancel()
		if i == n-1 {
			t.Error("ran to the end")
		}
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRunReturnsTheErrorOfTheEarliestTask(t *testing.T) {
	early, late := errors.New("early"), errors.New("late")
	lateHasFailed := make(chan struct{})
	err := Run(t.Context(), 2, 2, func(_, task int) error {
		if task == 1 {
			close(lateHasFailed)
			return late
		}
		<-lateHasFailed
		return early
	})
	if !errors.Is(err, early) {
		t.Errorf("got %v", err)
	}
}
