package truesite

import "sort"

// A Zone is a stretch of the line whose points all have the same favourite
// sites: the positions x with Low < x ≤ High. The first zone's Low is below
// -MaxPosition, and the last zone's High is above MaxPosition. A border that
// needs a tenth decimal is rounded down, which moves no Position across it.
type Zone struct{ Low, High Position }

// Zones returns the zones of the paper's equation (2), from left to right: one
// for each window of as many adjacent sites as there are facilities, unless no
// position falls in it. [Instance.Peak] of a zone's High gives its sites.
func (in *Instance) Zones() []Zone {
	var zones []Zone
	w := in.line.windows()
	for j := range w.count() {
		if z := w.zone(j); z.Low < z.High {
			zones = append(zones, z)
		}
	}
	return zones
}

// Peak returns the adjacent sites that an agent at x who needs every facility
// likes best. On a border the left window wins. If a narrower window lies
// inside that one, as (12, 12) does in (6, 12), it is taken instead: it is as
// good for everyone, and better for some.
func (in *Instance) Peak(x Position) Placement {
	return in.line.placement(in.line.tighten(in.line.windows().peak(x)))
}

// windows are the runs of k adjacent slots, with perhaps one slot taken out.
type windows struct {
	slots []slot
	k     int
	taken int // len(slots) if none is
}

// windows returns the choices for all facilities together.
func (l *line) windows() windows { return windows{slots: l.slots, k: l.k, taken: len(l.slots)} }

// singles returns the choices for one facility.
func (l *line) singles() windows { return windows{slots: l.slots, k: 1, taken: len(l.slots)} }

func (w windows) count() int {
	if w.taken < len(w.slots) {
		return len(w.slots) - w.k
	}
	return len(w.slots) - w.k + 1
}

// slot returns the index in the line of the i-th free slot.
func (w windows) slot(i int) int {
	if i >= w.taken {
		return i + 1
	}
	return i
}

// doubleBorder returns a[j] + a[j+k]: twice the point at which windows j and j+1 tie.
func (w windows) doubleBorder(j int) Position {
	return w.slots[w.slot(j)].position + w.slots[w.slot(j+w.k)].position
}

// peak returns the first window j with 2x ≤ a[j] + a[j+k], or else the last.
func (w windows) peak(x Position) int {
	return sort.Search(w.count()-1, func(j int) bool { return x <= w.doubleBorder(j)>>1 })
}

// doublePeak is peak for a point given as twice its value, such as a midpoint.
func (w windows) doublePeak(x2 Position) int {
	return sort.Search(w.count()-1, func(j int) bool { return x2 <= w.doubleBorder(j) })
}

func (w windows) zone(j int) Zone {
	z := Zone{Low: -MaxPosition - 1, High: MaxPosition + 1}
	if j > 0 {
		z.Low = w.doubleBorder(j-1) >> 1
	}
	if j < w.count()-1 {
		z.High = w.doubleBorder(j) >> 1
	}
	return z
}

// differ reports whether windows i and j stand at different positions.
func (w windows) differ(i, j int) bool {
	for d := range w.k {
		if w.slots[w.slot(i+d)].position != w.slots[w.slot(j+d)].position {
			return true
		}
	}
	return false
}
