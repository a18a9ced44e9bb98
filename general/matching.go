package general

import (
	"slices"
)

// nowhere is the site of a facility that is not placed yet.
const nowhere = -1

// An option is a site that a facility could take, and what that would cost.
type option struct {
	site int
	cost wide
}

// freeOptions returns the first k sites as options that cost nothing. Of k
// facilities, none has to go past its k best sites: the others fill at most k-1.
func freeOptions(sites []int, k int) []option {
	options := make([]option, min(k, len(sites)))
	for i := range options {
		options[i].site = sites[i]
	}
	return options
}

// keepBest adds an option to a list of the k cheapest so far, after its equals.
func keepBest(best []option, o option, k int) []option {
	i := len(best)
	for i > 0 && o.cost.less(best[i-1].cost) {
		i--
	}
	if i == k {
		return best
	}
	return slices.Insert(best[:min(len(best), k-1)], i, o)
}

// A matching gives sites to some of the facilities, within the room that there
// is, at the least total cost. It grows by successive shortest paths.
type matching struct {
	room    []int      // what each site has left; changed in place
	options [][]option // each facility's, from the cheapest
	taken   []option   // by the facilities that are placed
	placed  Set
}

func newMatching(room []int, options [][]option) *matching {
	return &matching{room: room, options: options, taken: make([]option, len(options))}
}

// A move sends a facility to a site, and may push another one out of it.
type move struct {
	to     option
	pushes int  // a facility, or nobody
	extra  wide // the cost of this move and of all that follow from it
}

const nobody = -1

// insert adds facility f, moving others if it must, and reports whether there was
// room. Among equally cheap ways, f gets the earliest of its options.
func (m *matching) insert(f int) bool {
	options := m.options[f]
	if len(options) > 0 && m.room[options[0].site] > 0 {
		m.take(f, options[0])
		return true
	}
	moves, movable := m.cheapestMoves()
	next, ok := m.bestMove(f, moves, movable)
	if !ok {
		return false
	}
	for next.pushes != nobody {
		pushed := next.pushes
		m.remove(pushed)
		m.take(f, next.to)
		f, next = pushed, moves[pushed]
	}
	m.take(f, next.to)
	return true
}

// cheapestMoves finds, by Bellman and Ford's method, the cheapest way for each
// placed facility to leave its site, and which of them have any.
func (m *matching) cheapestMoves() (moves []move, movable Set) {
	moves = make([]move, len(m.options))
	for changed := true; changed; {
		changed = false
		for f := range m.placed.All() {
			next, ok := m.bestMove(f, moves, movable)
			if ok && (!movable.Has(f) || next.extra.less(moves[f].extra)) {
				moves[f] = next
				movable |= only(f)
				changed = true
			}
		}
	}
	return moves, movable
}

// bestMove returns f's cheapest move to a site with room, or to one whose holder
// is known to be movable.
func (m *matching) bestMove(f int, moves []move, movable Set) (best move, found bool) {
	consider := func(next move) {
		if !found || next.extra.less(best.extra) {
			best, found = next, true
		}
	}
	now := option{site: nowhere}
	if m.placed.Has(f) {
		now = m.taken[f]
	}
	for _, o := range m.options[f] {
		if o.site == now.site {
			continue
		}
		extra := o.cost.minus(now.cost)
		if m.room[o.site] > 0 {
			consider(move{to: o, pushes: nobody, extra: extra})
			break // the later options cost no less
		}
		for g := range movable.All() {
			if m.taken[g].site == o.site {
				consider(move{to: o, pushes: g, extra: extra.plus(moves[g].extra)})
			}
		}
	}
	return best, found
}

func (m *matching) take(f int, o option) {
	m.taken[f] = o
	m.placed |= only(f)
	m.room[o.site]--
}

func (m *matching) remove(f int) {
	m.placed &^= only(f)
	m.room[m.taken[f].site]++
}

// clear removes every facility, which gives the room back.
func (m *matching) clear() {
	for f := range m.placed.All() {
		m.remove(f)
	}
}

// insertAll reports whether all these facilities could be added.
func (m *matching) insertAll(facilities Set) bool {
	for f := range facilities.All() {
		if !m.insert(f) {
			return false
		}
	}
	return true
}

// rivals returns f, which found no room, and all that compete with it: together
// they have one place too few.
func (m *matching) rivals(f int) Set {
	rivals := only(f)
	for seen := Set(0); seen != rivals; {
		next := (rivals &^ seen).first()
		seen |= only(next)
		for _, o := range m.options[next] {
			for g := range m.placed.All() {
				if m.taken[g].site == o.site {
					rivals |= only(g)
				}
			}
		}
	}
	return rivals
}

// fits reports whether an empty matching has room for these facilities. It
// leaves the matching empty.
func (m *matching) fits(facilities Set) bool {
	defer m.clear()
	return m.insertAll(facilities)
}

// settle writes to p the cheapest sites for some facilities that leave room for
// the others. Among equals, the first facility gets its earliest option, then the
// second, and so on. The matching must be empty, and all must fit. Their places
// stay taken, and the matching is empty again.
func (m *matching) settle(p Placement, facilities, others Set) {
	for f := range facilities.All() {
		facilities &^= only(f)
		m.insertAll(facilities | others)
		m.insert(f)
		p[f] = m.taken[f].site
		m.placed &^= only(f)
		m.clear()
	}
}

// minimizeLargest drops the options of some facilities that cost more than the
// largest cost among them has to be, with room left for the others. Those that
// remain become free, and keep their order. The matching must be empty.
func (m *matching) minimizeLargest(facilities, others Set) {
	full := slices.Clone(m.options)
	var limits []wide
	for f := range facilities.All() {
		for _, o := range full[f] {
			limits = append(limits, o.cost)
		}
	}
	slices.SortFunc(limits, wide.cmp)

	restrict := func(limit wide) {
		for f := range facilities.All() {
			n := len(full[f])
			for n > 0 && limit.less(full[f][n-1].cost) {
				n--
			}
			m.options[f] = full[f][:n]
		}
	}
	least, _ := slices.BinarySearchFunc(limits, 0, func(limit wide, _ int) int {
		restrict(limit)
		if m.fits(facilities | others) {
			return +1
		}
		return -1
	})
	if len(limits) > 0 {
		restrict(limits[least])
	}
	for f := range facilities.All() {
		for i := range m.options[f] {
			m.options[f][i].cost = wide{}
		}
	}
}
