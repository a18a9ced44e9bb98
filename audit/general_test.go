package audit_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	ts "github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/testkit"
)

// A table is a problem whose agents are each at the row of their index.
type table struct {
	facilities int
	capacity   int
	cost       general.CostModel
	geometry   general.Geometry
	agents     []general.Agent
	rows       [][]ts.Position
}

func (p table) build() *general.Instance {
	problem := general.Problem{Cost: p.cost}
	for f := range p.facilities {
		problem.Facilities = append(problem.Facilities, fmt.Sprint("F", f+1))
	}
	for s := range p.rows[0] {
		problem.Sites = append(problem.Sites, general.Site{Name: fmt.Sprint(s), Capacity: p.capacity})
	}
	agents := slices.Clone(p.agents)
	for i := range agents {
		agents[i].Place = i
	}
	problem.Agents = slices.Values(agents)
	measure := func(_ context.Context, site int, into []ts.Position) error {
		for i, row := range p.rows {
			into[i] = row[site]
		}
		return nil
	}
	problem.Space = general.Space{Geometry: p.geometry, Places: len(p.rows), Measure: measure}
	return testkit.Must(general.NewInstance(context.Background(), problem))
}

func randomTable(r *rand.Rand, facilities, sites, agents int) table {
	p := table{
		facilities: facilities,
		capacity:   1 + r.IntN(facilities),
		cost:       general.CostModel(r.IntN(2)),
	}
	for range agents {
		a := general.Agent{
			Weight: ts.Weight(1+r.IntN(3)) * ts.Person,
			Needs:  general.Set(1 + r.IntN(1<<facilities-1)),
		}
		for range facilities * r.IntN(2) {
			a.Strengths = append(a.Strengths, general.Strength(1+r.IntN(3))*general.Ordinary)
		}
		row := make([]ts.Position, sites)
		for s := range row {
			row[s] = ts.Position(r.IntN(2*sites)) * ts.Unit
		}
		p.agents, p.rows = append(p.agents, a), append(p.rows, row)
	}
	return p
}

// everyRanking returns a row for each order of so many sites.
func everyRanking(sites int) [][]ts.Position {
	if sites == 0 {
		return [][]ts.Position{nil}
	}
	var rows [][]ts.Position
	for _, row := range everyRanking(sites - 1) {
		for at := range sites {
			rows = append(rows, slices.Insert(slices.Clone(row), at, ts.Position(sites)*ts.Unit))
		}
	}
	return rows
}

// anyLiePays tries the rows, and all else that the options allow, for every group.
func anyLiePays(in *general.Instance, m general.Mechanism, o audit.Options, rows [][]ts.Position) bool {
	place := func(in *general.Instance) general.Placement {
		return testkit.Must(m.Place(context.Background(), in)).Placement
	}
	before := place(in)
	var try func(lied *general.Instance, group []int, from int) bool
	try = func(lied *general.Instance, group []int, from int) bool {
		after := place(lied)
		gains := func(i int) bool { return in.AgentCost(i, after).Cmp(in.AgentCost(i, before)) < 0 }
		blocks := func(i int) bool {
			return in.AgentCost(i, after).Cmp(in.AgentCost(i, before)) > 0 || !o.Strong && !gains(i)
		}
		if slices.ContainsFunc(group, gains) && !slices.ContainsFunc(group, blocks) {
			return true
		}
		for i := from; i < in.Len() && len(group) < o.Coalition; i++ {
			without, err := lied.Without(i)
			if o.Leave && err == nil && try(without, append(group, i), i+1) {
				return true
			}
			for needs := general.Set(1); needs < 1<<len(before); needs++ {
				for _, row := range rows {
					allowed := o.Needs || needs == in.Agent(i).Needs
					if allowed &&
						try(testkit.Must(lied.WithReport(i, row, needs)), append(group, i), i+1) {
						return true
					}
				}
			}
		}
		return false
	}
	return try(in, nil, 0)
}

// replay checks a lie from scratch, on an instance that is built anew.
func (p table) replay(t *testing.T, m general.Mechanism, r audit.GeneralResult) {
	t.Helper()
	truth := p.build()
	p.agents, p.rows = slices.Clone(p.agents), slices.Clone(p.rows)
	for _, l := range r.Lies {
		p.agents[l.Index].Needs = l.Needs
		if l.Left {
			p.agents[l.Index].Weight = 0
		}
		if l.Place != nil {
			p.rows[l.Index] = l.Place.Distances
		}
	}
	after, gains := testkit.Must(m.Place(t.Context(), p.build())).Placement, 0
	for _, l := range r.Lies {
		gains += l.Cost.Cmp(l.CostAfter)
		was, now := truth.AgentCost(l.Index, r.Before).Rat(), truth.AgentCost(l.Index, after).Rat()
		if was.Cmp(l.Cost) != 0 || now.Cmp(l.CostAfter) != 0 || now.Cmp(was) > 0 {
			t.Errorf("the lie %+v does not replay", l)
		}
	}
	if gains <= 0 || !slices.Equal(after, r.After) {
		t.Errorf("the result %+v does not replay", r)
	}
}

func TestMajorityAgainstEveryRanking(t *testing.T) {
	r, lies := rand.New(rand.NewPCG(8, 8)), map[int]int{}
	for round := range 500 {
		o := audit.Options{Coalition: 1, Needs: round%3 == 0, Leave: round%4 == 0}
		p := randomTable(r, 1+r.IntN(3), 3+r.IntN(2), 2+r.IntN(8))
		if round%5 == 0 {
			o.Coalition, o.Strong = 2, round%10 == 0
			p = randomTable(r, 1+r.IntN(2), 3, 2+r.IntN(4))
		}
		in, want := p.build(), audit.Truthful
		if anyLiePays(in, general.Majority{}, o, everyRanking(len(p.rows[0]))) {
			want = audit.Manipulable
		}
		got := testkit.Must(audit.RunGeneral(t.Context(), in, general.Majority{}, nil, o))
		if got.Verdict != want {
			t.Fatalf("round %d, %+v: got %+v, want %s", round, o, got, want)
		}
		if want == audit.Manipulable {
			p.replay(t, general.Majority{}, got)
			lies[len(got.Lies)]++
		}
	}
	if lies[1] == 0 || lies[2] == 0 {
		t.Errorf("lies by size of group: %v", lies)
	}
}

// One election in a table is settled however many sites there are to rank.
func TestMajorityWithManySites(t *testing.T) {
	r, verdicts := rand.New(rand.NewPCG(9, 9)), map[audit.Verdict]int{}
	for range 40 {
		p := randomTable(r, 1, 12, 7)
		in := p.build()
		got := testkit.Must(audit.RunGeneral(t.Context(), in, general.Majority{}, nil, audit.Options{}))
		verdicts[got.Verdict]++
		if got.Verdict == audit.Manipulable {
			p.replay(t, general.Majority{}, got)
			continue
		}
		rows := randomTable(r, 1, 12, 100).rows
		if anyLiePays(in, general.Majority{}, audit.Options{Coalition: 1}, rows) {
			t.Errorf("a lie was missed: %+v", got)
		}
	}
	if len(verdicts) != 2 || verdicts[audit.Undecided] > 0 {
		t.Errorf("got %v", verdicts)
	}
}

// cycle has votes that run in a circle, so that a false ranking pays.
func cycle(geometry general.Geometry) table {
	one := general.Agent{Weight: ts.Person}
	return table{
		facilities: 1, capacity: 1, geometry: geometry,
		agents: []general.Agent{one, one, one},
		rows:   [][]ts.Position{{1, 2, 3}, {3, 1, 2}, {2, 3, 1}},
	}
}

func TestOnlyARealPlaceMakesALie(t *testing.T) {
	in := cycle(general.Metric).build()
	list := func(complete bool, places ...audit.Place) audit.Places {
		return func(_ context.Context, yield func(audit.Place) bool) (bool, error) {
			for _, p := range places {
				yield(p)
			}
			return complete, nil
		}
	}
	harmless, paying := []ts.Position{1, 2, 3}, []ts.Position{3, 2, 1}
	for name, tt := range map[string]struct {
		places audit.Places
		want   audit.Verdict
	}{
		"all that there are": {list(true, audit.Place{Distances: harmless}), audit.Truthful},
		"some":               {list(false, audit.Place{Distances: harmless}), audit.Undecided},
		"a hypothetical one": {
			list(true, audit.Place{Distances: paying, Hypothetical: true}), audit.Undecided,
		},
		"a real one": {list(false, audit.Place{Distances: paying}), audit.Manipulable},
	} {
		r := testkit.Must(audit.RunGeneral(t.Context(), in, general.Majority{}, tt.places,
			audit.Options{}))
		if r.Verdict != tt.want {
			t.Errorf("%s: got %+v, want %s", name, r, tt.want)
		}
	}
	_, err := audit.RunGeneral(t.Context(), in, general.Majority{}, list(true, audit.Place{}),
		audit.Options{})
	testkit.Mentions(t, err, "each of the 3 sites")
}

func TestMarginsAnswerWithoutASearch(t *testing.T) {
	p := table{facilities: 1, capacity: 1}
	for i := range 20 {
		p.agents = append(p.agents, general.Agent{Weight: ts.Person})
		p.rows = append(p.rows, []ts.Position{ts.Position(i), 15}) // 16 votes to 4: a margin of 6
	}
	for size, want := range map[int]bool{5: true, 6: false} {
		o := audit.Options{Coalition: size, Needs: true, Leave: true}
		r := testkit.Must(audit.RunGeneral(t.Context(), p.build(), general.Majority{}, nil, o))
		if r.Verdict != audit.Truthful || strings.Contains(r.Searched, "a margin of more") != want {
			t.Errorf("groups of %d: %+v", size, r)
		}
	}
}

func TestSortitionDrawByDraw(t *testing.T) {
	r, lies := rand.New(rand.NewPCG(10, 10)), 0
	for round := range 150 {
		p := randomTable(r, 1+r.IntN(3), 3, 2+r.IntN(3))
		in, m := p.build(), general.Sortition{Seed: fmt.Sprint(round)}
		o := audit.Options{Coalition: 1, Needs: true, Leave: round%2 == 0}
		if round%10 == 1 {
			o.Coalition = 2
		}
		got := testkit.Must(audit.RunGeneral(t.Context(), in, m, nil, o))
		if anyLiePays(in, m, o, everyRanking(3)) != (got.Verdict != audit.Truthful) {
			t.Fatalf("round %d: got %+v", round, got)
		}
		if got.Verdict != audit.Truthful { // dropping out changes the order of a known draw
			lies++
			p.replay(t, m, got)
			if !got.Lies[0].Left {
				t.Errorf("round %d: got %+v", round, got)
			}
		}
	}
	if lies == 0 {
		t.Error("dropping out never paid")
	}
}

// borda is a user's own rule: the site that beats others on most ballots wins.
type borda struct{}

func (borda) Place(_ context.Context, in *general.Instance) (general.Outcome, error) {
	points := make([]int, len(in.Sites()))
	for i := range in.Len() {
		for a := range points {
			for b := range points {
				near, far := in.Distance(i, a), in.Distance(i, b)
				if near < far || near == far && a < b {
					points[a]++
				}
			}
		}
	}
	return general.Outcome{Placement: general.Placement{slices.Index(points, slices.Max(points))}}, nil
}

type ordinal struct{ general.Mechanism }

func (ordinal) UsesOnlyRankings() {}

// pretender embeds built-in trust, and then follows another rule.
type pretender struct{ general.Sortition }

func (pretender) Place(ctx context.Context, in *general.Instance) (general.Outcome, error) {
	return borda{}.Place(ctx, in)
}

// toss follows Borda with these odds, and otherwise takes the first site.
type toss struct {
	borda
	odds *big.Rat
}

func (m toss) Distribution(ctx context.Context, in *general.Instance) ([]general.Chance, error) {
	out, err := m.Place(ctx, in)
	return []general.Chance{
		{Placement: out.Placement, Probability: m.odds},
		{Placement: general.Placement{0}, Probability: big.NewRat(1, 2)},
	}, err
}

// majorityOrFirst is a user's own lottery, which embeds a rule that draws no lots.
type majorityOrFirst struct{ general.Majority }

func (m majorityOrFirst) Distribution(
	ctx context.Context, in *general.Instance,
) ([]general.Chance, error) {
	out, err := m.Place(ctx, in)
	return []general.Chance{
		{Placement: out.Placement, Probability: big.NewRat(1, 2)},
		{Placement: general.Placement{0}, Probability: big.NewRat(1, 2)},
	}, err
}

func TestALotteryThatEmbedsMajorityIsAuditedInExpectation(t *testing.T) {
	in := cycle(general.Table).build()
	r := testkit.Must(audit.RunGeneral(t.Context(), in, majorityOrFirst{}, nil, audit.Options{}))
	if len(r.Lies) != 1 || r.After != nil {
		t.Errorf("got %+v", r)
	}
}

func TestOwnGeneralMechanisms(t *testing.T) {
	agreed := cycle(general.Table)
	agreed.rows = slices.Repeat(agreed.rows[:1], 3)
	type wrapper struct{ general.Majority }
	for _, tt := range []struct {
		p    table
		m    general.Mechanism
		want audit.Verdict
	}{
		{agreed, &general.Majority{}, audit.Truthful},
		{agreed, wrapper{}, audit.Undecided},
		{agreed, borda{}, audit.Undecided},
		{agreed, ordinal{borda{}}, audit.Truthful},
		{cycle(general.Table), borda{}, audit.Manipulable},
		{cycle(general.Table), ordinal{borda{}}, audit.Manipulable},
		{cycle(general.Table), pretender{}, audit.Manipulable},
		{cycle(general.Table), general.Optimal{}, audit.Manipulable},
	} {
		r := testkit.Must(audit.RunGeneral(t.Context(), tt.p.build(), tt.m, nil, audit.Options{}))
		if r.Verdict != tt.want {
			t.Errorf("%T: got %+v, want %s", tt.m, r, tt.want)
		} else if r.Verdict == audit.Manipulable {
			tt.p.replay(t, tt.m, r)
		}
	}

	in := cycle(general.Table).build()
	r := testkit.Must(audit.RunGeneral(t.Context(), in, toss{odds: big.NewRat(1, 2)}, nil,
		audit.Options{}))
	if len(r.Lies) != 1 || r.After != nil || r.Lies[0].CostAfter.Cmp(r.Lies[0].Cost) >= 0 {
		t.Errorf("a lottery: got %+v", r)
	}
	_, err := audit.RunGeneral(t.Context(), in, toss{odds: big.NewRat(1, 3)}, nil, audit.Options{})
	testkit.Mentions(t, err, "add up to 5/6")
}

func TestGeneralOptions(t *testing.T) {
	in := cycle(general.Table).build()
	r := testkit.Must(audit.RunGeneral(t.Context(), in, general.Majority{}, nil,
		audit.Options{Among: []int{0}}))
	if r.Verdict != audit.Truthful {
		t.Errorf("the first agent has her favourite: %+v", r)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range []general.Mechanism{general.Majority{}, general.Sortition{}, borda{}} {
		r, err := audit.RunGeneral(ctx, in, m, nil, audit.Options{})
		if err != nil || r.Verdict != audit.Undecided {
			t.Errorf("%T, stopped: %+v, %v", m, r, err)
		}
	}
	_, err := audit.RunGeneral(t.Context(), in, general.Majority{}, nil, audit.Options{Among: []int{3}})
	if !errors.Is(err, ts.ErrRange) {
		t.Errorf("got %v", err)
	}
	_, err = audit.RunGeneral(t.Context(), nil, general.Majority{}, nil, audit.Options{})
	testkit.Mentions(t, err, "NewInstance")
}

// BenchmarkRunGeneral audits a million people on a line, with and without a margin.
func BenchmarkRunGeneral(b *testing.B) {
	const people, sites = 1_000_000, 20
	for name, shift := range map[string]int{"a wide margin": people / sites / 2, "a near tie": 0} {
		p := table{facilities: 1, capacity: 1, geometry: general.Table}
		for i := range people {
			row := make([]ts.Position, sites)
			for s := range row {
				d := i + shift - (2*s+1)*people/sites/2
				row[s] = ts.Position(max(d, -d))
			}
			p.agents, p.rows = append(p.agents, general.Agent{Weight: ts.Person}), append(p.rows, row)
		}
		in := p.build()
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				r := testkit.Must(audit.RunGeneral(b.Context(), in, general.Majority{}, nil,
					audit.Options{}))
				b.ReportMetric(float64(r.Runs), string(r.Verdict)+"-runs")
			}
		})
	}
}
