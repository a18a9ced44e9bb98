package general

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
)

// village is a valid problem for tests to spoil.
func village() (Problem, []Agent) {
	agents := []Agent{{Place: 2, Weight: truesite.Person}}
	sites := []Site{{Name: "Mill", Place: 0, Capacity: 2}, {Name: "Quay", Place: 5, Capacity: 1}}
	return onLine([]string{"Clinic", "Pool", "School"}, sites, agents...), agents
}

func TestSitesThatDoNotFitAreNamed(t *testing.T) {
	for _, tt := range []struct {
		mill, quay Site
		want       SiteError
	}{
		{
			mill: Site{Capacity: 3, For: SetOf(0, 1)}, quay: Site{},
			want: SiteError{Err: ErrNoSite, Facilities: SetOf(2), Sites: []int{1}},
		},
		{
			mill: Site{Capacity: 1}, quay: Site{Capacity: 1},
			want: SiteError{Err: ErrNoRoom, Facilities: SetOf(0, 1, 2), Sites: []int{0, 1}},
		},
		{
			mill: Site{Capacity: 5, For: SetOf(0)}, quay: Site{Capacity: 1, For: SetOf(1, 2)},
			want: SiteError{Err: ErrNoRoom, Facilities: SetOf(1, 2), Sites: []int{1}},
		},
		{
			mill: Site{Capacity: 3}, quay: Site{Capacity: 1, Built: SetOf(0, 2)},
			want: SiteError{Err: ErrOverfull, Facilities: SetOf(0, 2), Sites: []int{1}},
		},
		{
			mill: Site{Capacity: 3, For: SetOf(0), Built: SetOf(1)}, quay: Site{Capacity: 3},
			want: SiteError{Err: ErrUnsuitable, Facilities: SetOf(1), Sites: []int{0}},
		},
		{
			mill: Site{Capacity: 3, Built: SetOf(1)}, quay: Site{Capacity: 3, Built: SetOf(1)},
			want: SiteError{Err: ErrBuilt, Facilities: SetOf(1), Sites: []int{0, 1}},
		},
	} {
		p, _ := village()
		p.Sites = []Site{tt.mill, tt.quay}
		got, ok := errors.AsType[*SiteError](p.Check())
		if !ok || !strings.Contains(got.Error(), p.Facilities[tt.want.Facilities.first()]) {
			t.Fatalf("want %v, got %v", tt.want.Err, p.Check())
		}
		got.detail = ""
		equal(t, "error", *got, tt.want)
	}
}

func TestCheckAcceptsExactlyWhatFits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		s := recipe{geometry: Tree, facilities: 5, agents: 1}.attempt(r)
		fits := len(slices.Collect(s.placements())) > 0
		if err := s.Check(); fits != (err == nil) && !errors.Is(err, ErrBuilt) {
			t.Fatalf("%d facilities on %+v: got %v", len(s.Facilities), s.Sites, err)
		}
	}
}

func TestBadProblemsAreRefused(t *testing.T) {
	for want, spoil := range map[string]func(p *Problem, a *Agent){
		"no facilities":         func(p *Problem, _ *Agent) { p.Facilities = nil },
		"limit is 64":           func(p *Problem, _ *Agent) { p.Facilities = make([]string, 65) },
		"no sites":              func(p *Problem, _ *Agent) { p.Sites = nil },
		"limit is 10000":        func(p *Problem, _ *Agent) { p.Sites = make([]Site, MaxSites+1) },
		"200000000 distances":   func(p *Problem, _ *Agent) { p.Space.Places = MaxDistances },
		"unknown geometry":      func(p *Problem, _ *Agent) { p.Space.Geometry = 3 },
		"unknown CostModel(2)":  func(p *Problem, _ *Agent) { p.Cost = 2 },
		`"Quay": capacity -1`:   func(p *Problem, _ *Agent) { p.Sites[1].Capacity = -1 },
		`"Quay": no facility 3`: func(p *Problem, _ *Agent) { p.Sites[1].For = SetOf(3) },
		`"Quay": no place -1`:   func(p *Problem, _ *Agent) { p.Sites[1].Place = -1 },
		"no Measure":            func(p *Problem, _ *Agent) { p.Space.Measure = nil },
		"no agents":             func(p *Problem, _ *Agent) { p.Agents = nil },
		"has weight 0":          func(_ *Problem, a *Agent) { a.Weight = 0 },
		"weight -1":             func(_ *Problem, a *Agent) { a.Weight = -truesite.Person },
		"total weight":          func(_ *Problem, a *Agent) { a.Weight = truesite.MaxWeight + 1 },
		"agent 0: no place 100": func(_ *Problem, a *Agent) { a.Place = 100 },
		"0: no facility 5":      func(_ *Problem, a *Agent) { a.Needs = SetOf(5) },
		"1 strengths for 3":     func(_ *Problem, a *Agent) { a.Strengths = []Strength{1} },
		`strength 0 for "Pool"`: func(_ *Problem, a *Agent) { a.Strengths = []Strength{1, 0, 1} },
		"-1 from site 0 to place 0": func(p *Problem, _ *Agent) {
			p.Space = spaceOf(Table, 3, func(_, _ int) truesite.Position { return -truesite.Unit })
		},
		"the router is down": func(p *Problem, _ *Agent) {
			p.Space.Measure = func(context.Context, int, []truesite.Position) error {
				return errors.New("the router is down")
			}
		},
	} {
		p, agents := village()
		spoil(&p, &agents[0])
		if _, err := NewInstance(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// fixed is a rule of a user's own, and a lottery with the given chance.
type fixed struct {
	sites  Placement
	chance *big.Rat
}

func (f fixed) Place(context.Context, *Instance) (Outcome, error) {
	return Outcome{Placement: f.sites}, nil
}

func (f fixed) Distribution(context.Context, *Instance) ([]Chance, error) {
	return []Chance{{Placement: f.sites, Probability: f.chance}}, nil
}

func TestAUsersRuleIsChecked(t *testing.T) {
	p, _ := village()
	p.Sites[0].Built = SetOf(0)
	p.Sites[1].For = SetOf(0, 1)
	in := must(NewInstance(t.Context(), p))
	for want, m := range map[string]Mechanism{
		"no mechanism":           nil,
		"2 sites for 3":          fixed{sites: Placement{0, 1}},
		"no site 2":              fixed{sites: Placement{0, 1, 2}},
		`"Clinic" stands at`:     fixed{sites: Placement{1, 0, 0}},
		`"Mill" has room for 2`:  fixed{sites: Placement{0, 0, 0}},
		`not for "School"`:       fixed{sites: Placement{0, 0, 1}},
		"probability is missing": fixed{sites: Placement{0, 1, 0}},
		"add up to 1/2":          fixed{sites: Placement{0, 1, 0}, chance: big.NewRat(1, 2)},
	} {
		_, err := Decide(t.Context(), in, m, truesite.Sum)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	valid := fixed{sites: Placement{0, 1, 0}, chance: big.NewRat(1, 1)}
	d := must(Decide(t.Context(), in, valid, truesite.Sum))
	equal(t, "cost and guarantee", fmt.Sprint(d.Cost, d.ExpectedRatio, d.Guarantee), "3 1 inf")
	for _, err := range []error{
		second(Decide(t.Context(), in, valid, 2)),
		second(Decide(t.Context(), new(Instance), valid, truesite.Sum)),
		second(in.WithReport(1, nil, 0)),
		second(in.WithReport(0, []truesite.Position{1}, 0)),
		second(in.WithReport(0, []truesite.Position{1, -1}, 0)),
		second(in.WithReport(0, nil, SetOf(3))),
		second(in.Without(0)),
	} {
		if err == nil {
			t.Error("a bad call was accepted")
		}
	}
}

func TestAChangedInstanceActsLikeANewOne(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	recipe{geometry: Metric, facilities: 3, agents: 6}.forSamples(t, 150, func(s sample) error {
		changed, agents := s.in, slices.Clone(s.agents)
		for range 3 {
			i := r.IntN(len(agents))
			if a := &agents[i]; i > 0 && r.IntN(3) == 0 {
				changed, a.Weight = must(changed.Without(i)), 0
			} else {
				a.Place, a.Needs = r.IntN(len(s.rows)), Set(r.Uint64())&s.in.all
				changed = must(changed.WithReport(i, s.rows[a.Place], a.Needs))
			}
		}
		for _, m := range []Mechanism{Majority{}, Sortition{}} {
			for _, objective := range objectives {
				got := must(Decide(t.Context(), changed, m, objective))
				want := must(Decide(t.Context(), s.with(agents).in, m, objective))
				got.Optimum.Placement, want.Optimum.Placement = nil, nil // either of equals
				if fmt.Sprint(got) != fmt.Sprint(want) {
					return fmt.Errorf("got %+v, want %+v", got, want)
				}
			}
		}
		if !reflect.DeepEqual(place(s.in, Majority{}), place(s.with(s.agents).in, Majority{})) {
			return errors.New("the original instance has changed")
		}
		return nil
	})
}

func TestDistancesAreKeptExactly(t *testing.T) {
	const mm = truesite.Unit / 1_000_000
	for _, tt := range []struct {
		distances []truesite.Position
		narrow    bool
	}{
		{distances: []truesite.Position{0, 0}, narrow: true},
		{distances: []truesite.Position{0, MaxDistance}, narrow: true},
		{distances: []truesite.Position{12, 18, 0, 27, 1 << 32}, narrow: false},
		{distances: []truesite.Position{6 * mm, (1<<32 - 1) * mm, mm}, narrow: true},
		{distances: []truesite.Position{1, MaxDistance}, narrow: false},
	} {
		m := matrix{columns: []column{must(newColumn(0, tt.distances))}, places: len(tt.distances)}
		equal(t, "in 32 bits", m.columns[0].narrow != nil, tt.narrow)
		for place, d := range tt.distances {
			equal(t, "distance", m.at(0, place), uint64(d))
		}
	}
}

func TestCheckDistancesMatchesBruteForce(t *testing.T) {
	outcomes := make(map[bool]int)
	c := recipe{geometry: Table, facilities: 1, agents: 4, plain: true}
	c.forSamples(t, 300, func(s sample) error {
		d := s.in.Distance
		breaks := func(i, j, a, b int) bool { return d(i, a) > d(i, b)+d(j, b)+d(j, a) }
		n, m := len(s.agents), len(s.Sites)
		broken := false
		for x := range n * n * m * m {
			broken = broken || breaks(x%n, x/n%n, x/n/n%m, x/n/n/m)
		}
		outcomes[broken]++
		err := s.in.CheckDistances(t.Context())
		e, found := errors.AsType[*DetourError](err)
		if found != broken || found && !breaks(e.Agent, e.Via, e.Site, e.ViaSite) {
			return errors.Join(errors.New("the wrong answer"), err)
		}
		return nil
	})
	equal(t, "kinds of table", len(outcomes), 2)
}

func TestATableTooLargeToCheckHasNoGuarantee(t *testing.T) {
	p := town{people: 120, sites: MaxSites, facilities: 1}.problem()
	p.Space = spaceOf(Table, 120, func(_, _ int) truesite.Position { return 1 })
	var agents []Agent
	for i := range 120 {
		agents = append(agents, Agent{Place: i, Weight: 1})
	}
	p.Agents = slices.Values(agents)
	in := must(NewInstance(t.Context(), p))
	if err := in.CheckDistances(t.Context()); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got the error %v", err)
	}
	equal(t, "guarantee", must(Sortition{}.Guarantee(t.Context(), in, truesite.Sum)).IsInf(), true)
}

func TestSixtyFourFacilities(t *testing.T) {
	for _, cost := range []CostModel{Farthest, Total} {
		p := town{people: 2, sites: 70, facilities: MaxFacilities, capacity: 4, cost: cost}.problem()
		in := must(NewInstance(t.Context(), p))
		for _, m := range []Mechanism{Majority{}, Sortition{}} {
			equal(t, "facilities placed", len(place(in, m).Placement), MaxFacilities)
		}
	}
}
