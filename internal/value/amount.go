package value

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
)

// The decimals that a position and a weight keep.
const (
	positionDecimals = 9
	weightDecimals   = 6
)

// headcounts are the words that may follow a weight or a capacity.
var headcounts = phrases("people, resident, inhabitant, household, pupil, student, passenger",
	"pax, kg, t, einwohner, haushalte, habitant, habitante, abitanti, inwoner")

// headcount returns one spelling for all forms of the word after an amount.
func headcount(word string) string {
	return strings.Replace(strings.TrimSuffix(format.Fold(word), "s"), "person", "people", 1)
}

// wholeFacts returns what a plain amount shows beside its mark.
func (p *plain) wholeFacts() facts {
	if p.mark == 0 && p.whole > 1 {
		return largeWhole
	}
	return 0
}

func (c *Column) observeAmount(cell Cell) facts {
	var p plain
	if p.scanAll(cell.Text) {
		switch {
		case cell.Typed:
			return 0
		case c.role == Amount:
			return p.markFacts() | p.wholeFacts()
		}
		return p.markFacts()
	}
	if c.role == Strength {
		switch sign := withoutColour(cell.Text); {
		case checkSigns[sign]:
			return checkSign
		case crossSigns[sign]:
			return crossSign
		case ticks[sign] || crosses[sign]:
			return 0
		}
	}
	q, ok := parseQuantity(cell)
	if !ok {
		return 0
	}
	if word := headcount(q.unit); c.counted == "" && headcounts[word] {
		c.counted = strings.Clone(word)
	}
	return q.markFacts()
}

// An AmountReader reads weights or capacities.
type AmountReader struct {
	style
	counted     string
	description string
}

// Amounts settles a column of weights or capacities.
func (c *Column) Amounts() *AmountReader {
	var dependsOn facts
	if c.role == Amount && c.firstMark == 0 && c.facts.any(unclearPoint) {
		dependsOn = largeWhole
	}
	return &AmountReader{
		style:       c.style(dependsOn),
		counted:     c.counted,
		description: "numbers" + c.describeMark(),
	}
}

// Describe says how the cells are read.
func (r *AmountReader) Describe() string { return r.description }

// Read returns the amount in a cell.
func (r *AmountReader) Read(c Cell) (truesite.Weight, Note, error) {
	var p plain
	if p.scanAll(c.Text) && !p.negative && r.takes(&p, c.Typed) {
		if r.unseen.any(p.wholeFacts()) && !c.Typed {
			return 0, 0, ErrUnsettled
		}
		if n, ok := p.fixed(weightDecimals); ok {
			return truesite.Weight(n), 0, nil
		}
	}
	q, ok := parseQuantity(c)
	if !ok || q.station {
		return 0, 0, errNotANumber
	}
	if c.Typed && !headcounts[headcount(q.unit)] {
		// a number format's label, which leaves the number as it is
		q.unit = ""
	}
	text, err := r.decimal(q)
	if err = cmp.Or(err, r.checkWord(q.unit)); err != nil {
		return 0, 0, err
	}
	amount, err := truesite.ParseWeight(text)
	switch {
	case err == nil:
		return amount, 0, nil
	case errors.Is(err, truesite.ErrRounded) && amount == 0:
		return 0, 0, errors.New("would round to 0 at 6 decimals; scale all of them up")
	case errors.Is(err, truesite.ErrRounded):
		return amount, Rounded, nil
	case text[0] == '-':
		return 0, 0, errors.New("is negative; use 0 or more")
	}
	return 0, 0, fmt.Errorf("is past the limit of %v; scale all of them down", truesite.MaxWeight)
}

// checkWord checks that the word after an amount is the column's own.
func (r *AmountReader) checkWord(word string) error {
	switch counted := headcount(word); {
	case word == "" || counted == r.counted && counted != "":
		return nil
	case r.partial && r.counted == "" && headcounts[counted]:
		return ErrUnsettled
	}
	return errors.New("has a unit that cannot be converted; write all as bare numbers in one unit")
}
