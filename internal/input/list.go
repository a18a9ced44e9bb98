package input

import (
	"fmt"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/sheet"
)

// listTable reads a list on the command line, such as "0,5,5,12" or
// "Mill=2,Bridge=7.5", whose items have the given role. With semicolons between the
// items, commas are decimal.
func listTable(flag, list string, r sheet.Role) (*format.Table, error) {
	t := &format.Table{
		Name:      flag,
		RowWord:   "item",
		Header:    []string{"name", r.String()},
		Separator: ',',
	}
	if strings.Contains(list, ";") {
		t.Separator = ';'
	}
	var records []format.Record
	for i, item := range strings.Split(list, string(t.Separator)) {
		name, place, named := strings.Cut(item, "=")
		if !named || r == sheet.Name {
			name, place = "", item
		}
		place = format.Trim(place)
		const group = len("000")
		endsNumber := i > 0 && sheet.IsCount(place) && len(place) == group && place[0] == '0'
		switch {
		case place == "":
			return nil, t.Errorf(i+1, "the %v is blank; fill it in, or remove the extra %q",
				r, string(t.Separator))
		case r == sheet.Position && t.Separator == ',' && endsNumber:
			return nil, t.Errorf(i+1, "%s looks like the end of a grouped number; "+
				"leave out thousands marks, since commas separate the items", format.Quote(place))
		}
		cells := []format.Cell{{Text: format.Trim(name)}, {Text: place}}
		if r == sheet.Name {
			t.Header, cells = t.Header[:1], cells[1:]
		}
		records = append(records, format.Record{Line: i + 1, Cells: cells})
	}
	t.Open = format.Stored(records)
	return t, nil
}

// Positions reads a list of plain numbers that was given to a flag.
func Positions(flag, list string) ([]truesite.Position, error) {
	var positions []truesite.Position
	for i, item := range strings.Split(list, ",") {
		x, err := truesite.ParsePosition(format.Trim(item))
		if err != nil {
			return nil, fmt.Errorf("%s, item %d: %w; list numbers as in 0,2.5,10", flag, i+1, err)
		}
		positions = append(positions, x)
	}
	return positions, nil
}
