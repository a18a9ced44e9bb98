package value

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

// week is the kind of axis whose positions are seconds from Monday at 0:00.
const week axis.Kind = "week"

// A Frame is the one scale onto which the positions of all tables are read.
type Frame struct {
	axis.Axis

	options   Options
	zone      truesite.Position // of the results, ahead of UTC
	zoned     bool
	seconds   bool  // whether typed numbers stand for times, as in an instance file
	digits    bool  // whether 9.30 and 930 are known to be times of day
	watched   facts // those of numbers that could make the frame another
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
		f.century = first.year - 50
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
	first := sites.firstTime
	if first.zoned && (first.span != rangeOrZone || sites.dashIsZone()) {
		f.zone, f.zoned, f.Unit = first.zone, true, zoneName(first.zone)
	}
	return f, nil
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
	numbersFit := !sites.facts.any(notClock) && !first.dated || !sites.facts.any(notDate) && first.dated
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
	if !namesClock || hasUnit || sites.facts.any(notClock) || both.any(notClock) && !f.options.startsSet {
		return nil
	}
	f.watched = clockFacts | aTime
	isClock, err := f.digitsAreClock(both)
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
func (f *Frame) digitsAreClock(seen facts) (bool, error) {
	const cure = "use --day-starts 0:00 for times of day, or --unit with the unit of the numbers"
	switch {
	case !seen.any(dottedClock | packedClock):
		return seen.any(aTime) && seen.any(hour.fact()), nil // 9h beside 9h30
	case f.options.startsSet || seen.any(aTime|paddedClock):
		return true, nil
	case seen.any(oddPacked):
		return false, errors.New("the times could be times of day, with 130 for 1:30, or numbers; " + cure)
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
		return week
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

// TimesInUse records which minutes of a cyclic frame are in use.
type TimesInUse struct {
	minutes [2 * 7 * 24 * 60]bool // a week may start as late as Sunday night
}

// Add records a position.
func (u *TimesInUse) Add(p truesite.Position) {
	u.minutes[min(max(int64(p/axis.Minute), 0), int64(len(u.minutes)-1))] = true
}

// Merge adds the times of another record.
func (u *TimesInUse) Merge(other *TimesInUse) {
	for minute, used := range &other.minutes {
		u.minutes[minute] = u.minutes[minute] || used
	}
}

// extent returns the earliest time and the latest, and the widest gap between
// them with its middle.
func (u *TimesInUse) extent() (first, last, gap, middle truesite.Position) {
	first = -1
	for minute, used := range &u.minutes {
		if !used {
			continue
		}
		t := hoursAndMinutes(0, minute)
		if first < 0 {
			first = t
		} else if t-last > gap {
			gap, middle = t-last, (t+last)/2
		}
		last = t
	}
	return first, last, gap, middle
}

// CheckMidnight refuses times that are closer together across midnight than
// across the day, or across the end of Sunday than across the week, unless the
// user has said when the day starts.
func (f *Frame) CheckMidnight(u *TimesInUse) error {
	if !f.IsCyclic() || f.options.startsSet {
		return nil
	}
	first, last, gap, middle := u.extent()
	if f.Kind == week {
		const sunday = 6 * axis.Day
		if last < sunday || gap < first+7*axis.Day-last+axis.Day {
			return nil
		}
		day := weekdayNames[min((middle+gap/2)/axis.Day, 6)][:3]
		return fmt.Errorf("the days lie on both sides of Sunday night; "+
			"use --day-starts %s if the week starts on that day, or --day-starts mon if it starts on Monday", day)
	}
	// Opening hours leave a night of eight hours or more, and have no break of six.
	const shortestNight, longestBreak = 8 * axis.Hour, 6 * axis.Hour
	overnight := first + axis.Day - last
	// Times past 24:00 show that the file already counts across midnight.
	counted := last >= axis.Day && gap < 12*axis.Hour || first >= axis.Day || last >= 2*axis.Day
	if overnight >= shortestNight || gap <= max(overnight, longestBreak) || counted {
		return nil
	}
	return fmt.Errorf("the times %s and %s lie on both sides of midnight; "+
		"use --day-starts %s if the early ones belong to the night after, or --day-starts 0:00 if all are in one day",
		f.Position(last), f.Position(first), axis.Axis{Kind: axis.Clock}.Tick(middle/axis.Hour*axis.Hour))
}
