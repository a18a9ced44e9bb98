package value

import (
	"fmt"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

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
	if f.Kind == axis.Week {
		const sunday = 6 * axis.Day
		if last < sunday || gap < first+7*axis.Day-last+axis.Day {
			return nil
		}
		day := weekdayNames[min((middle+gap/2)/axis.Day, 6)][:3]
		return fmt.Errorf("the days lie on both sides of Sunday night; "+
			"use --day-starts %s if the week starts on that day, "+
			"or --day-starts mon if it starts on Monday", day)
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
		"use --day-starts %s if the early ones belong to the night after, "+
		"or --day-starts 0:00 if all are in one day",
		f.Position(last), f.Position(first),
		axis.Axis{Kind: axis.Clock}.Tick(middle/axis.Hour*axis.Hour))
}
