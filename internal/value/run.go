package value

import (
	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
)

// Nearly every cell of a large file is a plain decimal. The methods called
// AppendPlain read a run of those straight from the rows, at half the cost of a
// call of Read for each. They stop before the first cell that takes more, or has
// a note or an error, and leave it to Read. No unit may stand beside the column.

// AppendPlain appends the positions in a column, for as long as they are plain.
func (r *PositionReader) AppendPlain(to []truesite.Position, rows []format.Record, column int,
) []truesite.Position {
	if !r.bareIsPlain {
		return to
	}
	var p plain
	for i := range rows {
		c := cellAt(&rows[i], column)
		if !p.scanAll(c.Text) || !r.lengths.takes(&p, c.Typed) {
			break
		}
		n, ok := p.fixed(positionDecimals)
		if !ok {
			break
		}
		to = append(to, truesite.Position(n))
	}
	return to
}

// AppendPlain appends the amounts in a column, for as long as they are plain.
func (r *AmountReader) AppendPlain(to []truesite.Weight, rows []format.Record, column int,
) []truesite.Weight {
	var p plain
	for i := range rows {
		c := cellAt(&rows[i], column)
		if !p.scanAll(c.Text) || p.negative || !r.takes(&p, c.Typed) {
			break
		}
		n, ok := p.fixed(weightDecimals)
		if !ok || r.unseen != 0 && r.unseen.any(p.wholeFacts()) {
			break
		}
		to = append(to, truesite.Weight(n))
	}
	return to
}

// AppendPlain appends the degrees in a column, for as long as they are plain.
func (r *DegreeReader) AppendPlain(to []float64, rows []format.Record, column int) []float64 {
	var p plain
	for i := range rows {
		c := cellAt(&rows[i], column)
		if !p.scanAll(c.Text) || !r.takesPlain(&p, c.Typed) {
			break
		}
		degrees, ok := p.float()
		if !ok {
			break
		}
		to = append(to, degrees)
	}
	return to
}

var blankCell format.Cell

// cellAt is [format.Record.Cell] without the copy.
func cellAt(r *format.Record, column int) *format.Cell {
	if uint(column) < uint(len(r.Cells)) {
		return &r.Cells[column]
	}
	return &blankCell
}
