package value

// facts is a set of things that cells show of their column. All that is settled
// for a column follows from the union of its cells' facts. So the order of the
// rows does not matter, and a cell with no new fact cannot change a reading.
type facts uint64

// The facts about numbers.
const (
	decimalPoint facts = 1 << iota // 1.5 or 1,234.5
	decimalComma                   // 1,5 or 1.234,5
	unclearPoint                   // 1.234
	unclearComma                   // 1,234
	largeWhole                     // an amount such as 240, beside which 1.200 is hardly 1.2
	positive                       // a coordinate above 0, with no hemisphere
	checkSign                      // ✓ or ○, beside which × is no tick
	crossSign                      // ×
	aNumber
	aTime

	// Whether the numbers could be times.
	notClock     // 9.75 or 12 km
	dottedClock  // 9.30
	typedClock   // 9.3 in a workbook, which drops the zero of 9.30
	oddMinutes   // 9.15 or 9.30, which unlike 9.25 and 9.50 are no quarters of an hour
	roundQuarter // 9.25 or 9.50
	packedClock  // 930 or 0930
	paddedClock  // 0930
	oddPacked    // 137, which is not a likely time of a meeting
	notDate      // any number but one of eight digits
	packedDate   // 20261231

	// The facts about times.
	withHalf    // 2:30 PM
	fullDay     // 14:30
	withClock   // a date with a time of day
	dayLeads    // 31/12/2026
	monthLeads  // 12/31/2026
	dottedDate  // 07.03.2026, which by custom has the day first
	unclearDate // 03/04/2026
	sureZone    // 9:00Z or 14:00-05:00
	sureRange   // 9:00-9:30
	likelyRange // 09:00-10:00, which could be ten hours behind UTC

	firstDecade // ten facts for the tens of two-digit years
	firstUnit   = firstDecade << 10
)

// The facts of all units must fit.
const _ = firstUnit << (unitCount - 1)

const (
	markFacts  = decimalPoint | decimalComma | unclearPoint | unclearComma
	clockFacts = notClock | dottedClock | typedClock | oddMinutes | roundQuarter |
		packedClock | paddedClock | oddPacked
	dateFacts   = notDate | packedDate
	decadeFacts = firstUnit - firstDecade
)

func (f facts) any(of facts) bool { return f&of != 0 }

// fact returns the fact that a cell has the unit, and none for noUnit.
func (u unit) fact() facts { return firstUnit << u &^ firstUnit }

// units returns the units that the cells have, the largest first.
func (f facts) units() []string {
	var symbols []string
	for u := unitCount - 1; u > noUnit; u-- {
		if f.any(u.fact()) {
			symbols = append(symbols, u.String())
		}
	}
	return symbols
}

// mark returns the decimal mark if the facts prove just one, or else 0.
func (f facts) mark() byte {
	switch f & (decimalPoint | decimalComma) {
	case decimalPoint:
		return '.'
	case decimalComma:
		return ','
	}
	return 0
}
