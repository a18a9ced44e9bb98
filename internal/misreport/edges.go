package misreport

import (
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

// edges yields a place for every ranking on a line, a tree or a network: first the
// ones that are easiest to name. It reports false if some ranking occurs only
// between two lengths that nine decimals can write.
func (l *lister) edges() (complete bool) {
	for _, p := range l.places {
		l.addOnEdge(p)
	}
	if l.space.Named() {
		for _, p := range l.space.Names() {
			l.add(p)
		}
	}
	if l.space.Kind() == space.Line {
		l.beyondTheSites()
	}

	complete = true
	for e := range l.sites.Edges() {
		if l.stopped {
			break
		}
		complete = l.walk(e) && complete
	}
	return complete
}

// walk yields a place in each stretch of an edge, and then the borders between them.
func (l *lister) walk(e space.Edge) (complete bool) {
	if e.Length > truesite.MaxPosition {
		return false // twice that would overflow
	}
	borders := doubleBorders(e)
	complete = true
	for i := 1; i < len(borders) && !l.stopped; i++ {
		first, last := borders[i-1]/2+1, (borders[i]-1)/2
		if first > last {
			complete = false
			continue
		}
		// The middle half is safest from the rounding of coordinates.
		quarter := (last - first) / 4
		l.addOnEdge(e.At(axis.Roundest(first+quarter, last-quarter)))
	}
	for _, double := range borders {
		if double%2 != 0 {
			complete = false
		} else if !l.stopped {
			l.addOnEdge(e.At(double / 2))
		}
	}
	return complete
}

// doubleBorders returns twice the distance along an edge of its two ends, and of
// each point at which a site behind is as near as a site ahead.
//
// The way to a site runs back through the start of the edge up to some point, its
// turn, and onward through the end after that. Two sites on the same side keep their
// order. A site is paired with itself too, since a tie can end at its turn.
func doubleBorders(e space.Edge) []space.Length {
	turn := func(site int) space.Length { return e.FromEnd[site] + e.Length - e.FromStart[site] }
	borders := []space.Length{0, 2 * e.Length}
	for behind, back := range e.FromStart {
		if turn(behind) == 0 {
			continue
		}
		for ahead, onward := range e.FromEnd {
			double := onward + e.Length - back
			if double > 0 && double < 2*e.Length && turn(ahead) <= double && double <= turn(behind) {
				borders = append(borders, double)
			}
		}
	}
	slices.Sort(borders)
	return slices.Compact(borders)
}

// addOnEdge yields a place of a line or a network. On a map a person reports
// coordinates, which need not lead back to the very same place. So what counts as
// real is where they do lead.
func (l *lister) addOnEdge(p space.Place) {
	point, mapped := l.space.Point(p)
	if !mapped || l.space.Named() || l.space.Kind() == space.Line {
		l.add(p)
		return
	}
	for _, point := range []geo.Point{l.typable(point), point} {
		if reached, ok := l.addPoint(point); ok && reached == p {
			return
		}
	}
	l.offer(dataset.Location{Place: p}, true)
}

// beyondTheSites yields places far out on a line. They rank the sites as the outer
// sites do, but may sway a rule that looks at distances.
func (l *lister) beyondTheSites() {
	if l.space.Route() != nil {
		return // a route ends
	}
	first, last := l.places[0].Position(), l.places[len(l.places)-1].Position()
	for far := max(last-first, truesite.Unit); far < truesite.MaxPosition/10; far *= 10 {
		l.add(space.AtPosition(max(first-far, -truesite.MaxPosition)))
		l.add(space.AtPosition(min(last+far, truesite.MaxPosition)))
	}
}
