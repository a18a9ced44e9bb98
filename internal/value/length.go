package value

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/format"
)

// unitFacts are those that say which units the cells have.
const unitFacts = firstUnit<<unitCount - firstUnit

// scanLength reads a plain decimal with at most one known unit, in the text or
// beside it.
func (p *plain) scanLength(c Cell) (unit, bool) {
	n := p.scan(c.Text)
	switch {
	case n == 0:
		return noUnit, false
	case n == len(c.Text) && c.Unit == "":
		return noUnit, true
	case n == len(c.Text):
		u := lookupUnit(c.Unit)
		return u, u != noUnit
	case c.Unit != "" || c.Text[n] == ':' || c.Text[n] == '-':
		return noUnit, false
	}
	u := lookupUnit(strings.TrimPrefix(c.Text[n:], " "))
	return u, u != noUnit
}

// numberFacts returns what a position or a distance shows, if it is a number.
func numberFacts(c Cell) (facts, bool) {
	var p plain
	if u, ok := p.scanLength(c); ok {
		f := aNumber | u.fact() | p.timeFacts(u, c.Typed)
		if !c.Typed {
			f |= p.markFacts()
		}
		return f, true
	}
	if isUsualMoment(c.Text) {
		return 0, false
	}
	q, ok := parseQuantity(c)
	u := lookupUnit(cmp.Or(q.unit, c.Unit))
	if !ok || q.unit != "" && u == noUnit {
		return 0, false
	}
	return aNumber | notClock | notDate | u.fact() | q.markFacts(), true
}

// A lengthReader reads numbers with units, and converts them to one unit.
type lengthReader struct {
	style
	target, bare         string // the unit of the results, and of a number without one
	targetUnit, bareUnit unit   // the same, if they are known
	bareIsClear          bool
	chains               bool // whether a bare 12.40 is 12 miles and 40 chains
}

func (c *Column) lengths(target, bare string, bareIsClear bool, dependsOn facts) lengthReader {
	bare = cmp.Or(bare, target)
	return lengthReader{
		style:       c.style(dependsOn | unitFacts | aNumber),
		target:      target,
		targetUnit:  lookupUnit(target),
		bare:        bare,
		bareUnit:    lookupUnit(bare),
		bareIsClear: bareIsClear,
		chains:      c.header.chains,
	}
}

// errNotALength is replaced by each caller with an error that says what it takes.
var errNotALength = errors.New("is not a length")

func (r *lengthReader) read(c Cell) (truesite.Position, Note, error) {
	if r.unseen.any(aNumber | clockFacts | dateFacts) {
		if f, _ := numberFacts(c); r.unseen.any(f) {
			return 0, 0, ErrUnsettled
		}
	}
	var p plain
	u, ok := p.scanLength(c)
	if !ok || !r.takes(&p, c.Typed) || r.unseen.any(u.fact()) || r.chains {
		return r.readAnyForm(c)
	}
	n, ok := p.fixed(positionDecimals)
	from := cmp.Or(u, r.bareUnit)
	switch {
	case !ok || u == noUnit && !r.bareIsClear:
	case from == r.targetUnit && (from != noUnit || r.bare == r.target):
		return truesite.Position(n), 0, nil
	case convertible(from, r.targetUnit):
		x, exact, err := rescale(truesite.Position(n), from, r.targetUnit)
		return x, roundedUnless(exact || err != nil), err
	}
	return r.readAnyForm(c)
}

// readAnyForm is read for the cells that are not plain, and gives all its errors.
func (r *lengthReader) readAnyForm(c Cell) (truesite.Position, Note, error) {
	q, ok := parseQuantity(c)
	if !ok || q.unit != "" && lookupUnit(q.unit) == noUnit {
		return 0, 0, errNotALength
	}
	if r.chains && q.unit == "" && !q.station {
		var err error
		if q, err = fromDottedMileage(q.numeral); err != nil {
			return 0, 0, err
		}
	}
	text, err := r.decimal(q)
	if err != nil {
		return 0, 0, err
	}
	from, err := r.unitOf(q, c.Unit)
	if err != nil {
		return 0, 0, err
	}
	x, rounding := truesite.ParsePosition(text)
	if errors.Is(rounding, truesite.ErrRange) {
		return 0, 0, errPositionRange
	}
	x, exact, err := Convert(x, from, r.target)
	if err != nil {
		return 0, 0, err
	}
	return x, roundedUnless(exact && rounding == nil), nil
}

// unitOf returns the unit of a quantity, given the one that stands beside it.
func (r *lengthReader) unitOf(q quantity, beside string) (string, error) {
	written, other := lookupUnit(q.unit), lookupUnit(beside)
	u := cmp.Or(written, other)
	switch {
	case beside != "" && other == noUnit && beside != r.target:
		return "", fmt.Errorf("has the unknown unit %s; use one such as m, km, mi or min",
			format.Quote(beside))
	case other != noUnit && u != other:
		return "", fmt.Errorf("is in %s, but its unit is given as %s; "+
			"keep one of the two", u, format.Quote(beside))
	case r.unseen.any(u.fact()):
		return "", ErrUnsettled
	case q.station && !slices.Contains([]unit{foot, metre}, cmp.Or(u, r.bareUnit)):
		return "", errors.New("could count hundreds of feet or of metres; " +
			"use --unit ft or --unit m, or write kilometres and metres as in 12+340")
	case u != noUnit:
		return u.String(), nil
	case !r.bareIsClear:
		return "", errors.New("has no unit, among positions that have; " +
			"write its unit, or give the unit of bare numbers with --unit")
	}
	return r.bare, nil
}

// fromDottedMileage reads 12.40 as 12 miles and 40 chains. So it does 12.4,
// which is what a spreadsheet leaves of that.
func fromDottedMileage(numeral string) (quantity, error) {
	var p plain
	if p.scanAll(numeral) && p.decimals <= 2 {
		miles, chains, _ := strings.Cut(strings.Replace(numeral, ",", ".", 1), ".")
		if q, ok := fromMileage("", miles, (chains + "00")[:2], "", "ch"); ok {
			return q, nil
		}
	}
	return quantity{}, errors.New("is not miles and chains, as the header says; " +
		"write one such as 12.40, with 00 to 79 chains")
}

// describe says how the column's numbers are read.
func (r *lengthReader) describe(c *Column) string {
	written := c.facts.units()
	if r.bareIsClear && r.bare != "" && !slices.Contains(written, r.bare) &&
		(written == nil || c.header.Unit != "") {
		written = append(written, r.bare)
	}
	text := "numbers"
	switch {
	case r.chains:
		text, written = "miles and chains", []string{"mi"}
	case written != nil:
		text += " in " + strings.Join(written, " and ")
	}
	if written != nil && !slices.Equal(written, []string{r.target}) {
		text += ", converted to " + r.target
	}
	return text + c.describeMark()
}

// A DistanceReader reads the lengths of edges, or a table of distances or
// travel times.
type DistanceReader struct {
	lengths     lengthReader
	header      Header
	description string
}

// Distances settles a column of distances. They are converted to the given
// unit, which is also that of bare numbers if the header names none. With no
// unit given, the column keeps its own.
func (c *Column) Distances(unit string) *DistanceReader {
	unit = cmp.Or(UnitSymbol(unit), unit)
	stated := c.header.lastUnit().String()
	written := c.facts.units()
	target := cmp.Or(append([]string{unit, stated}, written...)...)
	if target == "" && c.facts.any(aTime) {
		target = minute.String()
	}
	bare := cmp.Or(stated, unit)
	lengths := c.lengths(target, bare, bare != "" || target == "", aTime)
	description := lengths.describe(c)
	if c.facts.any(aTime) {
		description = "travel times, in " + target
	}
	return &DistanceReader{lengths: lengths, header: c.header, description: description}
}

// Unit returns the unit of the results, or "".
func (r *DistanceReader) Unit() string { return r.lengths.target }

// Describe says how the cells are read.
func (r *DistanceReader) Describe() string { return r.description }

// Read returns the distance in a cell: a number, perhaps with a unit, or a
// travel time such as 1:05:30, 1 h 5 min or PT1H5M.
func (r *DistanceReader) Read(c Cell) (truesite.Position, Note, error) {
	x, note, err := r.lengths.read(c)
	if errors.Is(err, errNotALength) {
		return r.readTravelTime(c.Text)
	}
	if x < 0 {
		return 0, 0, errors.New("is negative; a distance is 0 or more")
	}
	return x, note, err
}

func (r *DistanceReader) readTravelTime(text string) (truesite.Position, Note, error) {
	m, ok := parseMoment(text)
	switch {
	case !ok || m.dated || m.weekday != 0 || m.zoned || m.span != noSpan || m.facts.any(withHalf):
		return 0, 0, errors.New("is not a distance or a travel time; " +
			"write one such as 12.5, 12.5 km or 25 min")
	case r.lengths.unseen.any(aTime):
		return 0, 0, ErrUnsettled
	case strings.Count(text, ":") == 1 && r.header.minutes:
		m.clock /= 60
	case strings.Count(text, ":") == 1 && !r.header.clock:
		return 0, 0, errors.New("could be hours and minutes, or minutes and seconds; " +
			"write all three, as in 0:12:30, or a number with a unit")
	}
	x, exact, err := Convert(m.clock, second.String(), r.lengths.target)
	return x, roundedUnless(exact || err != nil), err
}
