package format

import (
	"cmp"
	"context"
	"errors"
	"io"
	"runtime"
	"sync"
)

// A Worker takes batches of rows from [Table.Scan], on a goroutine of its own.
// For each batch Parse is called and then Merge. The rows and their texts are
// valid until Merge returns.
type Worker interface {
	// Parse works on some rows, while other workers parse others. It keeps its
	// results in the worker, and stops at the first row that it refuses.
	Parse(rows []Record) error

	// Merge hands on the results of the last Parse, also if that failed. Merges
	// run one at a time and in the order of the file, so they need no lock.
	Merge() error
}

// A Progress is told how much of a table has been read, in any one unit.
type Progress func(done, total int64)

// maxWorkers is about where cutting and merging, which take turns, keep one core busy.
const maxWorkers = 16

// Scan passes the rows to workers on all cores. It returns
// the first error in the order of the file, and merges nothing after it.
// Calls of newWorker and of progress, which may be nil, never overlap a Merge.
func (t *Table) Scan(ctx context.Context, progress Progress, newWorker func() Worker) error {
	s := &scan{interrupted: ctx.Err, reader: t.Open(), progress: progress}
	s.merged.L = &s.merging

	// One more than the cores keeps them all busy while a worker waits for its turn.
	workers := make([]Worker, min(runtime.GOMAXPROCS(0)+1, maxWorkers))
	for i := range workers {
		workers[i] = newWorker()
	}
	var running sync.WaitGroup
	for _, w := range workers {
		running.Go(func() { s.work(w) })
	}
	running.Wait()
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// A scan numbers the batches as they are read, and merges them by their numbers.
type scan struct {
	reading sync.Mutex
	reader  Reader
	batches int  // how many have been read
	ended   bool // whether the reader has returned an error

	merging     sync.Mutex
	merged      sync.Cond
	turn        int // the batch to merge next
	err         error
	progress    Progress
	interrupted func() error
}

func (s *scan) work(w Worker) {
	var b Batch
	for {
		number, readErr := s.read(&b)
		if number < 0 {
			return
		}
		readErr = b.split(s.reader, readErr)
		parseErr := w.Parse(b.Records)
		if !s.merge(number, w, &b, cmp.Or(parseErr, readErr)) {
			return
		}
	}
}

// read fills the next batch and returns its number, or -1 if there is none.
func (s *scan) read(b *Batch) (number int, err error) {
	s.reading.Lock()
	defer s.reading.Unlock()
	if s.ended {
		return -1, nil
	}
	err = b.next(s.reader)
	s.ended = err != nil
	s.batches++
	return s.batches - 1, err
}

// merge waits for the turn of a batch that err follows, and reports whether to go on.
func (s *scan) merge(number int, w Worker, b *Batch, err error) bool {
	s.merging.Lock()
	defer s.merging.Unlock()
	for s.turn != number && s.err == nil {
		s.merged.Wait()
	}
	defer s.merged.Broadcast()
	if s.err = cmp.Or(s.err, s.interrupted()); s.err != nil {
		return false
	}
	s.err = cmp.Or(w.Merge(), err)
	if s.progress != nil && b.Total > 0 && len(b.Records) > 0 {
		s.progress(b.Done, b.Total)
	}
	s.turn++
	return s.err == nil
}
