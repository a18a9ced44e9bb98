package worst

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/testkit"
)

func problem(mechanism, objective string, groups [3]int, sites, facilities int) Problem {
	q := catalog.Request{Mechanism: mechanism, Objective: objective}
	if mechanism == "rank" {
		q.Rank = "2"
	}
	return Of(testkit.Must(catalog.Choose(q)), catalog.Rule.Mechanism, groups, sites, facilities)
}

// reference yields problems whose values were found with Z3.
func reference(yield func(Problem, string) bool) {
	for _, row := range testkit.Rows("testdata/worst.tsv") {
		var g [3]int
		testkit.Must(fmt.Sscanf(row[2], "%d,%d,%d", &g[0], &g[1], &g[2]))
		if !yield(problem(row[0], row[1], g, testkit.Must(strconv.Atoi(row[3])), 2), row[4]) {
			return
		}
	}
}

func TestReference(t *testing.T) {
	for p, want := range reference {
		r := testkit.Must(Solve(t.Context(), p))
		if !r.Complete || r.Ratio.String() != want {
			t.Errorf("%T %v: got %v, want %s", p.Mechanism(nil), p.Groups, r.Ratio, want)
		}
		d := testkit.Must(truesite.Decide(r.Witness, p.Mechanism(r.Anchor), p.Objective))
		if d.Ratio.Cmp(r.Ratio) > 0 || !near(d.Ratio, r.Ratio) {
			t.Errorf("%T %v: the witness has the ratio %v, not %v",
				p.Mechanism(nil), p.Groups, d.Ratio, r.Ratio)
		}
	}
}

// small yields every rule under both objectives, at a few sizes.
func small(yield func(string, Problem) bool) {
	sizes := [][5]int{ // three groups, the sites and the facilities
		{0, 0, 3, 4, 2}, {0, 0, 2, 3, 1}, {0, 0, 2, 5, 3}, {0, 0, 2, 2, 2},
		{1, 2, 0, 3, 2}, {1, 1, 1, 3, 2}, {0, 2, 0, 3, 2}, {2, 0, 1, 3, 2},
	}
	for _, name := range []string{"balanced", "anchored", "median", "leftmost", "rank", "lottery"} {
		for _, objective := range []string{"sum", "max"} {
			for _, size := range sizes {
				if optional := size[0]+size[1] > 0; optional && (name == "rank" || name == "lottery") {
					continue
				}
				p := problem(name, objective, [3]int(size[:3]), size[3], size[4])
				if !yield(fmt.Sprint(name, objective, size), p) {
					return
				}
			}
		}
	}
}

func TestPruningChangesNothing(t *testing.T) {
	for name, p := range small {
		pruned := testkit.Must(Solve(t.Context(), p))
		p.exhaustive = true
		if all := testkit.Must(Solve(t.Context(), p)); all.Ratio.Cmp(pruned.Ratio) != 0 {
			t.Errorf("%s: %v with pruning, %v without", name, pruned.Ratio, all.Ratio)
		}
	}
}

func TestNoInstanceIsWorse(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	point := func() truesite.Position { // coarse, for many ties
		return truesite.Position(random.IntN(13)) * truesite.Unit
	}
	for name, p := range small {
		sup, s := testkit.Must(Solve(t.Context(), p)).Ratio, testkit.Must(newSpace(p))
		for range 300 {
			sites := make([]truesite.Site, p.Sites)
			for i := range sites {
				sites[i] = truesite.Site{Position: point(), Capacity: 1}
			}
			in, anchor, _ := s.instance(s.profile(0), sites,
				func(_, _ int) truesite.Position { return point() })
			if ratio, _, err := s.replay(in, anchor); err != nil || ratio.Cmp(sup) > 0 {
				t.Fatalf("%s: an instance has the ratio %v, above %v (%v)", name, ratio, sup, err)
			}
		}
	}
}

func z3(t testing.TB, p Problem, ratio *big.Rat) string {
	write := func(w io.Writer) error { return WriteSMT(t.Context(), w, p, ratio) }
	return testkit.Solver(t, write, "z3", "-smt2")
}

func TestZ3AgreesOnBothSides(t *testing.T) {
	confirm := func(name string, p Problem) {
		value := testkit.Must(Solve(t.Context(), p)).Ratio.Rat()
		below := new(big.Rat).Sub(value, big.NewRat(1, 1000))
		if at, under := z3(t, p, value), z3(t, p, below); at != "unsat" || under != "sat" {
			t.Errorf("%s: z3 says %q at %v, and %q just below", name, at, value, under)
		}
	}
	for p, want := range reference {
		if p.Sites <= 3 {
			confirm(want, p)
		}
	}
	for name, p := range small {
		confirm(name, p)
	}
}

type stubborn struct{}

func (stubborn) Place(in *truesite.Instance) (truesite.Outcome, error) {
	return truesite.Outcome{Placement: in.Sites()[:2]}, nil
}

func TestUnboundedRatio(t *testing.T) {
	p := problem("median", "sum", [3]int{0, 0, 2}, 4, 2)
	p.Mechanism = func(*truesite.Position) truesite.Mechanism { return stubborn{} }
	if r := testkit.Must(Solve(t.Context(), p)); !r.Ratio.IsInf() || !r.Replayed.IsInf() {
		t.Errorf("got %v, with a witness of %v", r.Ratio, r.Replayed)
	}
}

func TestAMechanismThatSeesMoreThanCellsIsCaught(t *testing.T) {
	p := problem("optimal", "sum", [3]int{0, 0, 2}, 4, 2)
	p.seesCells = true // a false declaration
	_, err := Solve(t.Context(), p)
	testkit.Mentions(t, err, "more than cells")
}

// embedding inherits the methods of a rule, but not its declaration.
type embedding struct{ truesite.Median }

func TestARuleThatDeclaresNothingIsRefused(t *testing.T) {
	for _, m := range []truesite.Mechanism{stubborn{}, embedding{}, truesite.Optimal{}} {
		entry := catalog.Entry{Name: "new", Line: func(catalog.Rule) truesite.Mechanism { return m }}
		p := Of(catalog.Rule{Entry: entry}, catalog.Rule.Mechanism, [3]int{0, 0, 2}, 3, 2)
		_, err := Solve(t.Context(), p)
		testkit.Mentions(t, err, "new does not declare")
		testkit.Mentions(t, WriteSMT(t.Context(), io.Discard, p, big.NewRat(3, 1)), "does not declare")
	}
}

func TestStoppingAnExport(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := problem("balanced", "sum", [3]int{4, 4, 4}, 4, 2)
	testkit.Mentions(t, WriteSMT(ctx, io.Discard, p, big.NewRat(7, 1)), "canceled")
}

func TestStopping(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	p := problem("balanced", "sum", [3]int{3, 3, 1}, 5, 2)
	p.Progress = func(int64, int64, truesite.Ratio) { cancel() }
	r := testkit.Must(Solve(ctx, p))
	if r.Complete || r.Guarantee.String() != "7" || r.Ratio.Cmp(r.Guarantee) > 0 || r.Witness == nil {
		t.Errorf("got %+v", r)
	}
}

func TestRefusals(t *testing.T) {
	for want, p := range map[string]Problem{
		"too large":    problem("median", "sum", [3]int{9, 9, 9}, 9, 2),
		"no agents":    problem("median", "sum", [3]int{}, 3, 2),
		"--site-count": problem("median", "sum", [3]int{1, 1, 1}, 1, 2),
		"--facilities": problem("median", "sum", [3]int{1, 1, 1}, 4, 3),
		"-1":           problem("median", "sum", [3]int{-1, 1, 1}, 4, 2),
	} {
		testkit.Mentions(t, p.Check(), want)
	}
}

// BenchmarkReference sets the whole table against z3 on its exports.
func BenchmarkReference(b *testing.B) {
	b.Run("truesite", func(b *testing.B) {
		for b.Loop() {
			for p := range reference {
				testkit.Must(Solve(b.Context(), p))
			}
		}
	})
	b.Run("z3", func(b *testing.B) {
		for b.Loop() {
			for p, want := range reference {
				value, _ := new(big.Rat).SetString(want)
				if answer := z3(b, p, value); answer != "unsat" {
					b.Fatal(answer)
				}
			}
		}
	})
}
