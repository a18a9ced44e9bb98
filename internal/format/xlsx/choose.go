package xlsx

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/format"
)

// A Choice says which sheet is wanted, and how to speak of it.
type Choice struct {
	Sheet string // its name; if empty, the only visible sheet that holds a table
	Flag  string // by which the user names a sheet, such as "--sheet"
	Noun  string // what a row stands for, such as "agent"

	// Known counts the columns that the caller would recognise if a row were
	// the header. It may be nil.
	Known func(row []string) int

	// IsUnit reports whether a word that a number format prints beside a number
	// is a unit, and so part of the value. It may be nil.
	IsUnit func(word string) bool
}

// The bounds of the search for the sheet with the table.
const (
	maxSheets  = 50
	sampleRows = 100
)

// Choose reads one sheet.
func (b *Workbook) Choose(ctx context.Context, c Choice) (*format.Table, error) {
	name := b.archive.Name
	if err := b.readShared(ctx); err != nil {
		return nil, cmp.Or(ctx.Err(), format.Damaged(name, err))
	}
	var names []string
	var chosen []sheet
	for _, s := range b.sheets {
		names = append(names, s.Name)
		visible := s.State == "" || s.State == "visible"
		if c.Sheet == "" && visible || c.Sheet != "" && format.Fold(s.Name) == format.Fold(c.Sheet) {
			chosen = append(chosen, s)
		}
	}
	searched := len(chosen) > 1 && len(chosen) <= maxSheets
	if searched {
		var err error
		if chosen, err = b.withTables(ctx, chosen, c); err != nil {
			return nil, err
		}
	}
	switch {
	case len(names) == 0:
		return nil, fmt.Errorf("%s has no sheets; save it again, or as CSV", name)
	case len(chosen) == 0 && c.Sheet != "":
		return nil, fmt.Errorf("%s has no sheet %s; give %s one of %s",
			name, format.Quote(c.Sheet), c.Flag, format.QuoteAll(names))
	case len(chosen) != 1:
		return nil, fmt.Errorf("%s has the sheets %s; pick the one with the %ss with %s",
			name, format.QuoteAll(names), c.Noun, c.Flag)
	}
	t, err := b.readSheet(ctx, chosen[0], c.IsUnit, allRows)
	if err == nil && searched {
		t.Warnings = slices.Insert(t.Warnings, 0,
			fmt.Sprintf("%s: read the sheet %s, the only one with a table; pick another with %s",
				name, format.Quote(chosen[0].Name), c.Flag))
	}
	return t, err
}

// withTables keeps the sheets whose first rows have a header, or if none has
// one, those that are not empty.
func (b *Workbook) withTables(ctx context.Context, sheets []sheet, c Choice) ([]sheet, error) {
	isHeader := func(r format.Record) bool { return c.Known != nil && c.Known(r.Texts()) > 0 }
	var headed, filled []sheet
	for _, s := range sheets {
		t, err := b.readSheet(ctx, s, c.IsUnit, sampleRows)
		if err != nil {
			return nil, err
		}
		top, _ := t.Top(sampleRows) // stored rows cannot fail
		if len(top) > 0 {
			filled = append(filled, s)
		}
		if slices.ContainsFunc(top, isHeader) {
			headed = append(headed, s)
		}
	}
	if headed == nil {
		return filled, nil
	}
	return headed, nil
}
