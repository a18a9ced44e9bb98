package input

import (
	"bytes"
	"runtime"
	"sync"

	"github.com/truesite/truesite"
)

// A readAhead parses the blocks of a large text on all cores, in front of the
// general reader.
//
// Each worker guesses that its block starts with a record, and reads for as long
// as the lines are plain. When the general reader arrives exactly at the start of
// a block, it takes those agents and jumps over their lines. All other lines it
// reads itself. So every error and warning comes from the general reader alone.
type readAhead struct {
	scanner *scanner
	workers []worker
	block   *block // the next one that the scanner may reach
	index   int    // of the block after that
	blocks  int
	done    chan struct{}
	running sync.WaitGroup
}

// A worker reads every n-th block, and reuses its few buffers.
type worker struct{ full, empty chan *block }

type block struct {
	start int64 // the offset of its first line
	run
}

// blockSize keeps a block and its agents in a core's own cache.
const blockSize = 128 << 10

// readAhead starts the workers, if the sheet is a text that they can help with.
func (a *agentReader) readAhead() *readAhead {
	h := &readAhead{done: make(chan struct{})}
	h.scanner, _ = a.cursor.(*scanner)
	size := a.loader.blockSize
	q := a.quickParser()
	if q == nil || size <= 0 {
		return h
	}
	h.blocks = int((h.scanner.source.size() + size - 1) / size)
	h.index = 1 // the first block holds the header
	h.workers = make([]worker, max(min(runtime.GOMAXPROCS(0), 8, h.blocks-1), 0))
	for i := range h.workers {
		const buffers = 4
		w := worker{make(chan *block, buffers), make(chan *block, buffers)}
		for range buffers {
			w.empty <- new(block)
		}
		h.workers[(i+1)%len(h.workers)] = w
		h.running.Go(func() { h.work(w, q, i+1, size) })
	}
	return h
}

func (h *readAhead) work(w worker, q *quickParser, first int, size int64) {
	buf := make([]byte, size+4096, size+4096+wordSize) // with room for the end of the block's last line
	for i := first; i < h.blocks; i += len(h.workers) {
		select {
		case <-h.done:
			return
		case b := <-w.empty:
			from := int64(i)*size - 1
			text, _ := h.scanner.source.fill(buf, from) // the general reader reports a failure
			skip := bytes.IndexByte(text, '\n') + 1
			b.start = from + int64(skip)
			q.parse(&b.run, text[skip:bytes.LastIndexByte(text, '\n')+1], int(size)+1-skip)
			w.full <- b
		}
	}
}

// take returns the agents that start where the scanner stands, if there are any,
// and moves the scanner past them. They are valid until the next call.
func (h *readAhead) take(a *agentReader) []truesite.Agent {
	s, l := h.scanner, a.loader
	if s != nil && l.Progress != nil && (a.sums.rows%4096 == 0 || h.block != nil && h.block.start == s.offset) {
		l.Progress(s.offset, s.source.size())
	}
	for h.block == nil || h.block.start < s.offset || len(h.block.agents) == 0 {
		if h.block != nil {
			h.workers[(h.index-1)%len(h.workers)].empty <- h.block
			h.block = nil
		}
		if h.index >= h.blocks {
			return nil
		}
		h.block = <-h.workers[h.index%len(h.workers)].full
		h.index++
	}
	b := h.block
	if b.start != s.offset || s.line < a.start ||
		a.cols[roleName] >= 0 && a.sums.rows < namedRows ||
		b.weight > truesite.MaxWeight-a.sums.amount || len(b.agents) > l.Limits.Agents-a.sums.rows {
		return nil
	}
	s.skip(b.bytes, b.lines)
	a.sums = sums{a.sums.rows + len(b.agents), a.sums.position + b.position, a.sums.amount + b.weight}
	a.weightless += b.weightless
	a.doubt = nil
	return b.agents
}

func (h *readAhead) stop() {
	close(h.done)
	h.running.Wait()
}
