package parse

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/value"
)

// A needs is a set of facilities, with their strengths.
type needs struct {
	set       general.Set
	strengths []general.Strength // nil, or one for each facility
}

// A NeedsReader reads the needs of each row, or the facilities that each site
// suits. It never changes.
type NeedsReader struct {
	sheet      *sheet.Sheet
	Facilities []string
	Inferred   bool        // whether the facilities come from what people wrote
	all        general.Set // of so many facilities as a set can hold

	names   *value.NeedsReader
	ticks   []tickReader
	covered general.Set // the facilities that have a column
}

type tickReader struct {
	sheet.TickColumn
	facility int // or none, for an option such as "Other"
	*value.StrengthReader
}

// NewNeedsReader settles the columns of a sheet for the given facilities. If those
// are nil, it takes count of them, or any number for 0, from the sheet.
func NewNeedsReader(
	s *sheet.Sheet, count int, facilities []string, j *journal.Journal,
) (*NeedsReader, error) {
	if labels := s.Needs.Labels(); facilities == nil && s.Needs.IsQuestion {
		var err error
		if facilities, err = value.CheckFacilities(labels); err != nil {
			return nil, s.ColumnErrorf("%v", err)
		}
		if count != 0 && count != len(labels) {
			return nil, s.ColumnErrorf("the needs have the options %s, "+
				"which does not fit %d facilities; "+
				"change --facilities, or pass over the needs with --column needs=",
				format.QuoteAll(labels), count)
		}
	}
	names, err := s.Evidence.Needs.Settle(count, facilities)
	if bad, ok := errors.AsType[*value.RowError](err); ok {
		return nil, s.Source.Errorf(bad.Line, "%w", bad.Err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	for _, text := range names.Warnings {
		j.Warnf("%s: %s", s.Name, text)
	}
	r := &NeedsReader{sheet: s, names: names, Facilities: names.Facilities}
	// F1 and F2 are the list itself where a count is given, and in an instance file.
	isDefault := slices.Equal(r.Facilities, value.DefaultNames(cmp.Or(count, 2)))
	r.Inferred = names.Inferred && (!isDefault || count == 0 && !s.Source.Sparse)
	r.all = ^general.Set(0) >> max(general.MaxFacilities-len(r.Facilities), 0)
	return r, r.settleTicks()
}

// IsOpen reports whether the facilities were not given, so that any row could add one.
func (r *NeedsReader) IsOpen() bool { return r.names.Inferred }

func (r *NeedsReader) settleTicks() error {
	s := r.sheet
	if s.Needs.Ticks != nil && len(r.Facilities) > general.MaxFacilities {
		return s.ColumnErrorf("%v", errManyFacilities)
	}
	for i, t := range s.Needs.Ticks {
		f := sheet.IndexOfName(r.Facilities, t.Label)
		if f != sheet.None && r.covered.Has(f) {
			return s.ColumnErrorf("two columns have the ticks for %s; pick one with %s %s=NUMBER",
				format.Quote(t.Label), s.Flag(), t.Label)
		}
		if f != sheet.None {
			r.covered |= general.SetOf(f)
		}
		r.ticks = append(r.ticks, tickReader{t, f, s.Evidence.Ticks[i].Strengths()})
	}
	if s.Needs.Ticks == nil || s.Needs.Lists != nil || s.Needs.IsQuestion || r.covered == r.all {
		return nil
	}
	missing := r.Facilities[slices.Collect((r.all &^ r.covered).All())[0]]
	return s.ColumnErrorf("%s has a column of ticks, but %s has none; add one, or name it with "+
		"%s %s=HEADER, or pass over the ticks with %[3]s %[5]v=", format.Quote(r.ticks[0].Label),
		format.Quote(missing), s.Flag(), missing, s.Needs.Role)
}

var errManyFacilities = fmt.Errorf("needs may differ among at most %d facilities; "+
	"write all, or place fewer at a time", general.MaxFacilities)

// A needsBatch holds the needs of a batch of rows. Its slices are reused.
type needsBatch struct {
	sets      []general.Set        // the empty set stands for all
	strengths [][]general.Strength // empty, or one for each row
	notes     journal.Tally

	// recent holds cells that were read before, each at the slot of its text. Needs
	// repeat on nearly every row, and this is several times faster than a map.
	recent [256]struct {
		text string
		needs
	}
}

// slot spreads the cells of a column over the entries of needsBatch.recent. The
// factors are odd and unrelated, so that cells which differ in one part stay apart.
func slot(text string) uint8 {
	n := len(text)
	return uint8(n)*29 + text[0]*7 + text[n/2]*67 + text[n-1]
}

// read fills b with the needs of the rows, up to the first that it refuses.
func (r *NeedsReader) read(rows []format.Record, b *needsBatch) error {
	b.sets, b.strengths = b.sets[:0], b.strengths[:0]
	only := sheet.None // the usual case: one column, and no ticks
	if lists := r.sheet.Needs.Lists; len(lists) == 1 && r.ticks == nil {
		only = lists[0]
	}
	for i := range rows {
		var n needs
		var err error
		text := rows[i].Cell(only).Text
		if text != "" && b.recent[slot(text)].text == text {
			n = b.recent[slot(text)].needs
		} else if n, err = r.readRow(&rows[i], b); err != nil {
			return err
		}
		if n.strengths != nil && r.ticks == nil && !r.sheet.Source.Sparse {
			b.notes.Add(rows[i].Line, "a number after a need was read as its strength, "+
				"which multiplies the row's votes and cost")
		}
		if n.strengths != nil || len(b.strengths) > 0 {
			b.strengths = append(b.strengths, make([][]general.Strength, i-len(b.strengths))...)
			b.strengths = append(b.strengths, n.strengths)
		}
		if n.set == r.all {
			n.set = 0
		}
		b.sets = append(b.sets, n.set)
	}
	return nil
}

// readRow puts together all the columns of a row.
func (r *NeedsReader) readRow(row *format.Record, b *needsBatch) (needs, error) {
	s := r.sheet
	var listed needs
	for _, column := range s.Needs.Lists {
		n, err := r.readNames(row.Cell(column).Text, b)
		if err != nil {
			return n, s.BadValue(row, s.Needs.Role.String(), row.Cell(column).Text, err)
		}
		listed = listed.with(n, len(r.Facilities))
	}
	ticked, isBlank, err := r.readTicks(row, b)
	switch {
	case err != nil:
		return needs{}, err
	case ticked.set != 0 && listed.set != 0 && ticked.set != listed.set&r.covered:
		return needs{}, s.Source.Errorf(row.Line,
			"%s and the columns of the facilities, such as %s, "+
				"do not agree; correct the row, or pass over such a column with %s %s=",
			format.Quote(s.Header[s.Needs.Lists[0]]), format.Quote(s.Header[r.ticks[0].Column]),
			s.Flag(), s.Header[r.ticks[0].Column])
	case ticked.set != 0 || listed.set != 0:
		return listed.with(ticked, len(r.Facilities)), nil
	case !isBlank || r.ticks != nil && s.Needs.Lists == nil && !s.Needs.IsQuestion:
		return needs{}, s.Source.Errorf(row.Line, "no facility is ticked under %s; "+
			"tick one, or delete the row", format.QuoteAll(s.Needs.Labels()))
	case !s.Source.Sparse && s.Needs.Role == sheet.Needs:
		b.notes.Add(row.Line, "blank needs were read as needing every facility")
	}
	return needs{set: r.all}, nil
}

// with returns the union of two needs among k facilities. The strengths of other
// come first.
func (n needs) with(other needs, k int) needs {
	if n.set == 0 {
		return other
	}
	n.set |= other.set
	if other.strengths == nil {
		return n
	}
	own := n.strengths
	n.strengths = slices.Clone(other.strengths)
	for f := range k {
		if n.strengths[f] == 0 && own != nil {
			n.strengths[f] = own[f]
		}
	}
	return n.filled()
}

// filled gives the ordinary strength to each need that has none.
func (n needs) filled() needs {
	for f := range n.strengths {
		if n.strengths[f] == 0 && n.set.Has(f) {
			n.strengths[f] = general.Ordinary
		}
	}
	return n
}

// readNames reads a cell of names. A blank one gives the empty set.
func (r *NeedsReader) readNames(text string, b *needsBatch) (needs, error) {
	if text == "" {
		return needs{}, nil
	}
	entry := &b.recent[slot(text)]
	if entry.text == text {
		return entry.needs, nil
	}
	if r.sheet.Needs.Role == sheet.For && strings.EqualFold(text, "any") {
		return needs{set: r.all}, nil
	}
	read, err := r.names.Read(text)
	switch {
	case err == nil || !r.sheet.IsOfSites():
	case value.IsNonAnswer(text):
		err = errors.New("names no facility; leave it blank for any, " +
			"or close the site with capacity 0")
	default:
		err = fmt.Errorf("%w, or pass over the column with --site-column for=", err)
	}
	if err != nil {
		return needs{}, err
	}
	n := needs{set: r.all}
	switch k := len(r.Facilities); {
	case k > general.MaxFacilities && (len(read.Facilities) < k || read.Strengths != nil):
		return n, fmt.Errorf("leaves out some of the %d facilities, but %w", k, errManyFacilities)
	case k <= general.MaxFacilities:
		n.set = general.SetOf(read.Facilities...)
	}
	for i, strength := range read.Strengths {
		if err := n.setStrength(read.Facilities[i], strength, len(r.Facilities)); err != nil {
			return n, err
		}
	}
	// The first cell keeps its slot, so two that share one do not take turns at copying.
	if entry.text == "" {
		entry.text, entry.needs = strings.Clone(text), n.filled()
	}
	return n.filled(), nil
}

// setStrength records the strength of one of k facilities, if it is not the ordinary one.
func (n *needs) setStrength(facility int, amount truesite.Weight, k int) error {
	switch strength := general.Strength(amount); {
	case strength > general.MaxStrength:
		return fmt.Errorf("is past the limit of %v for a strength; scale all of them down",
			general.MaxStrength)
	case strength != general.Ordinary:
		if n.strengths == nil {
			n.strengths = make([]general.Strength, k)
		}
		n.strengths[facility] = strength
	}
	return nil
}

// readTicks reads the columns of the facilities, and reports whether all are blank.
func (r *NeedsReader) readTicks(row *format.Record, b *needsBatch) (n needs, isBlank bool, _ error) {
	isBlank = true
	for _, t := range r.ticks {
		cell := sheet.ValueAt(row, t.Column, sheet.None)
		isBlank = isBlank && cell.Text == ""
		strength, note, err := t.Read(cell)
		switch {
		case errors.Is(err, value.ErrUnsettled):
		case t.facility == sheet.None && (err != nil || strength > 0):
			err = fmt.Errorf("is an answer under an option that is none of the facilities %s; "+
				"correct the row, or name them with --facilities", format.QuoteAll(r.Facilities))
		case err == nil && strength > 0:
			n.set |= general.SetOf(t.facility)
			err = n.setStrength(t.facility, strength, len(r.Facilities))
		}
		if err != nil {
			return n, false, r.sheet.BadValue(row, t.Label, cell.Text, err)
		}
		if note != 0 {
			b.notes.Add(row.Line, note.String())
		}
	}
	return n.filled(), isBlank, nil
}
