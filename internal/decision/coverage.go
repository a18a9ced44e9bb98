package decision

import (
	"math/big"
	"sort"

	"github.com/truesite/truesite"
)

// Coverage says how many people have every facility that they need within each
// distance. It counts plain distances, whatever the cost and the strengths.
type Coverage struct {
	Weight   truesite.Weight   // of all the people
	Farthest truesite.Position // the least distance that covers them all

	within func(truesite.Position) truesite.Weight
}

// Coverage returns the coverage of a plan. In the general model it sorts the
// people, so keep it for several questions.
func (r *Result) Coverage(p Plan) Coverage { return r.model.coverage(p.Sites) }

// Within returns the weight of those who are covered by a distance of 0 or more.
func (c Coverage) Within(d truesite.Position) truesite.Weight { return c.within(d) }

// Share is like Within, as a part of the whole.
func (c Coverage) Share(d truesite.Position) *big.Rat {
	return big.NewRat(int64(c.within(d)), int64(c.Weight))
}

// Reach returns the least distance that covers a weight.
func (c Coverage) Reach(w truesite.Weight) truesite.Position {
	covers := func(d int) bool { return c.within(truesite.Position(d)) >= w }
	return truesite.Position(sort.Search(int(c.Farthest), covers))
}
