package value

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// A Frame is the one scale onto which the positions of all tables are read.
type Frame struct {
	axis.Axis

	options   Options
	zone      truesite.Position // of the results, ahead of UTC
	zoned     bool
	seconds   bool  // whether typed numbers stand for times, as in an instance file
	digits    bool  // whether 9.30 and 930 are known to be times of day
	watched   facts // those of numbers that could make the frame another
	year      int   // of the first site, if that has all four digits
	century   int
	hasHalves bool // whether the sites have AM and PM
}

// NewFrameIn returns a frame of lengths in a unit that the columns have no say in.
func NewFrameIn(unit string, o Options) *Frame {
	return &Frame{Axis: axis.Axis{Kind: axis.Number, Unit: unit}, options: o}
}

// NewFrame chooses the frame for two columns of positions, of which either may
// be nil. The sites decide, since the answer is given in their terms. An
// instance file may declare the kind; otherwise that is "".
func NewFrame(o Options, declared axis.Kind, sites, agents *Column) (*Frame, error) {
	sites, agents = cmp.Or(sites, new(Column)), cmp.Or(agents, new(Column))
	both := sites.facts | agents.facts
	f := &Frame{Axis: axis.Axis{Kind: declared}, options: o, century: sites.facts.century()}
	f.hasHalves = sites.facts.any(withHalf)
	if first := sites.firstTime; first.dated && !first.shortYear {
		f.year, f.century = first.year, first.year-50
	}
	if f.IsTime() {
		f.seconds, f.Unit = true, o.Unit
		return f, nil
	}
	if declared == "" {
		if err := f.chooseKind(sites, agents); err != nil {
			return nil, err
		}
	}
	if !f.IsTime() {
		f.Unit = cmp.Or(slices.Concat([]string{o.Unit}, sites.Units(), agents.Units())...)
		return f, nil
	}
	if f.Kind == axis.Date && both.any(withClock) {
		f.Kind = axis.DateTime
	}
	if f.zone, f.zoned = chooseZone(sites, agents); f.zoned {
		f.Unit = zoneName(f.zone)
	}
	return f, nil
}

// chooseZone returns the zone of the first site. That of the sites' header
// counts only if the agents have one too.
func chooseZone(sites, agents *Column) (zone truesite.Position, zoned bool) {
	if first := sites.firstTime; first.zoned && (first.span != rangeOrZone || sites.dashIsZone()) {
		return first.zone, true
	}
	if agents.header.zone != "" || agents.facts.any(sureZone) {
		return sites.header.offset()
	}
	return 0, false
}

func zoneName(zone truesite.Position) string {
	sign := '+'
	if zone < 0 {
		sign, zone = '-', -zone
	}
	return fmt.Sprintf("UTC%c%02d:%02d", sign, int(zone/axis.Hour), int(zone%axis.Hour/axis.Minute))
}

// dashIsZone reports whether the column's 09:00-10:00 is a time with a zone.
func (c *Column) dashIsZone() bool {
	return !c.facts.any(sureRange) && (c.facts.any(sureZone) || !c.facts.any(likelyRange))
}

// chooseKind sets the kind of the axis.
func (f *Frame) chooseKind(sites, agents *Column) error {
	f.Kind = axis.Number
	first := &sites.firstTime
	numbersFit := !sites.facts.any(notClock) && !first.dated ||
		!sites.facts.any(notDate) && first.dated
	if sites.HasTimes() && (sites.timeIsFirst || numbersFit) {
		f.Kind = first.kind()
		return nil
	}
	if f.options.Unit != "" || !sites.HasNumbers() {
		return nil
	}
	both := sites.facts | agents.facts
	namesDate := sites.header.has(dateWords) || agents.header.has(dateWords) || agents.firstTime.dated
	if namesDate && !sites.facts.any(notDate) && sites.facts.any(packedDate) {
		f.Kind = axis.Date
		return nil
	}
	namesClock := sites.header.namesClock() || agents.header.namesClock()
	hasUnit := sites.header.lastUnit() != noUnit || agents.header.lastUnit() != noUnit
	if !namesClock || hasUnit || sites.facts.any(notClock) ||
		both.any(notClock) && !f.options.startsSet {
		return nil
	}
	f.watched = clockFacts | aTime
	isClock, err := f.digitsAreClock(both, sites.header.clock || agents.header.clock)
	switch {
	case err != nil && agents.Partial:
		return ErrUnsettled
	case isClock:
		f.Kind, f.digits = axis.Clock, true
	}
	return err
}

// digitsAreClock tells whether numbers under a header such as "time", all of
// which could be times of day, are that.
func (f *Frame) digitsAreClock(seen facts, headerShowsForm bool) (bool, error) {
	const cure = "use --day-starts 0:00 for times of day, or --unit with the unit of the numbers"
	switch {
	case !seen.any(dottedClock | packedClock):
		return seen.any(aTime) && seen.any(hour.fact()), nil // 9h beside 9h30
	case headerShowsForm || f.options.startsSet || seen.any(aTime|paddedClock):
		return true, nil
	case seen.any(oddPacked):
		return false, errors.New("the times could be times of day, with 130 for 1:30, " +
			"or numbers; " + cure)
	case seen.any(typedClock) && !seen.any(oddMinutes):
		return false, nil // halves and quarters of an hour
	case seen.any(typedClock) || seen.any(roundQuarter) && !seen.any(oddMinutes):
		return false, errors.New("the times could be times of day, with 9.50 for 9:50, " +
			"or hours, with 9.50 for nine and a half; " + cure)
	}
	return true, nil
}

func (m *moment) kind() axis.Kind {
	switch {
	case m.dated:
		return axis.Date
	case m.weekday != 0:
		return axis.Week
	case m.facts.any(withHalf):
		return axis.Clock12
	}
	return axis.Clock
}

func (f *Frame) isDated() bool { return f.Kind == axis.Date || f.Kind == axis.DateTime }

// IsCyclic reports whether positions are times of the day or of the week, and
// so need [Frame.CheckMidnight].
func (f *Frame) IsCyclic() bool { return f.IsTime() && !f.isDated() }

// Read reads a position that stands alone, such as an anchor. It has a decimal
// point, and the frame's unit unless it names another.
func (f *Frame) Read(c Cell) (truesite.Position, error) {
	if _, err := truesite.ParsePosition(c.Text); err == nil && (f.seconds || !f.IsTime()) {
		c.Typed = true
	}
	column := NewColumn(Position, "")
	column.Observe(c)
	column.mark, column.header.Unit = '.', f.Unit
	alone := *f
	alone.hasHalves = false
	x, _, err := alone.Positions(column, nil).Read(c)
	return x, err
}
