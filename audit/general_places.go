package audit

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

const (
	// maxDistances and maxPlaces bound the memory of the places to try: 256 MiB.
	maxDistances = 1 << 25
	maxPlaces    = 1 << 17

	// maxRankings bounds the ways in which a group can rank the sites, if all are
	// to be tried: up to 8 sites for one agent, and 6 for two.
	maxRankings = 1 << 20

	// maxGuesses is how many places one agent tries under an unknown mechanism. It
	// keeps a small audit within a second.
	maxGuesses = 600
)

// A placeList holds the false places to try, no two with the same effect.
type placeList struct {
	places   []Place // the real ones first
	real     int
	complete bool // whether every report has the effect of one of them
}

// listPlaces collects the places for groups of a size.
func (s *generalSearch) listPlaces(p generalPlan, size int) (placeList, error) {
	limit := min(maxPlaces, maxDistances/s.sites)
	if p.signature == nil {
		// A group tries all combinations, so it gets far fewer.
		limit = min(limit, max(maxGuesses/(size*size*size*size), s.sites+1))
		p.signature = s.allDistances
	}
	var places []Place
	seen := map[string]int{}
	add := func(place Place) bool {
		key := p.signature(func(site int) truesite.Position { return place.Distances[site] })
		i, known := seen[key]
		if !known {
			i, seen[key] = len(places), len(places)
			places = append(places, Place{})
		}
		if !known || places[i].Hypothetical && !place.Hypothetical {
			place.Distances = slices.Clone(place.Distances)
			places[i] = place
		}
		return len(places) < limit && s.ctx.Err() == nil
	}

	if s.in.Geometry() == general.Table && p.ranked == nil {
		s.madeUpRows(limit/2, add)
	}
	complete, err := s.givenPlaces(add)
	if err != nil {
		return placeList{}, err
	}
	complete = complete && len(places) < limit && p.ranked != nil
	if !complete && p.ranked != nil && fewRankings(len(p.ranked), size) {
		limit, complete = math.MaxInt, true
		for ranking := range permutations(p.ranked) {
			complete = complete && add(s.rankedAs(ranking))
		}
	}

	list := placeList{complete: complete}
	for _, hypothetical := range []bool{false, true} {
		list.real = len(list.places)
		for _, place := range places {
			if place.Hypothetical == hypothetical {
				list.places = append(list.places, place)
			}
		}
	}
	return list, s.ctx.Err()
}

// givenPlaces lists the caller's places, or else those of the agents.
func (s *generalSearch) givenPlaces(add func(Place) bool) (complete bool, err error) {
	if s.places == nil {
		s.agentPlaces(add)
		return false, nil
	}
	var invalid error
	complete, err = s.places(s.ctx, func(place Place) bool {
		if len(place.Distances) != s.sites {
			invalid = fmt.Errorf("the place %v has %d distances: give one for each of the %d sites",
				place.Label, len(place.Distances), s.sites)
		}
		return invalid == nil && add(place)
	})
	return complete, cmp.Or(err, invalid)
}

func (s *generalSearch) agentPlaces(add func(Place) bool) {
	distances := make([]truesite.Position, s.sites)
	for agent := range s.in.Len() {
		for site := range distances {
			distances[site] = s.in.Distance(agent, site)
		}
		if !add(Place{Distances: distances, Label: agent}) {
			return
		}
	}
}

// rankedAs makes up a place that is 1, 2, ... from the sites of a ranking, and
// farther from all others. Only in a table is that sure to be a real report.
func (s *generalSearch) rankedAs(ranking []int) Place {
	farther := truesite.Position(len(ranking)+1) * truesite.Unit
	distances := slices.Repeat([]truesite.Position{farther}, s.sites)
	for rank, site := range ranking {
		distances[site] = truesite.Position(rank+1) * truesite.Unit
	}
	return Place{Distances: distances, Hypothetical: s.in.Geometry() != general.Table}
}

// madeUpRows lists rows of a table: for each site the one that speaks most for it,
// and then so many rankings, drawn by a fixed seed so that a result repeats.
func (s *generalSearch) madeUpRows(rankings int, add func(Place) bool) {
	const far = 1_000_000 * truesite.Unit // beyond any real distance or travel time
	for site := range s.sites {
		distances := slices.Repeat([]truesite.Position{far}, s.sites)
		distances[site] = 0
		if !add(Place{Distances: distances}) {
			return
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range rankings {
		if !add(s.rankedAs(random.Perm(s.sites))) {
			return
		}
	}
}

// fewRankings reports whether a group can try every ranking of so many sites.
func fewRankings(sites, size int) bool {
	rankings := math.Gamma(float64(sites + 1))
	return rankings <= maxPlaces && math.Pow(rankings, float64(size)) <= maxRankings
}

// permutations yields every order of the items, in one reused slice.
func permutations(items []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		order := slices.Clone(items)
		var arrange func(from int) bool
		arrange = func(from int) bool {
			if from == len(order) {
				return yield(order)
			}
			for i := from; i < len(order); i++ {
				order[from], order[i] = order[i], order[from]
				if !arrange(from + 1) {
					return false
				}
				order[from], order[i] = order[i], order[from]
			}
			return true
		}
		arrange(0)
	}
}

// allDistances is the signature that takes no two different places for alike.
func (s *generalSearch) allDistances(distance func(site int) truesite.Position) string {
	var key []byte
	for site := range s.sites {
		key = binary.AppendVarint(key, int64(distance(site)))
	}
	return string(key)
}

// preference orders the sites as someone at these distances ranks them.
func preference(distance func(site int) truesite.Position) func(a, b int) int {
	return func(a, b int) int { return cmp.Or(cmp.Compare(distance(a), distance(b)), a-b) }
}

// appendRanking appends, for each site, how many of the marks rank above it. That
// tells how every mark compares with every site.
func appendRanking(key []byte, sites, marks []int, distance func(site int) truesite.Position) []byte {
	compare := preference(distance)
	marks = slices.SortedFunc(slices.Values(marks), compare)
	for _, site := range sites {
		above := sort.Search(len(marks), func(i int) bool { return compare(marks[i], site) >= 0 })
		key = binary.AppendUvarint(key, uint64(above))
	}
	return key
}
