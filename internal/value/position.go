package value

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A PositionReader reads the cells of one column onto a frame.
type PositionReader struct {
	frame       *Frame
	isTime      bool
	bareIsPlain bool // whether a number without a unit is a position as it stands
	lengths     lengthReader
	calendar    calendar
	seen        facts
	dashIsZone  bool
	zone        truesite.Position // that of the header
	zoned       bool
	description string
}

// timeFacts are those on which the reading of a time depends.
const timeFacts = withHalf | fullDay | withClock | dayLeads | monthLeads | dottedDate |
	sureZone | sureRange | likelyRange | clockFacts

// Positions settles a column of positions. The other column, which may be nil,
// is the sites' for the agents and the agents' for the sites.
func (f *Frame) Positions(c, other *Column) *PositionReader {
	r := &PositionReader{frame: f, isTime: f.IsTime(), seen: c.facts, dashIsZone: c.dashIsZone()}
	bare, isClear := f.bareUnit(c, cmp.Or(other, new(Column)))
	dependsOn := f.watched
	if r.isTime {
		dependsOn |= timeFacts
	}
	r.lengths = c.lengths(f.Unit, bare, isClear, dependsOn)
	if f.seconds {
		r.lengths = c.lengths("", "", true, timeFacts&^clockFacts)
	}
	r.calendar = calendar{
		order:   cmp.Or(f.options.order, c.header.order, c.firstOrder),
		century: f.century,
	}
	if f.options.order == "" && c.header.order == "" {
		r.calendar.year = f.year
	}
	r.zone, r.zoned = c.header.offset()
	if r.calendar.order == "" && c.facts.any(dottedDate) {
		r.calendar.order = dayFirst
	}
	l := &r.lengths
	r.bareIsPlain = !r.isTime && l.bareIsClear && l.bare == l.target && !l.chains &&
		!l.unseen.any(aNumber|clockFacts)
	r.description = r.describe(c)
	return r
}

// bareUnit returns the unit of the numbers in c that have none, if that is clear.
func (f *Frame) bareUnit(c, other *Column) (unit string, isClear bool) {
	if stated := cmp.Or(c.header.Unit, f.options.Unit); stated != "" {
		return stated, true
	}
	own := c.facts.units()
	if len(own) == 0 {
		return f.Unit, len(other.Units()) <= 1
	}
	return own[0], len(own) == 1 && other.header.Unit == own[0]
}

// Describe says how the cells are read.
func (r *PositionReader) Describe() string { return r.description }

func (r *PositionReader) describe(c *Column) string {
	f := r.frame
	text := "times of day"
	switch {
	case !r.isTime:
		return r.lengths.describe(c)
	case f.Kind == axis.Week:
		text = "times of the week"
	case f.isDated():
		text = "dates" + map[dateOrder]string{
			dayFirst: ", day first", monthFirst: ", month first", yearFirst: ", year first",
		}[r.calendar.order]
	case c.facts.any(dottedClock):
		text += ", with 9.30 for 9:30"
	case c.facts.any(packedClock):
		text += ", with 0930 for 9:30"
	}
	if c.facts.any(decadeFacts) {
		text += fmt.Sprintf(", with two-digit years from %d on", f.century)
	}
	if f.zoned {
		text += ", converted to " + f.Unit
	}
	return text
}

var (
	errNotAPosition = errors.New("is not a number or the name of a site; " +
		"write one such as 12.5, 12.5 km or 12+500")
	errNotADate = errors.New("is not a date, as the first site is; " +
		"write one such as 2026-12-31 or 2026-12-31 14:30")
	errNotAClock = errors.New("is not a time of day, as the first site is; " +
		"write one such as 14:30 or 2:30 PM")
	errNoWeekday = errors.New("is not a time of the week, as the first site is; " +
		"write one such as Tue 14:30")
)

// Read returns the position in a cell.
func (r *PositionReader) Read(c Cell) (truesite.Position, Note, error) {
	if r.isTime && (!r.frame.seconds || !c.Typed) {
		return r.readTime(c)
	}
	var p plain
	if r.bareIsPlain && c.Unit == "" && p.scanAll(c.Text) && r.lengths.takes(&p, c.Typed) {
		if n, ok := p.fixed(positionDecimals); ok {
			return truesite.Position(n), 0, nil
		}
	}
	x, note, err := r.lengths.read(c)
	if err == nil || !errors.Is(err, errNotALength) {
		return x, note, err
	}
	m, isTime := parseMoment(c.Text)
	switch {
	case !isTime || m.weekday != 0 && !m.timed && !m.dated: // Mon may be a village
		return 0, 0, errNotAPosition
	case r.lengths.unseen.any(aTime):
		return 0, 0, ErrUnsettled
	}
	return 0, 0, errors.New("is a time, but the first site is a number; " +
		"give all positions in one form")
}

func (r *PositionReader) readTime(c Cell) (truesite.Position, Note, error) {
	var m moment
	if err := r.parse(&m, c); err != nil {
		return 0, 0, err
	}
	if r.lengths.unseen.any(m.facts) {
		return 0, 0, ErrUnsettled
	}
	f := r.frame
	if m.span == rangeOrZone {
		if m.zoned = f.zoned && (r.dashIsZone || m.zone == f.zone); m.zoned {
			m.span = noSpan
		} else {
			m.zone = 0
		}
	}
	if r.zoned && f.zoned && !m.zoned {
		m.zone, m.zoned = r.zone, true
	}
	if err := r.check(&m); err != nil {
		return 0, 0, err
	}
	x, note := m.clock, Note(0)
	if m.span != noSpan {
		x, note = m.middle(), Middle
	}
	if !m.dated {
		return f.onCycle(x+m.sinceMonday(), f.zone-m.zone), note, nil
	}
	midnight, err := r.calendar.midnight(&m)
	switch {
	case errors.Is(err, errDateOrder):
		return 0, 0, r.lengths.unclear(err)
	case err != nil:
		return 0, 0, err
	}
	return midnight + x + f.zone - m.zone, note, nil
}

// onCycle moves a time by the difference of two zones, and puts it after the
// start of the day or of the week.
func (f *Frame) onCycle(x, shift truesite.Position) truesite.Position {
	cycle := axis.Day
	if f.Kind == axis.Week {
		cycle *= 7
	}
	if shift != 0 && x < cycle {
		x = (x + shift + 2*cycle) % cycle // two zones can be more than a day apart
	} else {
		x += shift
	}
	if x < f.options.start%cycle {
		x += cycle
	}
	return x
}

// parse reads a cell as a time. On a frame of times, so are some numbers.
func (r *PositionReader) parse(m *moment, c Cell) error {
	if m.readUsual(c.Text) {
		return nil
	}
	var p plain
	if u, isNumber := p.scanLength(c); isNumber {
		return r.fromNumber(m, &p, u, c.Typed)
	}
	var ok bool
	if *m, ok = parseMoment(c.Text); !ok {
		return r.errWrongForm()
	}
	return nil
}

// fromNumber reads 20261231 as a date, and 9.30, 0930 or 9h as a time of day.
func (r *PositionReader) fromNumber(m *moment, p *plain, u unit, typed bool) error {
	f := r.frame
	if f.isDated() && p.isPackedDate() && u == noUnit {
		*m = moment{dated: true}
		m.year, m.month, m.day = p.unpackDate()
		return nil
	}
	shown := p.timeFacts(u, typed)
	switch {
	case r.lengths.unseen.any(shown):
		return ErrUnsettled
	case shown.any(notClock) || f.isDated():
		return r.errWrongForm()
	case !shown.any(dottedClock|packedClock) && u != hour && !f.digits && !r.seen.any(dottedClock):
		return r.lengths.unclear(r.errWrongForm())
	case shown.any(dottedClock) && r.seen.any(typedClock|notClock) && !f.digits &&
		!f.options.startsSet:
		return errors.New("could be hours and minutes, or hours with decimals; " +
			"write it with a colon, or use --day-starts 0:00 if 9.50 is 9:50")
	}
	t := timeOfDay{padded: p.padded || shown.any(packedClock)}
	t.since, _ = p.clock()
	*m = moment{}
	m.setClock(&t)
	m.facts &^= fullDay // which only cells in the form of a time show
	return nil
}

func (r *PositionReader) errWrongForm() error {
	switch {
	case r.frame.isDated():
		return errNotADate
	case r.frame.Kind == axis.Week:
		return errNoWeekday
	}
	return errNotAClock
}

// check refuses a time that is not of the frame's kind, or could be two.
func (r *PositionReader) check(m *moment) error {
	f := r.frame
	switch {
	case m.dated != f.isDated() || f.Kind == axis.Week && m.weekday == 0:
		return r.errWrongForm()
	case !m.dated && m.weekday != 0 && f.Kind != axis.Week:
		return errors.New("has a weekday, but the first site has none; " +
			"give one for all times or for none")
	case m.zoned != f.zoned && m.span != noSpan && f.zoned:
		return errors.New("is a range with no time zone, but the first site has one; " +
			"give one for all times or for none")
	case m.zoned != f.zoned:
		return errors.New("differs from the first site in having a time zone; " +
			"give one for all times or for none")
	case m.eitherHalf && r.lacksHalf(m):
		clock := axis.Axis{Kind: axis.Clock12}
		morning := m.clock % (12 * axis.Hour)
		return r.lengths.unclear(fmt.Errorf("could be %s or %s, as other times have AM or PM; "+
			"write which",
			clock.Tick(morning), clock.Tick(morning+12*axis.Hour)))
	}
	return nil
}

// lacksHalf reports whether an hour from 1 to 12 needs an AM or a PM.
func (r *PositionReader) lacksHalf(m *moment) bool {
	if r.seen.any(withHalf) {
		return !m.iso && (!m.padded || !r.seen.any(fullDay))
	}
	// Beside sites with AM and PM, 9:30 is in the morning, but 1:30 is hardly at night.
	const dawn = 7 * axis.Hour
	return r.frame.hasHalves && !r.seen.any(fullDay) && !m.padded && m.clock < dawn
}
