package general

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/truesite/truesite"
)

// Sortition is random serial dictatorship. It draws the agents one after another,
// each in proportion to her weight. In her turn an agent places those of her
// facilities that are still unplaced, in the way that costs her least and leaves
// room for the rest. Among equal ways, her first facility takes the nearer site,
// then the earlier one, and so on. What nobody needs takes the earliest sites.
//
// For turn t = 1, 2, ..., the SHA-256 of "SEED:t" is read as a big-endian integer.
// The weights of those who have had no turn are laid end to end, in millionths
// and sorted by name, and the turn goes to the one at that integer modulo their
// total. Agents with the same name, or none, keep the order in which they came.
//
// In every draw and every space, no group can lie about places or needs so that
// all its members gain. So nobody gains alone in expectation either, though a
// group can. A draw takes O(n log n) time for n agents.
type Sortition struct {
	// Seed must stay secret until the reports close, since a name could be
	// chosen to suit it.
	Seed string
}

// A Turn is one in which an agent placed something.
type Turn struct {
	Number int // t, counted from 1 over all turns
	Agent  int
	Placed Set
}

// Place implements [Mechanism].
func (s Sortition) Place(ctx context.Context, in *Instance) (Outcome, error) {
	if err := in.check(); err != nil {
		return Outcome{}, err
	}
	out := Outcome{Placement: in.builtPlacement()}
	open := in.demand().needed &^ in.built
	urn, err := in.newUrn(ctx)
	if err != nil {
		return Outcome{}, err
	}
	for t := 1; open != 0; t++ {
		if err := ctx.Err(); err != nil {
			return Outcome{}, err
		}
		agent := urn.draw(s.Seed, t)
		who := in.person(agent)
		if hers := who.needs & open; hers != 0 {
			in.takeTurn(out.Placement, who)
			out.Turns = append(out.Turns, Turn{Number: t, Agent: agent, Placed: hers})
			open &^= hers
		}
	}
	in.placeRest(out.Placement)
	return out, nil
}

// takeTurn adds to p the facilities that a person needs and that it lacks.
func (in *Instance) takeTurn(p Placement, who person) {
	m, open := in.matchingAround(p)
	hers := who.needs & open
	for f := range hers.All() {
		m.options[f] = in.bestOptions(f, func(s int) wide {
			return product(who.strength(f), in.distances.at(s, who.place))
		})
	}
	if in.model == Farthest {
		m.minimizeLargest(hers, open&^hers)
	}
	m.settle(p, hers, open&^hers)
}

// bestOptions returns the cheapest sites for a facility, as many as can matter.
func (l *layout) bestOptions(f int, cost func(site int) wide) []option {
	k := len(l.facilities)
	best := make([]option, 0, k)
	for _, s := range l.allowed[f] {
		best = keepBest(best, option{site: s, cost: cost(s)}, k)
	}
	return best
}

// matchingAround returns the facilities that p lacks, and an empty matching of
// them to the earliest sites in the room that p leaves.
func (l *layout) matchingAround(p Placement) (*matching, Set) {
	room := l.freePlaces()
	open := p.at(nowhere)
	for f := range (l.unbuilt() &^ open).All() {
		room[p[f]]--
	}
	return newMatching(room, l.earliestOptions()), open
}

// placeRest gives the facilities that p lacks the earliest sites that fit, and
// reports whether there are any.
func (l *layout) placeRest(p Placement) bool {
	if !slices.Contains(p, nowhere) {
		return true
	}
	m, open := l.matchingAround(p)
	if !m.fits(open) {
		return false
	}
	m.settle(p, open, 0)
	return true
}

// Guarantee bounds the expected ratio for the sum, and the ratio of every draw for
// the maximum. There is a bound only with [Farthest] cost, no strengths, nothing
// built, sites that suit everything, and distances that pass
// [Instance.CheckDistances]. If everyone needs everything, it is 3. With two
// facilities it is 5 for the maximum, and 3 + 2t for the sum, where a share t of
// the weight needs only one. Otherwise it is infinite.
func (Sortition) Guarantee(
	ctx context.Context, in *Instance, objective truesite.Objective,
) (truesite.Ratio, error) {
	if err := errors.Join(in.check(), checkObjective(objective)); err != nil {
		return truesite.Ratio{}, err
	}
	d := in.demand()
	restricted := func(s Site) bool { return s.For != 0 && s.For != in.all }
	anywhere := in.built == 0 && !slices.ContainsFunc(in.sites, restricted)
	if in.model != Farthest || d.strengths || !anywhere {
		return truesite.Ratio{}, nil
	}
	var partial int64 // the weight that does not need everything
	for _, b := range d.batches {
		if b.needs != in.all {
			partial += int64(b.weight)
		}
	}
	switch {
	case partial == 0:
		return in.ifMetric(ctx, ratioOf(3))
	case len(in.facilities) != 2:
		return truesite.Ratio{}, nil
	case objective == truesite.Max:
		return in.ifMetric(ctx, ratioOf(5))
	}
	bound := big.NewRat(2*partial, int64(d.weight))
	bound.Add(bound, big.NewRat(3, 1))
	return in.ifMetric(ctx, truesite.NewRatio(bound, big.NewRat(1, 1)))
}
