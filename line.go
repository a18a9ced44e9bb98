package truesite

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
)

// A line holds the sites. In the paper's terms its slots are the multiset
// a[0] ≤ a[1] ≤ …, in which a site stands once for each facility that it can hold.
// Window j of width k is the slots j to j+k-1.
type line struct {
	k     int // facilities
	sites []Site
	slots []slot
}

type slot struct {
	position Position
	site     int
}

// maxSlots bounds the memory of a line. Only more than ten facilities reach it.
const maxSlots = 10 * MaxSites

func newLine(k int, sites []Site) (*line, error) {
	if k < 1 || k > MaxFacilities {
		return nil, fmt.Errorf("%d facilities is %w: use 1 to %d", k, ErrRange, MaxFacilities)
	}
	if len(sites) > MaxSites {
		return nil, fmt.Errorf("%d sites is %w: the limit is %d", len(sites), ErrRange, MaxSites)
	}
	l := &line{k: k, sites: make([]Site, 0, len(sites))}
	room := 0
	for i, s := range sites {
		switch {
		case !inRange(s.Position):
			return nil, fmt.Errorf("site %d: position %v is %w: the limit is ±%v",
				i, s.Position, ErrRange, MaxPosition)
		case s.Capacity < 0:
			return nil, fmt.Errorf("site %d: capacity %d is %w: use 0 or more", i, s.Capacity, ErrRange)
		case s.Capacity > 0:
			l.sites = append(l.sites, s)
			room += min(s.Capacity, k) // more copies than k would only repeat a window
		}
	}
	switch {
	case room < k:
		return nil, fmt.Errorf("too few sites: they have room for %d of the %d facilities; "+
			"add a site or raise a capacity", room, k)
	case room > maxSlots:
		return nil, fmt.Errorf("a total site capacity of %d is %w: the limit is %d",
			room, ErrRange, maxSlots)
	}
	slices.SortFunc(l.sites, func(a, b Site) int {
		return cmp.Or(compareSites(a, b), cmp.Compare(a.Capacity, b.Capacity))
	})
	l.slots = make([]slot, 0, room)
	for i, s := range l.sites {
		for range min(s.Capacity, k) {
			l.slots = append(l.slots, slot{position: s.Position, site: i})
		}
	}
	return l, nil
}

func compareSites(a, b Site) int {
	return cmp.Or(cmp.Compare(a.Position, b.Position), cmp.Compare(a.Name, b.Name))
}

func (l *line) position(slot int) Position { return l.slots[slot].position }

func (l *line) site(slot int) Site { return l.sites[l.slots[slot].site] }

// landmarks returns the points up to which rules and costs count the agents: the
// borders and the middles of the windows and, for two facilities, the sites.
func (l *line) landmarks() []int64 {
	spans := []int{l.k - 1, l.k}
	if l.k == 2 {
		spans = append(spans, 0)
	}
	var points []int64
	for _, span := range spans {
		for j := range len(l.slots) - span {
			points = append(points, int64(middle(l.position(j), l.position(j+span))))
		}
	}
	return points
}

// placement puts the facilities on window j, in order.
func (l *line) placement(j int) Placement {
	p := make(Placement, l.k)
	for i := range p {
		p[i] = l.site(j + i)
	}
	return p
}

// tighten returns the narrowest window inside the span of window j, the
// leftmost of equals. It is as good as j for everyone who needs all facilities.
func (l *line) tighten(j int) int {
	lo, hi := l.position(j), l.position(j+l.k-1)
	width := func(i int) Position { return l.position(i+l.k-1) - l.position(i) }
	best := sort.Search(j, func(i int) bool { return l.position(i) >= lo })
	for i := best + 1; width(best) > 0 && i+l.k <= len(l.slots) && l.position(i+l.k-1) <= hi; i++ {
		if width(i) < width(best) {
			best = i
		}
	}
	return best
}

// validate checks a placement that may come from a user's mechanism.
func (l *line) validate(p Placement) error {
	if len(p) != l.k {
		return fmt.Errorf("the mechanism placed %d facilities, not %d", len(p), l.k)
	}
	for f, s := range p {
		used := 1
		for _, earlier := range p[:f] {
			if compareSites(earlier, s) == 0 {
				used++
			}
		}
		room := 0
		i, _ := slices.BinarySearchFunc(l.sites, s, compareSites)
		for ; room < used && i < len(l.sites) && compareSites(l.sites[i], s) == 0; i++ {
			room += min(l.sites[i].Capacity, l.k)
		}
		if room < used {
			return fmt.Errorf("the mechanism put facility %d on site %q at %v, "+
				"which is unknown or full",
				f+1, s.Name, s.Position)
		}
	}
	return nil
}
