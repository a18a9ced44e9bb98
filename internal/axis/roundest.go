package axis

import "github.com/truesite/truesite"

// Roundest returns a position from lo to hi with as few digits as possible.
func Roundest(lo, hi truesite.Position) truesite.Position {
	middle := (lo + hi) >> 1
	for step := truesite.Position(1e18); ; step /= 10 {
		below := middle - (middle%step+step)%step
		if below >= lo && (middle-below <= step/2 || below+step > hi) {
			return below
		}
		if below+step <= hi {
			return below + step
		}
	}
}
