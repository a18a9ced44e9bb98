package lp

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// textbook has its optimum 36 at (2, 6).
var textbook = Problem{
	Objective: []int64{3, 5},
	Rows:      [][]int64{{1, 0}, {0, 2}, {3, 2}},
	Limits:    []int64{4, 12, 18},
}

func TestKnownOptima(t *testing.T) {
	// Beale's example makes the largest-coefficient rule cycle. Its optimum is 1/20, here times 100.
	beale := Problem{
		Objective: []int64{75, -15000, 2, -600},
		Rows:      [][]int64{{25, -6000, -4, 900}, {25, -4500, -1, 150}, {0, 0, 1, 0}},
		Limits:    []int64{0, 0, 1},
	}
	for want, p := range map[int64]Problem{36: textbook, 5: beale} {
		s, err := Solve(p)
		if err != nil || s.Value != want*s.Denominator || Check(p, s) != nil {
			t.Errorf("got %+v and %v, want %d", s, err, want)
		}
	}
}

func TestRandomProblemsPassTheirCheck(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	numbers := func(n int, lo, hi int64) (row []int64) {
		for range n {
			row = append(row, lo+r.Int64N(hi-lo+1))
		}
		return row
	}
	unbounded := 0
	for range 3000 {
		m, n := 1+r.IntN(8), 1+r.IntN(6)
		p := Problem{Objective: numbers(n, -3, 5), Limits: numbers(m, 0, 2)} // many zeros make it degenerate
		for range m {
			p.Rows = append(p.Rows, numbers(n, -2, 3))
		}
		s, err := Solve(p)
		if err = errors.Join(err, Check(p, s)); err != nil {
			t.Fatalf("%+v: %v", p, err)
		}
		if s.Denominator == 0 {
			unbounded++
		}
	}
	if unbounded < 100 || unbounded > 2000 {
		t.Errorf("%d problems were unbounded, so one of the two kinds is hardly tested", unbounded)
	}
}

func TestCheckRejects(t *testing.T) {
	for name, tamper := range map[string]func(*Solution){
		"a larger value":       func(s *Solution) { s.Value++ },
		"an infeasible point":  func(s *Solution) { s.X[0] *= 3 },
		"a negative point":     func(s *Solution) { s.X[0] = -1 },
		"a point that is poor": func(s *Solution) { s.X[1], s.Value = 0, 3*s.X[0] },
		"an infeasible dual":   func(s *Solution) { s.Dual = []int64{9 * s.Denominator, 0, 0} },
		"a negative dual":      func(s *Solution) { s.Dual[0] = -1 },
		"a short dual":         func(s *Solution) { s.Dual = s.Dual[1:] },
		"a false ray":          func(s *Solution) { s.Denominator = 0 },
		"an idle ray":          func(s *Solution) { s.Denominator, s.X = 0, []int64{0, 0} },
	} {
		s, _ := Solve(textbook)
		if tamper(&s); Check(textbook, s) == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestOverflowIsAnError(t *testing.T) {
	p := Problem{
		Objective: slices.Repeat([]int64{1 << 40}, 2),
		Rows:      [][]int64{{1<<40 + 1, 3}, {5, 1<<40 + 7}},
		Limits:    []int64{1 << 40, 1 << 40},
	}
	if _, err := Solve(p); !errors.Is(err, ErrOverflow) {
		t.Errorf("got %v", err)
	}
}
