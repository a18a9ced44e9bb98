package general

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"testing"

	"github.com/truesite/truesite"
)

func allClear(o Outcome) bool {
	return !slices.ContainsFunc(o.Elections, func(e Election) bool { return !e.Clear })
}

func (v Votes) minus(w Votes) Votes { return Votes{n: v.n.minus(w.n)} }

// bruteSupport counts the votes that prefer site a to site b.
func (s sample) bruteSupport(f, a, b int) (votes Votes) {
	for i, agent := range s.agents {
		row := s.rows[agent.Place]
		if agent.Needs.Has(f) && (row[a] < row[b] || row[a] == row[b] && a < b) {
			votes = votes.Plus(s.in.Votes(i, f))
		}
	}
	return votes
}

// bruteElection counts every pair of earmarks.
func (s sample) bruteElection(f int, earmarks []int) Election {
	scores := make(map[int]Votes) // twice the lead, and ±1 for the casting vote
	for _, a := range earmarks {
		var leads []Votes
		for _, b := range earmarks {
			lead := s.bruteSupport(f, a, b).minus(s.bruteSupport(f, b, a))
			if a < b {
				leads = append(leads, lead.Plus(lead).Plus(Votes{n: wide{lo: 1}}))
			} else if a > b {
				leads = append(leads, lead.Plus(lead).minus(Votes{n: wide{lo: 1}}))
			}
		}
		scores[a] = slices.MinFunc(leads, Votes.Cmp)
	}
	ranked := slices.Clone(earmarks)
	slices.SortStableFunc(ranked, func(a, b int) int { return scores[b].Cmp(scores[a]) })
	e := Election{Earmarks: earmarks, Winner: ranked[0], RunnerUp: ranked[1]}
	e.Clear = scores[e.Winner].Cmp(Votes{}) > 0
	gap := scores[e.Winner].minus(scores[e.RunnerUp]).n.big()
	gap.Add(gap, big.NewInt(4)) // rounds the casting votes away
	e.Margin = Votes{n: wideOf(gap.Rsh(gap, 3))}
	for _, b := range earmarks {
		if b != e.Winner {
			tally := Tally{Rival: b, For: s.bruteSupport(f, e.Winner, b)}
			tally.Against = s.bruteSupport(f, b, e.Winner)
			e.Tallies, e.Votes = append(e.Tallies, tally), tally.For.Plus(tally.Against)
		}
	}
	for _, a := range s.agents {
		if a.Needs.Has(f) {
			e.Voters += a.Weight
		}
	}
	return e
}

func TestElectionsMatchAFullCount(t *testing.T) {
	for _, huge := range []bool{false, true} {
		c := recipe{geometry: Table, facilities: 3, agents: 9, roomy: true, huge: huge}
		c.forSamples(t, 300, func(s sample) error {
			for f, got := range place(s.in, Majority{}).Elections {
				if len(got.Earmarks) == 1 {
					continue
				}
				if want := s.bruteElection(f, got.Earmarks); !reflect.DeepEqual(got, want) {
					return fmt.Errorf("got %+v, want %+v", got, want)
				}
				for a := range got.Earmarks {
					for b, votes := range must(s.in.Support(t.Context(), f, a)) {
						if votes != s.bruteSupport(f, got.Earmarks[a], got.Earmarks[b]) {
							return fmt.Errorf("the support of %d against %d is not %v", a, b, votes)
						}
					}
				}
			}
			return nil
		})
	}
}

func TestAnyChoiceFromTheEarmarksFits(t *testing.T) {
	recipe{geometry: Metric, facilities: 6, agents: 1}.forSamples(t, 500, func(s sample) error {
		e := must(Earmark(t.Context(), s.Problem))
		holders := make([]Set, len(s.Sites))
		for f, sites := range e.Sites {
			if len(sites) == 0 {
				return fmt.Errorf("facility %d has no earmark", f)
			}
			for _, site := range sites {
				holders[site] |= only(f)
			}
		}
		for site, facilities := range holders {
			if err := s.in.checkHolds(site, facilities); err != nil {
				return err
			}
		}
		return nil
	})
}

func TestNoLiePaysOnATree(t *testing.T) {
	recipe{geometry: Tree, facilities: 3, agents: 5}.forSamples(t, 200, func(s sample) error {
		before := place(s.in, Majority{})
		for i := range s.agents {
			for lie := range s.lies(s.in, i) {
				if after := place(lie, Majority{}); !allClear(after) || s.gains(i, before, after) {
					return fmt.Errorf("agent %d brings about %+v", i, after)
				}
			}
		}
		return nil
	})
}

func TestOnCyclesLiesPayOnlyWhereAWinnerIsNotClear(t *testing.T) {
	found := 0
	c := recipe{geometry: Metric, facilities: 2, agents: 5, roomy: true}
	c.forSamples(t, 600, func(s sample) error {
		before := place(s.in, Majority{})
		for i := range s.agents {
			for lie := range s.lies(s.in, i) {
				after := place(lie, Majority{})
				for f, e := range before.Elections {
					if s.in.Votes(i, f).Cmp(e.Margin) < 0 && after.Placement[f] != e.Winner {
						return fmt.Errorf("agent %d overturns the margin of %+v", i, e)
					}
				}
				if !s.gains(i, before, after) {
					continue
				}
				found++
				if allClear(before) && allClear(after) {
					return fmt.Errorf("agent %d gains between clear winners", i)
				}
			}
		}
		return nil
	})
	if found == 0 {
		t.Error("no lie was found, though cycles allow some")
	}
}

func TestTwoPeopleCanTradeVotes(t *testing.T) {
	// Each cares little about one facility, and votes on it as the other wishes.
	sites := []Site{{Place: 0, Capacity: 2}, {Place: 10, Capacity: 2}}
	p := onLine([]string{"A", "B"}, sites,
		Agent{Place: 4, Weight: 2 * truesite.Person, Strengths: []Strength{3 * Ordinary, Ordinary}},
		Agent{Place: 6, Weight: 2 * truesite.Person, Strengths: []Strength{Ordinary, 3 * Ordinary}},
		Agent{Place: 10, Weight: 5 * truesite.Person, Needs: SetOf(0)},
		Agent{Place: 0, Weight: 5 * truesite.Person, Needs: SetOf(1)})
	s := sample{in: must(NewInstance(t.Context(), p))}
	traded := must(must(s.in.WithReport(0, nil, SetOf(0))).WithReport(1, nil, SetOf(1)))
	before, after := place(s.in, Majority{}), place(traded, Majority{})
	if !s.gains(0, before, after) || !s.gains(1, before, after) {
		t.Errorf("the placement goes from %v to %v", before.Placement, after.Placement)
	}
}

func TestGuaranteesHold(t *testing.T) {
	seen := make(map[string]bool)
	for _, c := range []recipe{
		{geometry: Metric, facilities: 3, agents: 4, roomy: true},
		{geometry: Metric, facilities: 2, agents: 4, plain: true},
		{geometry: Tree, facilities: 3, agents: 4, plain: true, compulsory: true},
		{geometry: Table, facilities: 2, agents: 3, plain: true},
	} {
		c.forSamples(t, 300, func(s sample) error {
			for _, m := range []Mechanism{Majority{}, Sortition{}} {
				for _, objective := range objectives {
					d := must(Decide(t.Context(), s.in, m, objective))
					seen[fmt.Sprintf("%T %v %v", m, objective, d.Guarantee)] = true
					if err := s.checkGuarantee(d, objective); err != nil {
						return fmt.Errorf("%T, %v: %w", m, objective, err)
					}
				}
			}
			return nil
		})
	}
	for _, kind := range []string{
		"Majority sum 3", "Majority sum 5", "Majority sum 7", "Majority max 3", "Majority sum inf",
		"Sortition sum 3", "Sortition sum 4", "Sortition sum 5", "Sortition max 3", "Sortition max 5",
	} {
		if !seen["general."+kind] {
			t.Errorf("no sample had the guarantee %s", kind)
		}
	}
}

func (s sample) checkGuarantee(d Decision, objective truesite.Objective) error {
	ratio := d.Ratio
	if d.Distribution != nil && objective == truesite.Sum {
		ratio = d.ExpectedRatio
	}
	for _, c := range d.Distribution {
		draw := truesite.NewRatio(s.in.Cost(c.Placement, objective).Rat(), d.Optimum.Cost.Rat())
		if objective == truesite.Max && draw.Cmp(ratio) > 0 {
			ratio = draw
		}
	}
	if ratio.Cmp(d.Guarantee) > 0 {
		return fmt.Errorf("the ratio %v is above the guarantee %v", ratio, d.Guarantee)
	}
	if (d.Dealt || !allClear(d.Outcome)) && !d.Guarantee.IsInf() {
		return errors.New("a guarantee is given that is not proved")
	}
	return nil
}

func TestGuaranteesNeedTheirConditions(t *testing.T) {
	for _, tt := range []struct {
		name   string
		change func(p *Problem, a *Agent)
		want   string // for majority and then sortition, the sum and then the maximum
	}{
		{"none missing", func(*Problem, *Agent) {}, "[5 3 7/2 5]"},
		{"total cost", func(p *Problem, _ *Agent) { p.Cost = Total }, "[3 inf inf inf]"},
		{"dealt", func(p *Problem, _ *Agent) { p.Sites[0].Capacity = 1 }, "[inf inf 7/2 5]"},
		{"for", func(p *Problem, _ *Agent) { p.Sites[0].For = SetOf(0) }, "[5 3 inf inf]"},
		{"built", func(p *Problem, _ *Agent) { p.Sites[0].Built = SetOf(0) }, "[5 3 inf inf]"},
		{"compulsory", func(_ *Problem, a *Agent) { a.Needs = 0 }, "[5 3 3 3]"},
		{
			"a strength",
			func(_ *Problem, a *Agent) { a.Strengths = []Strength{1, 0} },
			"[5 inf inf inf]",
		},
		{"a third facility", func(p *Problem, _ *Agent) {
			p.Facilities = append(p.Facilities, "C")
		}, "[inf inf inf inf]"},
		{"no metric", func(p *Problem, _ *Agent) {
			p.Space = spaceOf(Table, 10, func(site, place int) truesite.Position {
				return truesite.Position(site * (place - 1) * (place - 1))
			})
		}, "[inf inf inf inf]"},
	} {
		p := onLine([]string{"A", "B"}, []Site{{Place: 0, Capacity: 2}, {Place: 9, Capacity: 2}})
		agents := []Agent{{Place: 1, Weight: 1, Needs: SetOf(0)}, {Place: 7, Weight: 3}}
		tt.change(&p, &agents[0])
		p.Agents = slices.Values(agents)
		in := must(NewInstance(t.Context(), p))
		var got []truesite.Ratio
		for _, m := range []Mechanism{Majority{}, Sortition{}} {
			for _, objective := range objectives {
				got = append(got, must(Decide(t.Context(), in, m, objective)).Guarantee)
			}
		}
		equal(t, tt.name, fmt.Sprint(got), tt.want)
	}
}
