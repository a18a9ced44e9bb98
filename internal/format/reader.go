package format

import (
	"errors"
	"io"
)

// A Reader makes one pass over a table. It leaves out the blank lines of a text
// or a sheet, but not an element of a list that has nothing in it.
type Reader interface {
	// Next fills b with the next rows, or returns io.EOF after the last.
	// Rows that come with another error stand before that error in the file.
	Next(b *Batch) error
}

// A Splitter is a Reader that leaves most of its work to Split, which follows each
// Next and may run on many batches at once. Next may do no more than find the
// text of some whole rows. An error leaves the rows before it in the batch.
type Splitter interface {
	Reader
	Split(b *Batch) error
}

// A Batch is a run of rows. Its slices are reused from one run to the next.
type Batch struct {
	Records []Record
	Cells   []Cell // the memory of the records

	Text []byte // what a Splitter has yet to split
	Line int    // on which Text starts

	// Done and Total say how much of the table has been read with this batch,
	// in any one unit. Both are 0 if that is not known.
	Done, Total int64
}

// add appends a row. It copies the cells, but not their texts.
func (b *Batch) add(r Record) {
	start := len(b.Cells)
	b.Cells = append(b.Cells, r.Cells...)
	end := len(b.Cells)
	b.Records = append(b.Records, Record{Line: r.Line, Cells: b.Cells[start:end:end]})
}

// next empties b, and has the reader fill it.
func (b *Batch) next(r Reader) error {
	b.Records, b.Cells, b.Text = b.Records[:0], b.Cells[:0], b.Text[:0]
	return r.Next(b)
}

// split completes b after next returned err, and returns the earlier error.
func (b *Batch) split(r Reader, err error) error {
	if splitter, ok := r.(Splitter); ok {
		if earlier := splitter.Split(b); earlier != nil {
			return earlier
		}
	}
	return err
}

// batchCells makes a batch long enough to be worth handing to another core,
// and short enough to stay in its cache.
const batchCells = 8192

// Stream makes [Table.Open] from a function that starts a pass. The function
// that it returns gives one row at a time, and io.EOF after the last. It may
// reuse the slice of cells, but must not overwrite their texts.
func Stream(start func() (next func() (Record, error))) func() Reader {
	return func() Reader { return streamReader(start()) }
}

type streamReader func() (Record, error)

func (next streamReader) Next(b *Batch) error {
	for cells := 0; cells < batchCells; {
		r, err := next()
		if err != nil {
			return err
		}
		b.add(r)
		cells += 1 + len(r.Cells)
	}
	return nil
}

// Stored makes [Table.Open] from rows that are held in memory.
func Stored(records []Record) func() Reader {
	return func() Reader { return &storedReader{records: records} }
}

type storedReader struct {
	records []Record
	done    int
}

func (s *storedReader) Next(b *Batch) error {
	if s.done == len(s.records) {
		return io.EOF
	}
	for ; s.done < len(s.records) && len(b.Cells)+len(b.Records) < batchCells; s.done++ {
		b.add(s.records[s.done])
	}
	b.Done, b.Total = int64(s.done), int64(len(s.records))
	return nil
}

// A Cursor reads the rows of a table one by one, on the caller's goroutine.
type Cursor struct {
	reader  Reader
	batch   Batch
	next    int   // the index of the next record in the batch
	pending error // what follows the batch
	err     error
}

// Cursor starts a pass over the rows.
func (t *Table) Cursor() *Cursor { return &Cursor{reader: t.Open()} }

// Next moves to the next row, and reports whether there is one.
func (c *Cursor) Next() bool {
	for c.next == len(c.batch.Records) {
		if c.pending != nil {
			c.err = c.pending
			return false
		}
		err := c.batch.next(c.reader)
		c.next, c.pending = 0, c.batch.split(c.reader, err)
	}
	c.next++
	return true
}

// Record returns the current row, which is valid until the next call of Next.
func (c *Cursor) Record() Record { return c.batch.Records[c.next-1] }

// Err returns the error that ended the pass early, if any.
func (c *Cursor) Err() error {
	if errors.Is(c.err, io.EOF) {
		return nil
	}
	return c.err
}
