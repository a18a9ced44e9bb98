package format

import (
	"cmp"
	"fmt"
)

// The limits on input, in bytes unless the name says otherwise.
const (
	MaxCell     = 64 << 10
	MaxLine     = 1 << 20
	MaxColumns  = 16_384  // as in a spreadsheet
	MaxDocument = 1 << 30 // a file that is read whole, such as JSON or GPX
	MaxNesting  = 64
	MaxUnpacked = 512 << 20
	MaxStream   = 64 << 30

	inMemory = 64 << 20 // a longer stream goes to a temporary file
)

// The errors of a row that is past a limit.
var (
	ErrLongLine = fmt.Errorf("the line is past the limit of %d MiB; "+
		"check for a missing line end or closing quote", MaxLine>>20)
	ErrLongCell = fmt.Errorf("a cell is past the limit of %d KiB; "+
		"shorten it, or check for a missing closing quote", MaxCell>>10)
	ErrWideRow = fmt.Errorf("the row is past the limit of %d columns; "+
		"remove those that are not needed", MaxColumns)
)

// Limits lowers the limits, for a caller that must bound its work.
// The zero value keeps them.
type Limits struct {
	Unpacked uint64 // the bytes that an archive may unpack to
}

// Bytes returns how much an archive may unpack to.
func (l Limits) Bytes() uint64 { return cmp.Or(l.Unpacked, MaxUnpacked) }

// Cells bounds a table that is held in memory, blank cells included.
func (l Limits) Cells() int {
	const leastCell = len("<c><v>1</v></c>") + 1 // so a sheet without gaps always fits
	return int(l.Bytes()) / leastCell
}

// ErrCells returns the error of a table that is past Cells or MaxColumns.
func (l Limits) ErrCells() error {
	return fmt.Errorf("the table is past the limit of %d cells or %d columns; "+
		"remove what is not needed, or save it as CSV", l.Cells(), MaxColumns)
}
