package claims

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
)

func TestEveryClaimHolds(t *testing.T) {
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
		{"median", stubborn{}, []string{"Theorem 2", "Theorem 5", "Care: Theorem 5"}, "reach inf"},
		{"median", stubborn{}, []string{"Care: groups", "Care: needs"}, "no lie was found"},
		{"median", truesite.Leftmost{}, []string{"Care: gaps"}, "differ"},
		{"leftmost", stubborn{}, []string{"Theorem 4", "Theorem 6", "Proposition 2", "Care: Theorem 6"}, "above"},
		{"balanced", stubborn{}, []string{"Balanced"}, "above 7"},
		{"anchored", stubborn{}, []string{"Anchored", "More facilities"}, "above 3"},
		{"lottery", centre{}, []string{"Lottery"}, "no fixed rank"},
		{"optimal", truesite.Median{}, []string{"Example 1", "Example 2"}, "finds no lie"},
	} {
		l := &lab{ctx: t.Context(), build: func(r catalog.Rule) truesite.Mechanism {
			if r.Name == tt.rule {
				return tt.broken
			}
			return r.Mechanism()
		}}
		for _, name := range tt.rows {
			claims := all()
			row := l.examine(claims[slices.IndexFunc(claims, func(c claim) bool { return c.name == name })])
			if row.Verdict != Failed || !strings.Contains(row.Figure, tt.found) {
				t.Errorf("with %T as %s, %s is %s: %s", tt.broken, tt.rule, name, row.Verdict, row.Figure)
			}
		}
	}
}
