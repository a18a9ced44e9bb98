package bound

import (
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/testkit"
)

// widerReference yields games with private needs or lotteries. Their bounds are
// exact from CaDiCaL, or to six decimals from HiGHS.
func widerReference(yield func(proof.Game, string) bool) {
	for _, row := range testkit.Rows("testdata/wider-bound.tsv") {
		f := pflag.NewFlagSet("", pflag.PanicOnError)
		objective, needs := f.String("objective", "", ""), f.String("needs", "", "")
		sites, grid := f.String("sites", "", ""), f.String("grid", "", "")
		private := f.Int("private-needs", 0, "")
		anonymous, randomized := f.Bool("anonymous", false, ""), f.Bool("randomized", false, "")
		testkit.Check(f.Parse(strings.Fields(row[0])))
		if *private > 0 {
			*needs = strings.Repeat(",private", *private)[1:]
		}
		g := game(*objective, *sites, *grid, *needs)
		g.Anonymous, g.Randomized = *anonymous, *randomized
		if !yield(g, row[1]) {
			return
		}
	}
}

func certified(t testing.TB, g proof.Game) truesite.Ratio {
	t.Helper()
	r, err := Solve(t.Context(), g, Options{})
	if err != nil || r.Certificate == nil {
		t.Fatalf("%+v: got %+v, %v", g, r, err)
	}
	return r.Certificate.Ratio()
}

func TestWiderReference(t *testing.T) {
	for g, want := range widerReference {
		bound := certified(t, g)
		got := bound.String()
		if g.Randomized {
			got = bound.Rat().FloatString(6)
		}
		if got != want {
			t.Errorf("%+v: got %s, want %s", g, got, want)
		}
	}
}

// widerGame has agents who are often alike, and some with private needs.
func widerGame(r *rand.Rand, agents, points int) proof.Game {
	g := randomGame(r, agents, points)
	for i := range g.Needs {
		if r.IntN(3) == 0 {
			g.Needs[i] = proof.Private
		}
		if j := r.IntN(i + 1); r.IntN(2) == 0 {
			g.Needs[i], g.Weights[i] = g.Needs[j], g.Weights[j]
		}
	}
	if r.IntN(8) == 0 {
		g.Facilities = 1
		for i := range g.Needs {
			g.Needs[i] = []string{proof.First, proof.Both}[r.IntN(2)]
		}
	}
	return g
}

// The checker accepts each of the four bounds, and they must be in order.
func TestEveryCombination(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	helped, hurt := 0, 0
	for round := range 60 {
		agents := 1 + r.IntN(3)
		g := widerGame(r, agents, 6-agents-r.IntN(2))
		g.Sites = g.Sites[:min(len(g.Sites), 3)]
		if round == 0 { // few games tell anonymous rules from the rest
			g = game("max", "0,20,40", "0,19,20,21,40", "private,private")
		}
		bound := func(anonymous, randomized bool) truesite.Ratio {
			g.Anonymous, g.Randomized = anonymous, randomized
			return certified(t, g)
		}
		plain, anonymous, random := bound(false, false), bound(true, false), bound(false, true)
		if random.Cmp(plain) > 0 || plain.Cmp(anonymous) > 0 || bound(true, true).Cmp(random) != 0 {
			t.Errorf("%+v: %v, anonymous %v, randomized %v", g, plain, anonymous, random)
		}
		helped += plain.Cmp(random)
		hurt += anonymous.Cmp(plain)
	}
	if helped == 0 || hurt == 0 {
		t.Errorf("chance helped in %d games and anonymity hurt in %d, so one is untested", helped, hurt)
	}
}

// The checker knows nothing of symmetry, so it would reject a wrong use of it.
func TestSymmetricGames(t *testing.T) {
	for _, tt := range []struct {
		sites, grid, needs string
		symmetries         int
	}{
		{"0,4,8", "0,3,4,5,8", "F1,F2,both", 4},
		{"0,4,8", "1,4,7", "F2,F1,F1,F2", 4},
		{"0,0,6,6", "-1,2,4,7", "private,private", 4},
		{"0,4,8", "0,3,4,5,8", "F1,F2,F2", 2},
		{"0,4,8", "0,3,5", "private,private", 2},
		{"0,0,8", "0,3,5,8", "both,both", 2},
		{"0,0,8", "0,3,5,8", "F1,both", 1},
	} {
		for _, objective := range []string{"sum", "max"} {
			g := game(objective, tt.sites, tt.grid, tt.needs)
			g.Randomized = true
			certified(t, g)
			g.Anonymous = true
			if got := len(testkit.Must(newNetwork(t.Context(), g)).symmetries()); got != tt.symmetries {
				t.Errorf("%v has %d symmetries", tt, got)
			}
		}
	}
}

// Points a millionth of the way beside a midpoint give bases that floats cannot solve.
func TestAFineGrid(t *testing.T) {
	g := game("sum", "0,2000000,2000000,4000000", "-1000001,-1,1,1000001,2999999", "F1,F2,both")
	g.Randomized = true
	certified(t, g)
}

func TestCadicalAgreesOnTheWiderGames(t *testing.T) {
	for g, want := range widerReference {
		if g.Randomized || !g.Anonymous && g.Objective == "max" {
			continue
		}
		value, finite := new(big.Rat).SetString(want)
		if !finite {
			value = big.NewRat(math.MaxInt64, 1)
		}
		if got := cadical(t, g, value); got != "s UNSATISFIABLE" {
			t.Errorf("%+v: cadical says %q below %s", g, got, want)
		}
		if finite && cadical(t, g, value.Add(value, big.NewRat(1, 1e9))) != "s SATISFIABLE" {
			t.Errorf("%+v: cadical finds no rule just above %s", g, want)
		}
	}
}

var glpsolObjective = regexp.MustCompile(`(?s)Status: +(?:INTEGER )?OPTIMAL.*ratio = (\S+)`)

func TestGlpsolAgrees(t *testing.T) {
	games := []proof.Game{game("sum", "-100,-100,100,100", "-100,-1,1,100", "both,both")}
	for g := range widerReference {
		if g.Randomized {
			g.Anonymous = slices.Contains(g.Needs, proof.Private) // which keeps glpsol quick
			games = append(games, g)
		}
	}
	for _, g := range games {
		write := func(w io.Writer) error { return WriteLP(t.Context(), w, g) }
		out := testkit.Solver(t, write, "glpsol", "--lp", "--output", "/dev/stdout")
		match := glpsolObjective.FindStringSubmatch(out)
		if match == nil {
			t.Fatalf("%+v: glpsol says %s", g, out)
		}
		want, _ := certified(t, g).Rat().Float64()
		if got := testkit.Must(strconv.ParseFloat(match[1], 64)); math.Abs(got-want) > 1e-6 {
			t.Errorf("%+v: glpsol finds %v, not %v", g, got, want)
		}
	}
}

// A countdown is a context that ends after it has been asked some number of times.
type countdown struct {
	context.Context
	cancel func()
	asked  chan struct{}
}

func newCountdown(parent context.Context, times int) countdown {
	ctx, cancel := context.WithCancel(parent)
	return countdown{Context: ctx, cancel: cancel, asked: make(chan struct{}, times)}
}

func (c countdown) Err() error {
	select {
	case c.asked <- struct{}{}:
	default:
		c.cancel()
	}
	return c.Context.Err()
}

// Wherever a search is stopped, what it says must be true.
func TestStoppingInEveryPhase(t *testing.T) {
	g := game("sum", "0,200", "0,99,101,200", "F1,F2,F2")
	for _, g.Randomized = range []bool{false, true} {
		want := certified(t, g)
		for times, finished := 0, false; !finished; times += 1 + times/8 {
			ctx := newCountdown(t.Context(), times)
			r, err := Solve(ctx, g, Options{Shorten: true})
			finished = ctx.Context.Err() == nil
			holds := r.Low.Cmp(want) <= 0 && want.Cmp(r.High) <= 0
			if err != nil || !holds || finished && r.Certificate == nil {
				t.Fatalf("after %d: got %+v, %v", times, r, err)
			}
		}
	}
}

func TestStoppingAnExport(t *testing.T) {
	g := game("sum", "0,200", "0,99,101,200", "F1,F2,F2")
	for _, export := range []func(context.Context) error{
		func(ctx context.Context) error { return WriteLP(ctx, io.Discard, g) },
		func(ctx context.Context) error { return WriteDIMACS(ctx, io.Discard, g, truesite.Ratio{}) },
	} {
		for times, finished := 0, false; !finished; times += 10 {
			ctx := newCountdown(t.Context(), times)
			err := export(ctx)
			finished = ctx.Context.Err() == nil
			if finished != (err == nil) || !finished && !errors.Is(err, context.Canceled) {
				t.Fatalf("after %d: got %v", times, err)
			}
		}
	}
}

func BenchmarkWiderReference(b *testing.B) {
	for b.Loop() {
		for g := range widerReference {
			certified(b, g)
		}
	}
}
