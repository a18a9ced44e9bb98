package value

import (
	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/pattern"
)

var (
	isoDuration = pattern.New(`^p(?:(\d{1,4})d)?` +
		`(?:t(?:(\d{1,4})h)?(?:(\d{1,6})m)?(?:(\d{1,8}(?:\.\d{1,9})?)s)?)?$`)
	wordDuration = pattern.New(`^(?:(\d{1,4}) ?(?:d|days?),? ?)?(?:(\d{1,4}) ?(?:h|hrs?|hours?),? ?)?` +
		`(?:(\d{1,6}) ?(?:m|mn|mins?|minutes?),? ?)?(?:(\d{1,8}(?:\.\d{1,9})?) ?(?:s|secs?|seconds?))?$`)
	daysAndClock = pattern.New(`^(\d{1,4})(?: ?(?:d|days?),? |\.)` +
		`(\d\d?):([0-5]\d):([0-5]\d(?:\.\d{1,9})?)$`)
	spacedHours = pattern.New(`^()(\d\d?) ?(?:h|時|时|点) ?([0-5]\d)分?()$`)
)

// readElapsed reads 1 h 30 min, PT1H30M, "1 day, 2:30:00" or 9 h 30. A single
// number with a unit is left to be a quantity.
func (m *moment) readElapsed(s string) bool {
	for _, form := range []*pattern.Pattern{isoDuration, wordDuration, daysAndClock, spacedHours} {
		match := form.FindStringSubmatch(s)
		if match == nil {
			continue
		}
		parts := 0
		for _, part := range match[1:] {
			parts += min(len(part), 1)
		}
		seconds, _ := truesite.ParsePosition("0" + match[4])
		m.clock = hoursAndMinutes(24*atoi(match[1])+atoi(match[2]), atoi(match[3])) + seconds
		m.timed = true
		return parts > 1 || parts == 1 && form == isoDuration
	}
	return false
}
