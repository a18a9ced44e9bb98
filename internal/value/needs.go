package value

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// MaxNeedCells limits the different texts in a needs column. It has room for
// every set of 16 facilities.
const MaxNeedCells = 1 << 16

// ErrTooManyNeeds says that a column has more than [MaxNeedCells] different texts.
var ErrTooManyNeeds = fmt.Errorf("the needs column is past the limit of %d different entries",
	MaxNeedCells)

// A Name is a text that people wrote.
type Name struct {
	Text string
	Line int // where it first stands
	Rows int // how often
}

// A RowError is about the row on a line. Its text is a whole sentence, without the place.
type RowError struct {
	Line int
	Err  error
}

func (e *RowError) Error() string { return e.Err.Error() }

func (e *RowError) Unwrap() error { return e.Err }

func rowErrorf(line int, format string, args ...any) error {
	return &RowError{Line: line, Err: fmt.Errorf(format, args...)}
}

// A NeedsColumn gathers the different texts of a column of needs. The zero
// value is ready for use.
type NeedsColumn struct {
	// Partial is as in [Column].
	Partial bool

	cells map[string]*Name
}

// Observe takes note of the cell on a line. Its only error is [ErrTooManyNeeds].
func (c *NeedsColumn) Observe(text string, line int) error {
	if text == "" {
		return nil
	}
	return c.add(Name{Text: text, Line: line, Rows: 1})
}

// Merge adds what another NeedsColumn has observed.
func (c *NeedsColumn) Merge(other *NeedsColumn) error {
	c.Partial = c.Partial || other.Partial
	for _, cell := range other.cells {
		if err := c.add(*cell); err != nil {
			return err
		}
	}
	return nil
}

func (c *NeedsColumn) add(cell Name) error {
	if known := c.cells[cell.Text]; known != nil {
		known.Line, known.Rows = min(known.Line, cell.Line), known.Rows+cell.Rows
		return nil
	}
	if len(c.cells) == MaxNeedCells {
		return ErrTooManyNeeds
	}
	if c.cells == nil {
		c.cells = map[string]*Name{}
	}
	text := strings.Clone(cell.Text)
	c.cells[text] = &Name{Text: text, Line: cell.Line, Rows: cell.Rows}
	return nil
}

// Texts returns the different cells, in the order of their first lines.
func (c *NeedsColumn) Texts() []Name {
	var cells []Name
	for cell := range maps.Values(c.cells) {
		cells = append(cells, *cell)
	}
	slices.SortFunc(cells, func(a, b Name) int {
		return cmp.Or(a.Line-b.Line, cmp.Compare(a.Text, b.Text))
	})
	return cells
}

// A NeedsReader reads cells that name facilities.
type NeedsReader struct {
	Facilities []string
	Named      []int    // how many of the observed rows name each facility, or say all
	Inferred   bool     // whether the facilities come from the cells
	Warnings   []string // about how they were found

	catalogue catalogue
	observed  map[string]Needs
	open      bool // whether a text that was not observed could change the facilities

	// A survey with many facilities has sets of them that its first rows lack.
	// Each is worked out once, and kept here.
	mu    sync.RWMutex
	later map[string]Needs
}

// Settle returns the reader for the facilities with the given names. If those
// are nil, it finds them in the cells: count of them, or any number for 0. It
// then refuses, with a [*RowError], what may be a misspelling or no answer.
func (c *NeedsColumn) Settle(count int, names []string) (*NeedsReader, error) {
	r := &NeedsReader{Facilities: names, Inferred: names == nil}
	r.observed, r.later = map[string]Needs{}, map[string]Needs{}
	cells := c.Texts()
	if r.Inferred {
		var err error
		r.Facilities, r.Warnings, err = infer(cells, count)
		switch {
		case err != nil && c.Partial:
			return nil, ErrUnsettled
		case err != nil:
			return nil, err
		}
		r.open = c.Partial
	}
	r.catalogue = newCatalogue(r.Facilities)
	r.Named = make([]int, len(r.Facilities))
	for _, cell := range cells {
		needs, err := r.catalogue.read(cell.Text)
		if err != nil {
			continue // Read refuses it, on its own line
		}
		r.observed[cell.Text] = needs
		for _, facility := range needs.Facilities {
			r.Named[facility] += cell.Rows
		}
	}
	return r, nil
}

// Describe says how the cells are read.
func (r *NeedsReader) Describe() string { return "names of facilities" }

// Read returns the needs in a cell. What a blank cell means is left to the caller.
func (r *NeedsReader) Read(text string) (Needs, error) {
	if needs, ok := r.observed[text]; ok {
		return needs, nil
	}
	if text == "" {
		return Needs{}, errors.New("is blank; name a facility")
	}
	r.mu.RLock()
	needs, ok := r.later[text]
	r.mu.RUnlock()
	if ok {
		return needs, nil
	}
	needs, err := r.catalogue.read(text)
	if r.open && (err != nil || r.couldChangeNames(text)) {
		return Needs{}, ErrUnsettled
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if err == nil && len(r.later) < MaxNeedCells {
		r.later[strings.Clone(text)] = needs
	}
	return needs, err
}

// couldChangeNames reports whether a cell that reads well would have given other
// facilities, or another spelling of one, had it been observed.
func (r *NeedsReader) couldChangeNames(text string) bool {
	if meansAll(text) {
		return len(r.Facilities) == 1
	}
	parts, _ := splitAtJoiners(text)
	return slices.ContainsFunc(parts, func(part string) bool {
		name, _ := cutStrength(part)
		i, known := r.catalogue.index[NameKey(name)]
		return !known || compareSpellings(name, r.Facilities[i]) < 0
	})
}
