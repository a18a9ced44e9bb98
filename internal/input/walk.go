package input

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
)

// A walker passes over the rows of a sheet. It hands on those that are data,
// and accounts for each one that is not.
type walker struct {
	*sheet
	loader  *loader
	cursor  cursor
	marks   [roleCount]byte
	sums    sums
	doubt   error  // about a totals row that does not add up, while it is the last row
	counted string // what the weights count, if their cells say
}

// sums are the running totals that a totals row would show.
type sums struct {
	rows     int
	position truesite.Position
	amount   truesite.Weight // the weights, or the capacities
}

func (l *loader) walk(s *sheet) *walker {
	w := &walker{sheet: s, loader: l, cursor: s.rows()}
	for r := range roleCount {
		w.marks[r] = l.decimalMark(s, r)
	}
	return w
}

// add records a row of data in the running totals.
func (w *walker) add(position truesite.Position, amount truesite.Weight) {
	w.sums = sums{w.sums.rows + 1, w.sums.position + position, w.sums.amount + amount}
}

// next returns the next row of data.
func (w *walker) next() (record, bool, error) {
	for {
		r, ok, err := w.nextRow(w.cursor)
		if !ok {
			return r, false, errors.Join(err, w.doubt)
		}
		w.doubt = nil
		switch {
		case w.table.header != nil:
			return r, true, nil
		case w.isHeader(r):
			w.loader.tally(w.at(r.line), "the header stands again, and was skipped")
		case w.isComment(r):
			w.loader.tally(w.at(r.line), "a comment was skipped")
		case r.width() > len(w.header):
			return r, false, w.errorf(r.line, "the row has %d cells and the header %d, so %s has no column; "+
				"add a header for it, or put quotes round a value that holds the separator",
				r.width(), len(w.header), quote(r.cells[r.width()-1].text))
		case w.isTotals(r):
			w.loader.tally(w.at(r.line), "a totals row was skipped")
		default:
			return r, true, nil
		}
	}
}

// each calls do on every row of data, up to the first error.
func (w *walker) each(do func(record) error) error {
	for {
		r, ok, err := w.next()
		if !ok {
			return err
		}
		if err := do(r); err != nil {
			return err
		}
	}
}

// isFurniture reports whether a row may be something other than data, and so
// says nothing of the file's styles.
func (s *sheet) isFurniture(r record) bool {
	return s.table.header == nil && (s.isHeader(r) || s.isComment(r) || s.totalsLabel(r) != "" && !isValue(r.cell(s.placeColumn())))
}

func (s *sheet) isHeader(r record) bool {
	return r.cell(s.placeColumn()).text == s.header[s.placeColumn()] && slices.Equal(r.texts(), s.header)
}

func (s *sheet) isComment(r record) bool {
	text := r.cells[0].text
	return strings.HasPrefix(text, "# ") && !isValue(r.cell(s.placeColumn()))
}

var totalsLabels = []string{"total", "totals", "grand total", "subtotal", "sum", "summe",
	"gesamt", "insgesamt", "totale", "totaal", "somme", "suma", "razem", "итого", "合計"}

const longestLabel = 16

func isTotalsLabel(text string) bool {
	if len(text) > longestLabel || text == "" || isDigit(text[0]) {
		return false
	}
	text = strings.TrimRight(text, ": ")
	return slices.ContainsFunc(totalsLabels, func(label string) bool { return len(label) == len(text) && strings.EqualFold(label, text) })
}

// totalsLabel returns the word that marks a row as totals, or "".
func (s *sheet) totalsLabel(r record) string {
	for _, c := range []cell{r.cells[0], r.cell(s.cols[roleName])} {
		if isTotalsLabel(c.text) {
			return c.text
		}
	}
	return ""
}

// isTotals reports whether a row sums up those above it. A word such as "Total"
// is not enough if the row has a place, since that can be a name.
func (w *walker) isTotals(r record) bool {
	label, place := w.totalsLabel(r), r.cell(w.placeColumn())
	unnamed := w.cols[roleName] >= 0 && r.cell(w.cols[roleName]).text == ""
	if label == "" && !unnamed && place.text != "" {
		return false
	}
	shows := func(role role, sum fmt.Stringer) bool {
		text, _, err := w.numeral(role, r.cell(w.cols[role]))
		got, _ := truesite.ParsePosition(text)
		return err == nil && w.sums.rows > 1 && (got.String() == sum.String() || text == sum.String())
	}
	amount := shows(roleWeight, w.sums.amount) || shows(roleCapacity, w.sums.amount)
	position := shows(rolePosition, w.sums.position)
	switch {
	case label == "":
		return amount && (place.text == "" || position) && r.cell(w.cols[roleNeeds]).text == ""
	case amount || position || place.text == "" || place.text == label && w.loader.siteNames[fold(label)] == nil:
		return true
	case isValue(place):
		w.doubt = w.errorf(r.line, "the last row is called %s, but is not the sum of the rows above; "+
			"delete it if it is a totals row, or else rename it", quote(label))
		w.loader.tally(w.at(r.line), "a row is named like a total but does not add up, and was kept")
	}
	return false
}

var errNotANumber = errors.New("is not a number; write one such as 12.5")

// numeral reads a cell as a plain decimal and a unit, in its column's style.
func (w *walker) numeral(r role, c cell) (text, unit string, err error) {
	q, ok := parseQuantity(c)
	if !ok {
		return "", "", errNotANumber
	}
	mark := w.marks[r]
	switch {
	case !q.styled():
		mark = '.'
	case mark == 0 && !w.survey.complete:
		return "", "", errSurprise
	case mark == 0:
		return "", "", errors.New("could have a decimal mark or a thousands mark, and no other number settles it; " +
			"use --decimal point or --decimal comma")
	}
	if text, ok = q.decimal(mark); !ok {
		return "", "", fmt.Errorf("does not fit the other numbers, whose decimal mark is %q; write them all one way", string(mark))
	}
	return text, q.unit, nil
}

// headcounts are the words that may follow a weight or a capacity.
var headcounts = []string{"people", "person", "resident", "inhabitant", "household", "pupil", "student", "passenger", "pax", "kg", "t"}

// amount reads a weight or a capacity.
func (w *walker) amount(role role, r record) (truesite.Weight, error) {
	c := r.cell(w.cols[role])
	text, unit, err := w.numeral(role, c)
	if err == nil && unit != "" {
		unit = strings.Replace(strings.TrimSuffix(fold(unit), "s"), "person", "people", 1)
		if !slices.Contains(headcounts, unit) || w.counted != "" && w.counted != unit {
			err = errors.New("has a unit that cannot be converted; write all as bare numbers in one unit")
		}
		w.counted = unit
	}
	if err != nil {
		return 0, w.badCell(r, role, err)
	}
	amount, err := truesite.ParseWeight(text)
	switch {
	case errors.Is(err, truesite.ErrRounded) && amount == 0:
		return 0, w.badCell(r, role, errors.New("would round to 0 at 6 decimals; scale all of them up"))
	case errors.Is(err, truesite.ErrRounded):
		w.loader.tally(w.at(r.line), roundedWarning)
	case err != nil && text[0] == '-':
		return 0, w.badCell(r, role, errors.New("is negative; use 0 or more"))
	case err != nil:
		return 0, w.badCell(r, role, fmt.Errorf("is past the limit of %v; scale all of them down", truesite.MaxWeight))
	}
	return amount, nil
}

const roundedWarning = "a number was rounded, since positions keep 9 decimals and weights 6"

// badCell completes an error about a cell with its place and its value.
func (w *walker) badCell(r record, role role, err error) error {
	text := r.cell(w.cols[role]).text
	if text == "" {
		return w.errorf(r.line, "the %v is blank; fill it in, or delete the row", role)
	}
	return w.errorf(r.line, "%v %s %w", role, quote(strings.ReplaceAll(strings.TrimSuffix(text, listMark), listMark, ", ")), err)
}
