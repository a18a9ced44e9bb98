package audit_test

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	ts "github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/generate"
	"github.com/truesite/truesite/internal/testkit"
)

func instance(k int, sites []ts.Position, agents ...ts.Agent) *ts.Instance {
	var all []ts.Site
	for _, x := range sites {
		all = append(all, ts.Site{Position: x, Capacity: 1})
	}
	return testkit.Must(ts.NewInstance(k, all, agents))
}

func at(x ts.Position) ts.Agent { return ts.Agent{Position: x, Weight: ts.Person} }

const tenth = ts.Unit / 10

// A rule is a user's own mechanism, which follows a point.
type rule func(*ts.Instance) ts.Placement

func (r rule) Place(in *ts.Instance) (ts.Outcome, error) { return ts.Outcome{Placement: r(in)}, nil }

func mean(in *ts.Instance) ts.Placement {
	var sum ts.Position
	for _, a := range in.Agents() {
		sum += a.Position / ts.Position(in.Len())
	}
	return in.Peak(sum)
}

func centre(in *ts.Instance) ts.Placement {
	first, last := in.Group().Span()
	return in.Peak((first + last) / 2)
}

// fickle breaks the tie between (0, 1) and (1, 1) by where exactly the median is.
func fickle(in *ts.Instance) ts.Placement {
	if median := in.Group().Median(); median != tenth && median <= 5*tenth {
		return in.Sites()[:2]
	}
	return in.Sites()[1:]
}

// replay checks a lie from scratch, on an instance that is built anew.
func replay(t *testing.T, in *ts.Instance, m ts.Mechanism, r audit.Result) {
	t.Helper()
	var agents []ts.Agent
	for _, a := range in.Agents() {
		agents = append(agents, a)
	}
	for _, l := range r.Lies {
		agents[l.Index] = l.Report
	}
	lied := testkit.Must(ts.NewInstance(in.Facilities(), in.Sites(), agents))
	after := testkit.Must(m.Place(lied)).Placement
	gains := 0
	for _, l := range r.Lies {
		a := in.Agent(l.Index)
		gains += l.Cost.Cmp(l.CostAfter)
		if a != l.Truth || a.Cost(after) > a.Cost(r.Before) ||
			(a.Cost(after) < a.Cost(r.Before)) != (l.CostAfter.Cmp(l.Cost) < 0) {
			t.Errorf("the lie %+v does not replay", l)
		}
	}
	if gains == 0 || !slices.Equal(after, r.After) {
		t.Errorf("the result %+v does not replay", r)
	}
}

func TestOwnMechanismsThatAreManipulable(t *testing.T) {
	line := []ts.Position{0, 10 * ts.Unit, 20 * ts.Unit, 30 * ts.Unit}
	crowd := append(slices.Repeat([]ts.Agent{at(5 * ts.Unit)}, 50), at(30*ts.Unit))
	for name, tt := range map[string]struct {
		in *ts.Instance
		m  rule
	}{
		"mean":   {instance(2, line, crowd...), mean},
		"centre": {instance(2, line, at(0), at(25*ts.Unit)), centre},
		"fickle": {
			instance(2, []ts.Position{0, ts.Unit, ts.Unit}, at(0), at(2*tenth), at(ts.Unit)),
			fickle,
		},
	} {
		r := testkit.Must(audit.Run(t.Context(), tt.in, tt.m, audit.Options{}))
		if r.Verdict != audit.Manipulable {
			t.Fatalf("%s: %+v", name, r)
		}
		replay(t, tt.in, tt.m, r)
	}
}

type embedded struct{ ts.Median }

type stepwise struct{ rule }

func (stepwise) Borders(*ts.Instance) []ts.Position { return []ts.Position{tenth, 5 * tenth} }

func TestOnlyACoveredSearchIsTruthful(t *testing.T) {
	in := instance(2, []ts.Position{0, ts.Unit, ts.Unit}, at(0), at(2*tenth), at(ts.Unit))
	median := func(in *ts.Instance) ts.Placement { return in.Peak(in.Group().Median()) }
	for _, tt := range []struct {
		m    ts.Mechanism
		want audit.Verdict
	}{
		{ts.Median{}, audit.Truthful},
		{&ts.Median{}, audit.Truthful},
		{embedded{}, audit.Undecided},
		{rule(median), audit.Undecided},
		{stepwise{median}, audit.Truthful},
		{stepwise{fickle}, audit.Manipulable},
	} {
		r := testkit.Must(audit.Run(t.Context(), in, tt.m, audit.Options{}))
		if r.Verdict != tt.want || r.Runs == 0 {
			t.Errorf("%T: got %+v, want %s", tt.m, r, tt.want)
		}
	}
}

// randomInstance keeps every position a multiple of 4, so that whole numbers
// reach every border and lie between any two.
func randomInstance(r *rand.Rand, agents int, optional bool) *ts.Instance {
	k, needs := 1+r.IntN(3), 1
	if optional {
		k, needs = 2, 3
	}
	point := func() ts.Position { return 4 * ts.Position(r.IntN(6)) }
	var sites []ts.Position
	for range k + r.IntN(3) {
		sites = append(sites, point())
	}
	var all []ts.Agent
	for range agents {
		all = append(all, ts.Agent{
			Position: point(),
			Need:     ts.Need(r.IntN(needs)),
			Weight:   ts.Weight(1+r.IntN(3)) * ts.Person,
		})
	}
	return instance(k, sites, all...)
}

func TestRunsDoNotDependOnTheCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	yielding := rule(func(in *ts.Instance) ts.Placement {
		runtime.Gosched() // so that the jobs overlap, however short they are
		return mean(in)
	})
	r, lies := rand.New(rand.NewPCG(7, 7)), 0
	for i := range 30 {
		in := randomInstance(r, 8, false)
		on := func(cores int) audit.Result {
			runtime.GOMAXPROCS(cores)
			return testkit.Must(audit.Run(t.Context(), in, yielding, audit.Options{}))
		}
		one, many := on(1), on(8)
		if lies += len(one.Lies); one.Runs != many.Runs {
			t.Errorf("instance %d takes %d runs on one core, and %d on eight", i, one.Runs, many.Runs)
		}
	}
	if lies == 0 {
		t.Error("no search ended early")
	}
}

// bruteForce tries every whole report in a range, for every group.
func bruteForce(in *ts.Instance, m ts.Mechanism, o audit.Options, lo, hi, step ts.Position) bool {
	before := testkit.Must(m.Place(in)).Placement
	var try func(lied *ts.Instance, group []ts.Agent, from int) bool
	try = func(lied *ts.Instance, group []ts.Agent, from int) bool {
		if after, err := m.Place(lied); err == nil && len(group) > 0 {
			gains := func(a ts.Agent) bool { return a.Cost(after.Placement) < a.Cost(before) }
			blocks := func(a ts.Agent) bool {
				return a.Cost(after.Placement) > a.Cost(before) || !o.Strong && !gains(a)
			}
			if slices.ContainsFunc(group, gains) && !slices.ContainsFunc(group, blocks) {
				return true
			}
		}
		for i := from; i < in.Len() && len(group) < o.Coalition; i++ {
			without, err := lied.Without(i)
			if o.Leave && err == nil && try(without, append(group, in.Agent(i)), i+1) {
				return true
			}
			for need := range ts.Need(3) {
				allowed := need == in.Agent(i).Need || o.Needs && in.Facilities() == 2
				for x := lo; x <= hi && allowed; x += step {
					if try(testkit.Must(lied.WithReport(i, x, need)), append(group, in.Agent(i)), i+1) {
						return true
					}
				}
			}
		}
		return false
	}
	return try(in, nil, 0)
}

func TestAgainstBruteForce(t *testing.T) {
	r, lies := rand.New(rand.NewPCG(5, 5)), map[string]int{}
	for round := range 1500 {
		in := randomInstance(r, 1+r.IntN(6), round%3 > 0)
		o := audit.Options{Coalition: 1, Needs: round%4 == 0}
		lo, hi, step := ts.Position(-22), ts.Position(42), ts.Position(1)
		mechanisms := map[string]ts.Mechanism{
			"median": ts.Median{}, "balanced": ts.Balanced{}, "leftmost": ts.Leftmost{}, "anchored": ts.Anchored{},
			"sum": ts.Optimal{Objective: ts.Sum}, "max": ts.Optimal{Objective: ts.Max},
		}
		if round%5 == 0 && in.Len() <= 4 {
			o, lo, hi, step = audit.Options{Coalition: 2, Strong: round%10 == 0}, -2, 22, 2
			delete(mechanisms, "max")
		}
		o.Leave = round%7 < 2
		for name, m := range mechanisms {
			result, want := testkit.Must(audit.Run(t.Context(), in, m, o)), audit.Truthful
			if bruteForce(in, m, o, lo, hi, step) {
				want = audit.Manipulable
				lies[name]++
			}
			if result.Verdict != want {
				t.Fatalf("round %d, %s, %+v: got %+v, want %s", round, name, o, result, want)
			}
			if want == audit.Manipulable {
				replay(t, in, m, result)
				if !o.Strong && !o.Needs && !o.Leave && name != "sum" && name != "max" {
					t.Fatalf("round %d: %s is manipulable: %+v", round, name, result)
				}
			}
		}
	}
	if len(lies) < 6 {
		t.Errorf("only these had lies to find: %v", lies)
	}
}

func TestLotteryComparesExpectedCosts(t *testing.T) {
	sites := []ts.Position{0, 3 * ts.Unit, 4 * ts.Unit, 6 * ts.Unit, 8 * ts.Unit}
	in := instance(2, sites, at(-ts.Unit), at(5*ts.Unit))
	r := testkit.Must(audit.Run(t.Context(), in, ts.Lottery{}, audit.Options{Needs: true}))
	if r.Verdict != audit.Truthful {
		t.Errorf("single agents: %+v", r)
	}
	// Honestly they face (0, 3) or (4, 6). Both would rather have (3, 4) for sure.
	r = testkit.Must(audit.Run(t.Context(), in, ts.Lottery{}, audit.Options{Coalition: 2}))
	if len(r.Lies) != 2 || r.Lies[0].Cost.RatString() != "11/2" ||
		r.Lies[0].CostAfter.RatString() != "5" || r.After != nil {
		t.Errorf("pairs: %+v", r)
	}
}

// A coin is a user's own lottery: it follows a rule, or else builds nearest to 0.
type coin struct{ rule }

func (a coin) Distribution(in *ts.Instance) ([]ts.Chance, error) {
	half := big.NewRat(1, 2)
	return []ts.Chance{
		{Placement: a.rule(in), Probability: half}, {Placement: in.Peak(0), Probability: half},
	}, nil
}

func TestAnOwnLotteryIsAuditedInExpectation(t *testing.T) {
	in := instance(1, []ts.Position{0, 10 * ts.Unit}, at(0), at(8*ts.Unit))
	r := testkit.Must(audit.Run(t.Context(), in, coin{centre}, audit.Options{}))
	if len(r.Lies) != 1 || r.Lies[0].Cost.RatString() != "8" || r.Lies[0].CostAfter.RatString() != "5" {
		t.Errorf("got %+v", r)
	}
}

func TestLeaving(t *testing.T) {
	// With the second agent the groups weigh the same, and F1 takes the site at 0.
	in := instance(2, []ts.Position{0, 6 * ts.Unit},
		ts.Agent{Need: ts.OnlyFirst, Weight: 2 * ts.Person},
		ts.Agent{Position: 5 * ts.Unit, Need: ts.OnlyFirst, Weight: ts.Person},
		ts.Agent{Need: ts.OnlySecond, Weight: 3 * ts.Person})
	r := testkit.Must(audit.Run(t.Context(), in, ts.Balanced{}, audit.Options{}))
	if r.Verdict != audit.Truthful {
		t.Errorf("when all must stay: %+v", r)
	}
	r = testkit.Must(audit.Run(t.Context(), in, ts.Balanced{}, audit.Options{Leave: true}))
	if len(r.Lies) != 1 || r.Lies[0].Index != 1 || !r.Lies[0].Left {
		t.Fatalf("got %+v", r)
	}
	replay(t, in, ts.Balanced{}, r)

	alone := instance(1, []ts.Position{0, ts.Unit}, at(0), at(ts.Unit))
	r = testkit.Must(audit.Run(t.Context(), alone, ts.Rank{At: 2 * ts.Person},
		audit.Options{Leave: true, Coalition: 2}))
	if r.Verdict != audit.Truthful {
		t.Errorf("when leaving makes the rule fail: %+v", r)
	}
}

func TestReportsBetweenPositions(t *testing.T) {
	// The cell from 0.5 to 1 holds 1, but that from 1 to 1.5 holds no Position.
	first := ts.Agent{Position: 2, Need: ts.OnlyFirst, Weight: ts.Person}
	in := instance(2, []ts.Position{0, 1, 2}, first, at(0))
	r := testkit.Must(audit.Run(t.Context(), in, ts.Balanced{}, audit.Options{}))
	if r.Verdict != audit.Truthful {
		t.Errorf("it should have been magnified: %+v", r)
	}
	in = instance(2, []ts.Position{ts.MaxPosition - 2, ts.MaxPosition - 1, ts.MaxPosition}, at(0))
	r = testkit.Must(audit.Run(t.Context(), in, ts.Balanced{}, audit.Options{}))
	if r.Verdict != audit.Undecided {
		t.Errorf("it cannot be magnified: %+v", r)
	}
}

func TestOptions(t *testing.T) {
	in := instance(2, []ts.Position{-12 * tenth, -ts.Unit, 13 * tenth}, at(0), at(2*ts.Unit))
	run := func(ctx context.Context, o audit.Options) (audit.Result, error) {
		return audit.Run(ctx, in, ts.Optimal{}, o)
	}
	if r, _ := run(t.Context(), audit.Options{Among: []int{1}}); r.Verdict != audit.Truthful {
		t.Errorf("the second agent has no lie: %+v", r)
	}
	r, _ := run(t.Context(), audit.Options{Coalition: 1 << 30})
	if len(r.Lies) != 1 || r.Lies[0].Index != 0 {
		t.Errorf("the first agent has one: %+v", r)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := run(ctx, audit.Options{})
	if err != nil || r.Verdict != audit.Undecided || !strings.Contains(r.Searched, "stopped") {
		t.Errorf("a stopped search: %+v, %v", r, err)
	}
	for _, o := range []audit.Options{{Coalition: -1}, {Among: []int{2}}} {
		if _, err := run(t.Context(), o); !errors.Is(err, ts.ErrRange) {
			t.Errorf("%+v: got %v", o, err)
		}
	}
	empty := rule(func(*ts.Instance) ts.Placement { return nil })
	_, err = audit.Run(t.Context(), in, empty, audit.Options{})
	testkit.Mentions(t, err, "placed 0 facilities")
	_, err = audit.Run(t.Context(), nil, ts.Lottery{}, audit.Options{})
	testkit.Mentions(t, err, "NewInstance")
}

func BenchmarkRun(b *testing.B) {
	for _, bb := range []struct {
		name          string
		m             ts.Mechanism
		agents, sites int
	}{
		{"balanced", ts.Balanced{}, 100_000, 100},
		{"anchored", ts.Anchored{}, 100_000, 100},
		{"optimal-sum", ts.Optimal{Objective: ts.Sum}, 1_000, 30},
		{"optimal-max", ts.Optimal{Objective: ts.Max}, 1_000, 30},
	} {
		spec := generate.Spec{
			Seed:      "1",
			Agents:    bb.agents,
			Sites:     bb.sites,
			Length:    1000 * ts.Unit,
			Mix:       [3]int{1, 1, 1},
			MaxWeight: 1000,
		}
		in := testkit.Must(ts.CollectInstance(2, spec.DrawSites(), spec.DrawAgents()))
		b.Run(bb.name, func(b *testing.B) {
			for b.Loop() {
				r := testkit.Must(audit.Run(b.Context(), in, bb.m, audit.Options{}))
				b.ReportMetric(float64(r.Runs), string(r.Verdict)+"-runs")
			}
		})
	}
}
