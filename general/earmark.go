package general

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Earmarks give each facility a list of sites, such that any choice from the
// lists fits the capacities. They depend on the sites alone, and should be
// published before anyone reports.
//
// A built facility has only its own site. A site with room for every unbuilt
// facility that it suits goes on all their lists. The free places of the other
// sites are dealt one at a time, in site order. Each goes to the suitable facility
// whose nearest earmark is farthest away, then to the one with the fewest, then to
// the first, but never so that some facility would be left with no site. In a
// [Table], all earmarks count as equally far.
type Earmarks struct {
	Sites [][]int // for each facility, in site order
	Dealt bool    // whether any place had to be dealt
}

// Earmark returns the earmarks of a problem. It reads no agents, and measures the
// space only if places are dealt and it is no [Table].
func Earmark(ctx context.Context, p Problem) (Earmarks, error) {
	l, err := newLayout(p)
	if err != nil {
		return Earmarks{}, err
	}
	if err := l.checkPlaces(p.Space); err != nil {
		return Earmarks{}, err
	}
	d := newDealer(l)
	var distances matrix
	if len(d.contested) > 0 && l.geometry != Table {
		distances, err = measure(ctx, p.Space, len(l.sites))
		if err != nil {
			return Earmarks{}, err
		}
	}
	return d.deal(ctx, &distances)
}

// A dealer shares out the contested sites.
type dealer struct {
	*layout
	lists     [][]int
	contested []int // the sites whose places are to be dealt
	room      []int // the places still to come
	waiting   Set   // the facilities that have no earmark yet
}

// newDealer makes the earmarks that need no dealing.
func newDealer(l *layout) *dealer {
	d := &dealer{
		layout:  l,
		lists:   make([][]int, len(l.facilities)),
		room:    make([]int, len(l.sites)),
		waiting: l.all,
	}
	for s, site := range l.sites {
		takers := site.Built
		if suited := d.suited(s); suited.Len() <= site.free() {
			takers |= suited
		} else if site.free() > 0 {
			d.contested = append(d.contested, s)
			d.room[s] = site.free()
		}
		for f := range takers.All() {
			d.give(s, f)
		}
	}
	return d
}

// suited returns the unbuilt facilities that site s suits.
func (d *dealer) suited(s int) Set {
	if d.sites[s].For == 0 {
		return d.unbuilt()
	}
	return d.unbuilt() & d.sites[s].For
}

func (d *dealer) give(s, f int) {
	d.lists[f] = append(d.lists[f], s)
	d.waiting &^= only(f)
}

func (d *dealer) deal(ctx context.Context, distances *matrix) (Earmarks, error) {
	for _, s := range d.contested {
		if err := ctx.Err(); err != nil {
			return Earmarks{}, err
		}
		queue := d.queue(s, distances)
		for d.room[s] > 0 {
			d.room[s]--
			// Some choice is always safe: the facility for which a matching
			// had this place in mind, or else any.
			i := slices.IndexFunc(queue, func(f int) bool { return d.leavesRoom(s, f) })
			d.give(s, queue[i])
			queue = slices.Delete(queue, i, i+1)
		}
	}
	for _, list := range d.lists {
		slices.Sort(list)
	}
	return Earmarks{Sites: d.lists, Dealt: len(d.contested) > 0}, nil
}

// queue returns the facilities that site s suits, from the strongest claim.
func (d *dealer) queue(s int, distances *matrix) []int {
	queue := slices.Collect(d.suited(s).All())
	gaps := make([]int64, len(d.facilities))
	for _, f := range queue {
		gaps[f] = d.gap(s, f, distances)
	}
	slices.SortStableFunc(queue, func(f, g int) int {
		return cmp.Or(cmp.Compare(gaps[g], gaps[f]), cmp.Compare(len(d.lists[f]), len(d.lists[g])))
	})
	return queue
}

// gap returns the distance from site s to the nearest earmark of facility f.
func (d *dealer) gap(s, f int, distances *matrix) int64 {
	gap := int64(math.MaxInt64)
	for _, earmark := range d.lists[f] {
		if d.geometry == Table {
			return 0
		}
		gap = min(gap, int64(distances.at(s, d.sites[earmark].Place)))
	}
	return gap
}

// leavesRoom reports whether, once f has a place at site s, the places still to
// come are enough for the other facilities that have none.
func (d *dealer) leavesRoom(s, f int) bool {
	others := d.waiting &^ only(f)
	if others == 0 {
		return true
	}
	options := make([][]option, len(d.facilities))
	for g := range others.All() {
		from, _ := slices.BinarySearch(d.allowed[g], s)
		options[g] = freeOptions(d.allowed[g][from:], others.Len()+1) // s may be full
	}
	return newMatching(d.room, options).fits(others)
}
