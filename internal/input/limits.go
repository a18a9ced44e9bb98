package input

import (
	"fmt"

	"github.com/truesite/truesite"
)

// The limits on input, in bytes unless the name says otherwise.
const (
	maxCell      = 64 << 10
	maxLine      = 1 << 20
	maxColumns   = 16_384
	maxDocument  = 1 << 30 // JSON and GPX, which are read whole
	maxNesting   = 64
	maxUnpacked  = 512 << 20
	maxStream    = 64 << 30
	maxNeedCells = 200 // distinct texts in a needs column

	inMemory = 64 << 20 // a longer stream goes to a temporary file
)

// How many rows are looked at for each purpose.
const (
	headerRows = 100     // to find the header and the separator
	surveyRows = 5_000   // to settle the styles, unless a later row needs more
	namedRows  = 100_000 // to find a name that reports twice
)

var (
	errLongLine = fmt.Errorf("the line is past the limit of %d MiB; check for a missing line end or closing quote", maxLine>>20)
	errLongCell = fmt.Errorf("a cell is past the limit of %d KiB; shorten it, or check for a missing closing quote", maxCell>>10)
	errWideRow  = fmt.Errorf("the row is past the limit of %d columns; remove those that are not needed", maxColumns)
)

// Limits lowers the limits, for a caller that must bound its work. Zero keeps one.
type Limits struct {
	Agents, Sites int
	Unpacked      uint64 // the bytes of a workbook
}

func (l Limits) orDefaults() Limits {
	if l.Agents == 0 {
		l.Agents = truesite.MaxAgents
	}
	if l.Sites == 0 {
		l.Sites = truesite.MaxSites
	}
	if l.Unpacked == 0 {
		l.Unpacked = maxUnpacked
	}
	return l
}

// cells bounds a table that is held in memory, blank cells included.
func (l Limits) cells() int { return int(l.Unpacked / 16) }

func (l Limits) errCells() error {
	return fmt.Errorf("the table is past the limit of %d cells or %d columns; remove what is not needed, or save it as CSV",
		l.cells(), maxColumns)
}
