package sheet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/table"
)

// ColumnName returns the header of a column, or else its number.
func (s *Sheet) ColumnName(column int) string {
	return cmp.Or(s.Header[column], fmt.Sprintf("column %d", column+1))
}

// Account says how a sheet with so many rows of data was read, and warns of the
// rows that were not.
func (s *Sheet) Account(rows int, j *journal.Journal) dataset.Reading {
	const mostLines = 100
	j.Warn(s.Rows.Warnings()...)
	reading := dataset.Reading{Use: s.Naming.Kind.Title, File: s.Name, Format: s.format, Rows: rows}
	if s.Form.HasPoint() {
		reading.System = s.Coordinates.System.String()
	}
	if s.Geometry != nil {
		reading.Notes = slices.Clone(s.Geometry.Notes)
	}
	if conversion := s.Coordinates.Conversion; conversion != "" {
		reading.Notes = append(reading.Notes, s.Name+": "+conversion)
	}
	for i := range s.Header {
		if !s.Naming.Kind.Has(Position) && s.Matrix == nil { // those of places have been reviewed
			s.warnOfRunnerUp(i, j)
		}
		if column, isListed := s.accountFor(i); isListed {
			reading.Columns = append(reading.Columns, column)
		}
	}
	for _, row := range s.Rows.Skipped() {
		kind := row.Kind.String()
		i := slices.IndexFunc(reading.Skipped, func(k dataset.Skipped) bool { return k.Kind == kind })
		if i < 0 {
			i = len(reading.Skipped)
			reading.Skipped = append(reading.Skipped, dataset.Skipped{Kind: kind})
		}
		skipped := &reading.Skipped[i]
		skipped.Count++
		if skipped.Count <= mostLines {
			skipped.Lines = append(skipped.Lines, row.Line)
		}
	}
	return reading
}

// accountFor says what became of a column. One with nothing in it is not listed.
func (s *Sheet) accountFor(i int) (_ dataset.Column, isListed bool) {
	u := s.uses[i]
	column := dataset.Column{
		Header: s.ColumnName(i),
		Role:   u.role,
		Unit:   u.unit,
		As:     u.as,
		Unused: u.reason,
	}
	isEmpty := len(s.sample(i)) == 0
	if s.isOfPeople(i) {
		column.Header = fmt.Sprintf("column %d", i+1)
	}
	if !s.isFree(i) {
		return column, !isEmpty || !s.Source.Sparse
	}
	switch r, known := s.Naming.Kind.recognise(s.Header[i]); {
	case isEmpty && (s.Header[i] == "" || s.Source.Sparse):
		return column, false
	case known && s.Has(r):
		column.Unused = fmt.Sprintf("the %v is taken from %s", r, format.Quote(s.Header[s.Column[r]]))
	case known && s.Naming.names(r):
		column.Unused = "it was passed over with " + s.Flag()
	case s.isReadPast(i):
		column.Unused = "heights and accuracies do not count"
	default:
		column.Unused = "its header gives it no role"
	}
	return column, true
}

// isOfPeople reports whether the header of a column may be a person's name.
func (s *Sheet) isOfPeople(column int) bool {
	return s.Matrix != nil && s.Has(Site) && column != s.Column[Site]
}

// HasSkippedReports reports whether a row that may be a person's was not taken for data.
func (s *Sheet) HasSkippedReports() bool {
	return slices.ContainsFunc(s.Rows.Skipped(), func(row table.Skipped) bool {
		return row.Kind == table.Totals || row.Kind == table.Comment || row.Kind == table.Note
	})
}
