package sparse

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// randomProblem is feasible at x = 1, where many rows are tight. Its coefficients
// are small multiples of scale, give or take 1, so that its rows are nearly dependent.
func randomProblem(r *rand.Rand, variables int, scale int64) Problem {
	var p Problem
	for range variables {
		p.Cost = append(p.Cost, r.Int64N(3))
	}
	for range 1 + r.IntN(3*variables) {
		row := Row{Limit: -r.Int64N(2)}
		for _, j := range r.Perm(variables)[:1+r.IntN(min(variables, 4))] {
			if a := (r.Int64N(5)-2)*scale + r.Int64N(3) - 1; a != 0 {
				row.Terms = append(row.Terms, Term{Variable: j, Coefficient: a})
				row.Limit += a
			}
		}
		p.Rows = append(p.Rows, row)
	}
	return p
}

// optimal checks a solution by weak duality.
func optimal(p Problem, s Solution) bool {
	times := func(a int64, b *big.Rat) *big.Rat { return b.Mul(b, big.NewRat(a, 1)) }
	ok := !s.X.negative() && !s.Dual.negative()
	gap := new(big.Rat)
	var reduced []*big.Rat
	for j, c := range p.Cost {
		gap.Add(gap, times(c, s.X.At(j)))
		reduced = append(reduced, big.NewRat(c, 1))
	}
	for k, row := range p.Rows {
		slack := big.NewRat(-row.Limit, 1)
		for _, t := range row.Terms {
			slack.Add(slack, times(t.Coefficient, s.X.At(t.Variable)))
			reduced[t.Variable].Sub(reduced[t.Variable], times(t.Coefficient, s.Dual.At(k)))
		}
		gap.Sub(gap, times(row.Limit, s.Dual.At(k)))
		ok = ok && slack.Sign() >= 0
	}
	for _, c := range reduced {
		ok = ok && c.Sign() >= 0
	}
	return ok && gap.Sign() == 0
}

func TestRandomProblemsAreSolvedExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, scale := range []int64{1, 1e3, 1e9, 1e17} {
		for range 100 {
			p := randomProblem(r, 1+r.IntN(20), scale)
			s, err := Solve(t.Context(), p)
			if err != nil || !optimal(p, s) {
				t.Fatalf("%+v: got %+v, %v", p, s, err)
			}
		}
	}
}

// No float tells these two rows apart, and only the second is tight.
func TestRowsThatFloatsConfuse(t *testing.T) {
	const large = 1 << 60
	p := Problem{Cost: []int64{1}, Rows: []Row{
		{Terms: []Term{{Variable: 0, Coefficient: large + 1}}, Limit: large},
		{Terms: []Term{{Variable: 0, Coefficient: large + 2}}, Limit: large + 1},
	}}
	s := testkit.Must(Solve(t.Context(), p))
	if want := big.NewRat(large+1, large+2); s.X.At(0).Cmp(want) != 0 || !optimal(p, s) {
		t.Errorf("got %v, want %v", s.X.At(0), want)
	}
	s.X.Numerators[0].Add(s.X.Numerators[0], big.NewInt(1))
	if optimal(p, s) {
		t.Error("the test's own check accepts a point that is not optimal")
	}
}

// Each precision must be able to solve a problem alone, though most never need to.
func TestEveryPrecision(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for name, newGuide := range map[string]func(*search) (guide, error){
		"floats":     func(s *search) (guide, error) { return newSimplex(t.Context(), floats{}, s) },
		"pairs":      func(s *search) (guide, error) { return newSimplex(t.Context(), pairs{}, s) },
		"big floats": func(s *search) (guide, error) { return newSimplex(t.Context(), bigFloats(212), s) },
	} {
		for range 20 {
			p := randomProblem(r, 15, 1)
			s := testkit.Must(newSearch(t.Context(), p))
			g := testkit.Must(newGuide(s))
			solve := func() vertex { return testkit.Must(s.vertex(t.Context(), p.Cost)) }
			testkit.Check(g.restoreFeasibility(t.Context(), solve()))
			if !optimal(p, solve().solution(s.basis)) {
				t.Fatalf("%s: the dual method fails on %+v", name, p)
			}
			for j := range p.Cost {
				p.Cost[j] = 1 + r.Int64N(9)
			}
			if v := solve(); v.multipliers.negative() {
				testkit.Check(g.restoreOptimality(t.Context(), v))
			}
			if !optimal(p, solve().solution(s.basis)) {
				t.Fatalf("%s: the primal method fails on %+v", name, p)
			}
		}
	}
}

func TestASingularBasisIsMended(t *testing.T) {
	sum := []Term{{Variable: 0, Coefficient: 1}, {Variable: 1, Coefficient: 1}}
	p := Problem{Cost: []int64{1, 1}, Rows: []Row{{Terms: sum, Limit: 1}, {Terms: sum, Limit: 1}}}
	s := testkit.Must(newSearch(t.Context(), p))
	s.basis = []int{2, 3}
	if v := testkit.Must(s.vertex(t.Context(), p.Cost)); !optimal(p, v.solution(s.basis)) {
		t.Errorf("the basis became %v", s.basis)
	}
}

func TestAnInfeasibleProblemStalls(t *testing.T) {
	p := Problem{Cost: []int64{1}, Rows: []Row{{Terms: []Term{{Coefficient: -1}}, Limit: 1}}}
	if _, err := Solve(t.Context(), p); !errors.Is(err, ErrStalled) {
		t.Errorf("got %v", err)
	}
}

func TestStopping(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := randomProblem(rand.New(rand.NewPCG(5, 6)), 5, 1)
	if _, err := Solve(ctx, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
