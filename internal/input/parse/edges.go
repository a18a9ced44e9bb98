package parse

import (
	"context"
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/value"
)

const roundedLength = "a length was rounded to 9 decimals"

// An EdgeList is a table of edges that has been read.
type EdgeList struct {
	Builder network.Builder
	Unit    string
	Rows    int
}

// Edges reads every row of a sheet of edges. Bare lengths are in the given
// unit, which may be "".
func Edges(ctx context.Context, s *sheet.Sheet, unit string, j *journal.Journal) (*EdgeList, error) {
	if err := s.SelectData(ctx, s.Column[sheet.Length], nil); err != nil {
		return nil, err
	}
	var r *edgeReader
	err := s.UntilSettled(ctx, sheet.SampleRows, func() error {
		r = &edgeReader{sheet: s, lengths: s.Evidence.Roles[sheet.Length].Distances(unit)}
		return s.Scan(ctx, r.newWorker)
	})
	if err != nil {
		return nil, err
	}
	if r.Rows == 0 {
		return nil, fmt.Errorf("%s has no edges; it needs a row for each", s.Name)
	}
	r.Unit = r.lengths.Unit()
	r.notes.Report(s.Source, j)
	s.Describe(sheet.Length, r.Unit, r.lengths.Describe())
	return &r.EdgeList, nil
}

// An edgeReader turns the rows of a sheet into edges.
type edgeReader struct {
	sheet   *sheet.Sheet
	lengths *value.DistanceReader

	EdgeList
	notes journal.Tally
}

func (r *edgeReader) newWorker() sheet.Worker {
	s := r.sheet
	var rows []format.Record
	var lengths []truesite.Position
	var notes journal.Tally
	parse := func(batch []format.Record) error {
		rows, lengths, notes = batch, lengths[:0], nil
		for i := range rows {
			for _, end := range []sheet.Role{sheet.From, sheet.To} {
				if s.Text(&rows[i], end) == "" {
					return s.BadValue(&rows[i], "node under "+format.Quote(s.Header[s.Column[end]]),
						"", nil)
				}
			}
			length, note, err := r.lengths.Read(s.Cell(&rows[i], sheet.Length))
			if err != nil {
				return s.BadCell(&rows[i], sheet.Length, err)
			}
			if note != 0 {
				notes.Add(rows[i].Line, roundedLength)
			}
			lengths = append(lengths, length)
		}
		return nil
	}
	merge := func() error {
		for i, length := range lengths {
			row := &rows[i]
			from, to := sheet.NodeName(s.Text(row, sheet.From)), sheet.NodeName(s.Text(row, sheet.To))
			if err := r.Builder.Add(from, to, length); err != nil {
				return s.Source.Errorf(row.Line, "%w", err)
			}
		}
		r.Rows += len(lengths)
		r.notes.Merge(notes...)
		return nil
	}
	return sheet.Worker{Parse: parse, Merge: merge}
}
