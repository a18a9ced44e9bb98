package claims

import (
	"context"
	"errors"
	"math/big"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/testkit"
)

func TestEveryClaimHolds(t *testing.T) {
	// The heap is tiny, so by default the collector would never rest.
	defer debug.SetGCPercent(debug.SetGCPercent(800))
	rows, err := Run(t.Context(), func(_, _ int64) {})
	if err != nil || len(rows) != len(all()) {
		t.Fatalf("got %d rows and the error %v", len(rows), err)
	}
	for _, row := range rows {
		if row.Verdict == Failed || row.Figure == "" || row.Method == "" {
			t.Errorf("%+v", row)
		}
	}
}

func TestStopping(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if rows, err := Run(ctx, func(_, _ int64) {}); !errors.Is(err, context.Canceled) || rows != nil {
		t.Errorf("a stopped run gave %v and %v", rows, err)
	}
}

// centre follows the point between the outer agents, who can drag it.
type centre struct{}

func (centre) Place(in *truesite.Instance) (truesite.Outcome, error) {
	first, last := in.Group().Span()
	return truesite.Outcome{Placement: in.Peak(first/2 + last/2)}, nil
}

// Borders is a false promise, which keeps the search for a lie short.
func (centre) Borders(*truesite.Instance) []truesite.Position { return units(-8, 0, 8, 16) }

// stubborn is strategyproof, and as far from the optimum as one likes.
type stubborn struct{}

func (stubborn) Place(in *truesite.Instance) (truesite.Outcome, error) {
	return truesite.Outcome{Placement: in.Sites()[:in.Facilities()]}, nil
}

func (stubborn) Borders(*truesite.Instance) []truesite.Position { return nil }

func TestBrokenMechanismsFailTheirRows(t *testing.T) {
	for _, tt := range []struct {
		rule   string
		broken truesite.Mechanism
		rows   []string
		found  string
	}{
		{"rank", centre{}, []string{"Lemma 1"}, "takes the true cost"},
		{"median", centre{}, []string{"Theorem 2", "Proposition 1"}, "takes the true cost"},
		{"median", stubborn{}, []string{"Theorem 2", "Theorem 5", "Caveat: Theorem 5"}, "reach inf"},
		{"median", stubborn{}, []string{"Caveat: groups", "Caveat: needs"}, "no lie was found"},
		{"median", truesite.Leftmost{}, []string{"Caveat: gaps"}, "differ"},
		{
			"leftmost",
			stubborn{},
			[]string{"Theorem 4", "Theorem 6", "Proposition 2", "Caveat: Theorem 6"},
			"above",
		},
		{"balanced", stubborn{}, []string{"Balanced"}, "above 7"},
		{"anchored", stubborn{}, []string{"Anchored", "More facilities"}, "above 3"},
		{"lottery", centre{}, []string{"Lottery"}, "no fixed rank"},
		{"optimal", truesite.Median{}, []string{"Example 1", "Example 2"}, "finds no lie"},
	} {
		c := newChecker(t.Context())
		c.build = func(r catalog.Rule) truesite.Mechanism {
			if r.Name == tt.rule {
				return tt.broken
			}
			return r.Mechanism()
		}
		mustFail(t, c, tt.found, tt.rows...)
	}
}

func mustFail(t *testing.T, c *checker, found string, rows ...string) {
	t.Helper()
	claims := all()
	for _, name := range rows {
		row := c.examine(claims[slices.IndexFunc(claims, func(c claim) bool { return c.name == name })])
		if row.Verdict != Failed || !strings.Contains(row.Figure, found) {
			t.Errorf("%s should fail with %q, and is %s: %s", name, found, row.Verdict, row.Figure)
		}
	}
}

// spoilt is majority with its outcome changed. As a lottery it has that one outcome.
type spoilt func(*general.Instance, *general.Outcome)

func (s spoilt) Place(ctx context.Context, in *general.Instance) (general.Outcome, error) {
	out, err := general.Majority{}.Place(ctx, in)
	if err == nil {
		s(in, &out)
	}
	return out, err
}

func (s spoilt) Distribution(ctx context.Context, in *general.Instance) ([]general.Chance, error) {
	out, err := s.Place(ctx, in)
	return []general.Chance{{Placement: out.Placement, Probability: big.NewRat(1, 1)}}, err
}

func TestBrokenGeneralRulesFailTheirRows(t *testing.T) {
	eachElection := func(change func(*general.Election)) spoilt {
		return func(_ *general.Instance, out *general.Outcome) {
			for f := range out.Elections {
				change(&out.Elections[f])
				out.Placement[f] = out.Elections[f].Winner
			}
		}
	}
	runnerUp := eachElection(func(e *general.Election) {
		if e.RunnerUp >= 0 {
			e.Winner = e.RunnerUp
		}
	})
	firstSite := eachElection(func(e *general.Election) { e.Winner = 0 })
	unclear := eachElection(func(e *general.Election) { e.Clear = false })
	overconfident := eachElection(func(e *general.Election) { e.Margin = e.Votes })
	crowded := eachElection(func(e *general.Election) { e.Earmarks = []int{0} })
	optimal := spoilt(func(in *general.Instance, out *general.Outcome) {
		out.Placement = testkit.Must(in.Optimum(t.Context(), truesite.Sum)).Placement
	})
	for _, tt := range []struct {
		broken spoilt
		found  string
		rows   []string
	}{
		{runnerUp, "a lie pays", []string{"Majority on trees", "Clear winners", "Sortition"}},
		{runnerUp, "above", []string{"Majority's ratio", "Sortition's ratio", "Sortition for two"}},
		{runnerUp, "has a lower", []string{"The general optimum"}},
		{optimal, "the ratio is 1,", []string{"Dealing", "Tables"}},
		{optimal, "cost goes", []string{"Trading votes", "Sortition and groups"}},
		{firstSite, "cost goes", []string{"Majority on cycles"}},
		{unclear, "not clear", []string{"Majority on trees"}},
		{overconfident, "overturn", []string{"Margin"}},
		{crowded, "not fit", []string{"Earmarks"}},
	} {
		c := newChecker(t.Context())
		c.majority = tt.broken
		c.sortition = func(string) general.Randomized { return tt.broken }
		c.optimal = func(truesite.Objective) general.Mechanism { return tt.broken }
		mustFail(t, c, tt.found, tt.rows...)
	}
}

func TestAWrongBoundIsNotCertified(t *testing.T) {
	game := privateGame("sum", 10, besideMiddles(10))
	testkit.Mentions(t, newChecker(t.Context()).certify(game, fraction(38, 1)), "is 39, not 38")
}
