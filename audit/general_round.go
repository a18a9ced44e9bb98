package audit

import (
	"fmt"
	"sync"
	"sync/atomic"
)

// A generalFinding is a profitable lie that has been replayed.
type generalFinding struct {
	lies  []GeneralLie
	after generalProspect
}

// A generalRound is the search of all groups of one size.
type generalRound struct {
	*generalSearch
	plan generalPlan
	list func() (placeList, error) // made once, when the first group needs it

	listed       atomic.Bool // whether any group did
	hypothetical atomic.Bool // whether a hypothetical place would pay
}

// round searches every group of a size.
func (s *generalSearch) round(size int) (round[generalFinding], error) {
	p, err := s.plan(size)
	if err != nil {
		return round[generalFinding]{}, err
	}
	g := &generalRound{generalSearch: s, plan: p}
	g.list = sync.OnceValues(func() (placeList, error) {
		g.listed.Store(true)
		return s.listPlaces(p, size)
	})
	parties, total := selections(p.classes, func(class []int) int { return len(class) }, size)
	r := round[generalFinding]{total: total}
	err = r.run(s.ctx, func(yield func(task[generalFinding]) bool) {
		for classes := range parties {
			search := func(halt func() bool) (*generalFinding, int64, error) {
				a := generalAttempt{generalRound: g, classes: classes, halt: halt}
				found, err := a.search()
				return found, a.tries, err
			}
			if !yield(search) {
				return
			}
		}
	}, s.Progress)
	r.exact, r.method = g.coverage()
	return r, err
}

// coverage says whether a round that found no lie covered every report, and how.
func (g *generalRound) coverage() (exact bool, method string) {
	switch {
	case g.plan.onlyLeaving && g.Leave:
		return true, g.plan.method + "Each agent also tried dropping out."
	case !g.listed.Load():
		return true, g.plan.method + "That covers every real report."
	}
	list, _ := g.list()
	switch {
	case g.hypothetical.Load():
		return false, fmt.Sprintf("Some ranking of the sites would pay, but none of the %d that "+
			"were found at real places does. A place that gives it may exist.", list.real)
	case !list.complete:
		return false, fmt.Sprintf("%d places were tried. "+
			"No lie was found, but other reports might pay.", list.real)
	case g.Needs && g.plan.open.Len() > maxFlips:
		return false, "Every place was covered, but false needs only one at a time."
	}
	return true, fmt.Sprintf("%sEvery ranking that a report can give was tried, "+
		"of which %d differ in effect. That covers every real report.",
		g.plan.method, len(list.places))
}
