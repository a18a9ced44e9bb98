package audit

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite/general"
)

// A claim is what one agent reports. It fits every agent of her class.
type claim struct {
	place  *Place      // nil for her own
	flips  general.Set // the needs that she adds or hides
	leaves bool
}

// A generalAttempt is the search of one kind of group.
type generalAttempt struct {
	*generalRound
	classes [][]int // of each member; equal ones are next to each other
	halt    func() bool
	tries   int64 // how often the mechanism ran
}

// search returns the first lie that pays.
func (a *generalAttempt) search() (*generalFinding, error) {
	places, err := a.falsePlaces()
	if err != nil || places == nil {
		return nil, err
	}
	group := a.pick(nil)
	kinds := make([][]claim, len(group))
	for i, agent := range group {
		kinds[i] = a.claimsOfNeeds(agent)
	}
	var tried []generalProspect // and found not to pay
	realOnly := false
	for claims := range product(kinds) {
		lists := make([][]*Place, len(group))
		for i, c := range claims {
			lists[i] = places
			if c.leaves {
				lists[i] = places[:1]
			}
		}
		for picks := range product(lists) {
			if a.halt() {
				return nil, nil
			}
			hypothetical := false
			for i, place := range picks {
				claims[i].place = place
				hypothetical = hypothetical || place != nil && place.Hypothetical
			}
			if hypothetical && realOnly {
				continue
			}
			after, err := a.try(group, claims)
			if err != nil {
				return nil, err
			}
			if after.equal(a.honest) || slices.ContainsFunc(tried, after.equal) {
				continue
			}
			liars := a.pick(&after)
			switch {
			case !a.pays(len(liars), func(i int) int { return a.gain(liars[i], after) }):
				tried = append(tried[max(len(tried)-maxRemembered, 0):], after)
			case hypothetical:
				realOnly = true
				a.hypothetical.Store(true)
			default:
				return a.replay(liars, slices.Clone(claims), after)
			}
		}
	}
	return nil, nil
}

// maxRemembered is how many outcomes a search keeps, so as not to go through a
// large class again for each report that leads to one of them.
const maxRemembered = 32

// falsePlaces returns the places for the group to try, after nil for its own. It
// returns none if the group cannot gain.
func (a *generalAttempt) falsePlaces() ([]*Place, error) {
	places := []*Place{nil}
	if a.plan.onlyLeaving {
		return places, nil
	}
	var rankings [][]int
	if a.plan.mayGain != nil {
		var possible bool
		possible, rankings = a.plan.mayGain(a.classes)
		if !possible {
			return nil, nil
		}
	}
	list, err := a.list()
	for i := range list.places {
		places = append(places, &list.places[i])
	}
	if !list.complete && a.in.Geometry() == general.Table {
		for _, ranking := range rankings {
			places = append(places, new(a.rankedAs(ranking)))
		}
	}
	return places, err
}

// maxFlips is the most facilities of which every subset is tried as a false need.
const maxFlips = 10

// claimsOfNeeds returns what an agent may say apart from her place, the truth first.
func (a *generalAttempt) claimsOfNeeds(agent int) []claim {
	claims := []claim{{}}
	if a.Needs && !a.plan.onlyLeaving {
		for f := range a.plan.open.All() {
			known := len(claims)
			if a.plan.open.Len() > maxFlips {
				known = 1
			}
			for _, c := range claims[:known] {
				claims = append(claims, claim{flips: c.flips | general.SetOf(f)})
			}
		}
		claims = slices.DeleteFunc(claims, func(c claim) bool { return a.claimed(agent, c) == 0 })
	}
	if a.Leave {
		claims = append(claims, claim{leaves: true})
	}
	return claims
}

// claimed returns the needs that an agent reports. She must name some facility, so
// if she hides all her needs she names one that no lie can move, if there is one.
func (a *generalAttempt) claimed(agent int, c claim) general.Set {
	if needs := a.in.Agent(agent).Needs ^ c.flips; needs != 0 {
		return needs
	}
	for f := range (a.facilities &^ a.plan.open).All() {
		return general.SetOf(f)
	}
	return 0
}

// pick returns one agent of each class. Given a prospect, it takes those who gain
// by it first, and then those who lose nothing.
func (a *generalAttempt) pick(after *generalProspect) []int {
	group := make([]int, 0, len(a.classes))
	for _, class := range a.classes {
		best, most := -1, -2 // below any gain
		for _, agent := range class {
			if slices.Contains(group, agent) {
				continue
			}
			gain := +1
			if after != nil {
				gain = a.gain(agent, *after)
			}
			if gain > most {
				best, most = agent, gain
			}
			if gain > 0 {
				break
			}
		}
		group = append(group, best)
	}
	return group
}

// try runs the mechanism on the claims of a group.
func (a *generalAttempt) try(group []int, claims []claim) (generalProspect, error) {
	if !slices.ContainsFunc(claims, func(c claim) bool { return c != claim{} }) {
		return a.honest, nil
	}
	a.tries++
	in := a.in
	for i, agent := range group {
		var err error
		switch c := claims[i]; {
		case c.leaves:
			if in, err = in.Without(agent); err != nil {
				return a.honest, nil //nolint:nilerr // nobody would be left, so nothing is decided anew
			}
		case c.place == nil:
			in, err = in.WithReport(agent, nil, a.claimed(agent, c))
		default:
			in, err = in.WithReport(agent, c.place.Distances, a.claimed(agent, c))
		}
		if err != nil {
			return generalProspect{}, err
		}
	}
	return a.evaluate(in)
}

// replay runs a lie with exactly these liars, and no falser than it must be.
func (a *generalAttempt) replay(
	liars []int, claims []claim, after generalProspect,
) (*generalFinding, error) {
	again, err := a.try(liars, claims)
	if err != nil {
		return nil, err
	}
	if !again.equal(after) {
		return nil, fmt.Errorf("%T gave two outcomes for like reports: "+
			"it must not vary between runs", a.mechanism)
	}
	simplify := func(i int, simpler claim) {
		was := claims[i]
		claims[i] = simpler
		again, err := a.try(liars, claims)
		if err != nil || !again.equal(after) || a.claimed(liars[i], simpler) == 0 {
			claims[i] = was
		}
	}
	f := &generalFinding{after: after}
	for i, agent := range liars {
		simplify(i, claim{flips: claims[i].flips})
		for facility := range claims[i].flips.All() {
			fewer := claims[i].flips &^ general.SetOf(facility)
			simplify(i, claim{place: claims[i].place, flips: fewer})
		}
		f.lies = append(f.lies, GeneralLie{
			Index:     agent,
			Place:     claims[i].place,
			Needs:     a.claimed(agent, claims[i]),
			Left:      claims[i].leaves,
			Cost:      a.cost(agent, a.honest),
			CostAfter: a.cost(agent, after),
		})
	}
	slices.SortFunc(f.lies, func(a, b GeneralLie) int { return a.Index - b.Index })
	return f, nil
}
