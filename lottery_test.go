package truesite_test

import (
	"crypto/sha256"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	ts "github.com/truesite/truesite"
)

// TestDrawFollowsTheDocumentedHash repeats each draw as an outsider would, from
// the seed and the published distribution.
func TestDrawFollowsTheDocumentedHash(t *testing.T) {
	forProblems(t, 2000, func(p problem, r *rand.Rand) {
		if !p.compulsory() {
			return
		}
		in, lottery := p.build(t), ts.Lottery{Seed: fmt.Sprint("seed ", r.Int())}
		digest := sha256.Sum256([]byte(lottery.Seed))
		u := new(big.Rat).SetFrac(new(big.Int).SetBytes(digest[:]),
			new(big.Int).Lsh(big.NewInt(1), 256))
		var want ts.Placement
		sum := new(big.Rat)
		for _, c := range must(lottery.Distribution(in)) {
			if sum.Add(sum, c.Probability); want == nil && u.Cmp(sum) < 0 {
				want = c.Placement
			}
		}
		got := must(lottery.Place(in)).Placement
		if !slices.Equal(got, want) || sum.RatString() != "1" {
			t.Errorf("drew %v, want %v; the probabilities add up to %v", got, want, sum)
		}
	})
}
