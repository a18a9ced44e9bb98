package bound

import (
	"context"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/testkit"
)

func positions(list string) (xs []truesite.Position) {
	for text := range strings.SplitSeq(list, ",") {
		xs = append(xs, testkit.Must(truesite.ParsePosition(text)))
	}
	return xs
}

func game(objective, sites, grid, needs string) proof.Game {
	return proof.Game{
		Objective:  objective,
		Facilities: 2,
		Sites:      positions(sites),
		Grid:       positions(grid),
		Needs:      strings.Split(needs, ","),
		Weights:    slices.Repeat([]truesite.Weight{truesite.Person}, 1+strings.Count(needs, ",")),
	}
}

// reference yields games whose bounds were found with CaDiCaL.
func reference(yield func(proof.Game, string) bool) {
	for _, row := range testkit.Rows("testdata/bound.tsv") {
		if !yield(game(row[0], row[1], row[2], row[3]), row[4]) {
			return
		}
	}
}

func TestReference(t *testing.T) {
	for g, want := range reference {
		plain := testkit.Must(Solve(t.Context(), g, Options{})).Certificate
		short := testkit.Must(Solve(t.Context(), g, Options{Shorten: true})).Certificate
		if plain.Bound != want || short.Bound != want {
			t.Errorf("%v: got %s, want %s", g, plain.Bound, want)
		}
		if size := proof.Size(short.Refutation); size > min(proof.Size(plain.Refutation), 30) {
			t.Errorf("%v: the shortened refutation has %d steps", g, size)
		}
	}
}

func randomGame(r *rand.Rand, agents, points int) proof.Game {
	g := proof.Game{Objective: []string{"sum", "max"}[r.IntN(2)], Facilities: 2}
	for range 2 + r.IntN(3) {
		g.Sites = append(g.Sites, truesite.Position(r.IntN(7))*2*truesite.Unit)
	}
	for _, x := range r.Perm(14)[:points] {
		g.Grid = append(g.Grid, truesite.Position(x)*truesite.Unit)
	}
	for range agents {
		g.Needs = append(g.Needs, []string{"F1", "F2", "both"}[r.IntN(3)])
		g.Weights = append(g.Weights, truesite.Weight(1+r.IntN(3))*truesite.Person/2)
	}
	return g
}

// Solve has the checker accept both sides, which proves each of these bounds.
func TestRandomGamesAreCertified(t *testing.T) {
	r, cases := rand.New(rand.NewPCG(3, 3)), 0
	for round := range 200 {
		g := randomGame(r, 2+r.IntN(2), 3+r.IntN(4))
		if round%4 == 0 { // two rival pairs make the hard games
			g = randomGame(r, 4, 5)
			g.Objective = "sum"
			g.Sites = positions("0,6,12")
			g.Needs = []string{"F1", "F1", "F2", "F2"}
		}
		result, err := Solve(t.Context(), g, Options{Shorten: r.IntN(2) == 0})
		if err != nil || result.Certificate == nil {
			t.Fatalf("%+v: %v", g, err)
		}
		if steps := result.Certificate.Refutation; proof.Size(steps) > len(steps) {
			cases++
		}
	}
	if cases == 0 {
		t.Error("no refutation split cases, so backtracking went untested")
	}
}

func TestAgainstEveryTable(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 60 {
		g := randomGame(r, 2, 2)
		c := *testkit.Must(Solve(t.Context(), g, Options{})).Certificate
		n, least := testkit.Must(newNetwork(t.Context(), g)), truesite.Ratio{}
		for code := range len(c.Outcomes) * len(c.Outcomes) * len(c.Outcomes) * len(c.Outcomes) {
			table := make([]int, 4)
			for p := range table {
				table[p], code = code%len(c.Outcomes), code/len(c.Outcomes)
			}
			honest := true
			for p, o := range table {
				for agent, lie := range []int{p ^ 2, p ^ 1} {
					x := n.profile(n.reports(p))[agent]
					lied := c.Outcomes[table[lie]]
					honest = honest && g.Cost(agent, x, c.Outcomes[o]) <= g.Cost(agent, x, lied)
				}
			}
			if honest && n.worst(table).exact().Cmp(least) < 0 {
				least = n.worst(table).exact()
			}
		}
		if least.String() != c.Bound {
			t.Errorf("%+v: got %s, but the best of all tables has %v", g, c.Bound, least)
		}
	}
}

func cadical(t testing.TB, g proof.Game, below *big.Rat) string {
	return testkit.Solver(t, func(w io.Writer) error {
		return WriteDIMACS(t.Context(), w, g, truesite.NewRatio(below, big.NewRat(1, 1)))
	}, "cadical", "-q", "-n")
}

func TestCadicalAgreesOnBothSides(t *testing.T) {
	for g, want := range reference {
		value, _ := new(big.Rat).SetString(want)
		above := new(big.Rat).Add(value, big.NewRat(1, 1e9))
		at, over := cadical(t, g, value), cadical(t, g, above)
		if at != "s UNSATISFIABLE" || over != "s SATISFIABLE" {
			t.Errorf("%v: cadical says %q below %s, and %q just above", g, at, want, over)
		}
	}
}

func TestStopping(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	g := game("sum", "0,200,400", "0,101,200,299,400", "F1,F1,F2,F2")
	r := testkit.Must(Solve(ctx, g, Options{Progress: func(_, _ truesite.Ratio) { cancel() }}))
	bound := truesite.NewRatio(big.NewRat(501, 1), big.NewRat(101, 1))
	if r.Certificate != nil || r.Low.Cmp(bound) > 0 || r.High.Cmp(bound) < 0 {
		t.Errorf("got %+v", r)
	}
}

func TestRefusals(t *testing.T) {
	digits := game("sum", "0,4000000000", "0.000000001,1", "both,both")
	digits.Weights[0] = 1
	lotteries := game("sum", "0,1,2", "0,1,2,3", strings.Repeat("F1,", 7)+"F1")
	lotteries.Randomized = true
	for want, g := range map[string]proof.Game{
		"profiles":    game("sum", "0,1", "0,1,2,3,4,5,6,7,8,9", "F1,F1,F1,F1,F1,F1,F1"),
		"placements":  game("sum", "0,1,2,3,4,5,6,7,8,9", "0,1", "F1"),
		"twice":       game("sum", "0,1", "0,0", "F1"),
		`"F3"`:        game("sum", "0,1", "0,1", "F3"),
		"add a site":  game("sum", "0", "0,1", "F1"),
		"33 agents":   game("sum", "0,1", "0", strings.Repeat("F1,", 32)+"F1"),
		"--anonymous": lotteries,
		"rounder":     digits,
	} {
		_, err := Solve(t.Context(), g, Options{})
		testkit.Mentions(t, err, want)
	}
}

// BenchmarkReference sets the whole table against cadical on its exports. That
// gets only the one question of whether anything beats the known bound.
func BenchmarkReference(b *testing.B) {
	b.Run("truesite", func(b *testing.B) {
		for b.Loop() {
			for g := range reference {
				testkit.Must(Solve(b.Context(), g, Options{}))
			}
		}
	})
	b.Run("cadical", func(b *testing.B) {
		for b.Loop() {
			for g, want := range reference {
				value, _ := new(big.Rat).SetString(want)
				if answer := cadical(b, g, value); answer != "s UNSATISFIABLE" {
					b.Fatal(answer)
				}
			}
		}
	})
}
