package claims

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// A town is a small space of the general model, with its sites in site order.
type town struct {
	name       string
	facilities int
	sites      []general.Site
	geometry   general.Geometry
	places     int
	distance   func(site general.Site, place int) int
	cost       general.CostModel
}

// road returns a line with a place at each whole number up to the last site.
func road(facilities int, sites ...general.Site) town {
	return town{
		facilities: facilities,
		sites:      sites,
		geometry:   general.Tree,
		places:     sites[len(sites)-1].Place + 1,
		distance:   func(s general.Site, x int) int { return max(x-s.Place, s.Place-x) },
	}
}

// street is a line with a pair of sites at each end, so that a wrong choice is dear.
func street() town {
	t := road(2, sitesOn(1, 0, 1, 5, 6)...)
	t.name = "the line 0 to 6 with sites of capacity 1 at 0, 1, 5, 6"
	return t
}

// fork is a tree: three roads from one junction, one of them with a stop on it.
func fork(capacity int) town {
	depth := []int{2, 3, 4, 0, 1} // of the three ends, the junction and the stop
	branch := []int{0, 1, 2, 2, 2}
	return town{
		name: fmt.Sprintf("a tree of 5 places, with sites of capacity %d at its 3 ends",
			capacity),
		facilities: 2,
		sites:      sitesOn(capacity, 0, 1, 2),
		geometry:   general.Tree,
		places:     len(depth),
		distance: func(s general.Site, place int) int {
			if branch[place] == branch[s.Place] {
				return depth[s.Place] - depth[place]
			}
			return depth[s.Place] + depth[place]
		},
	}
}

// ring is a cycle, on which votes can run in a circle.
func ring(facilities, capacity int) town {
	const around = 9
	at := []int{0, 3, 6, 1, 4, 7}
	return town{
		name: fmt.Sprintf("a ring of length 9 with sites of capacity %d at 0, 3, 6 "+
			"and further places at 1, 4, 7", capacity),
		facilities: facilities,
		sites:      sitesOn(capacity, 0, 1, 2),
		geometry:   general.Metric,
		places:     len(at),
		distance: func(s general.Site, place int) int {
			clockwise := (at[place] - at[s.Place] + around) % around
			return min(clockwise, around-clockwise)
		},
	}
}

func sitesOn(capacity int, places ...int) (sites []general.Site) {
	for _, place := range places {
		sites = append(sites, general.Site{Place: place, Capacity: capacity})
	}
	return sites
}

func (t town) paying(cost general.CostModel) town {
	t.cost = cost
	return t
}

func (t town) everything() general.Set { return 1<<t.facilities - 1 }

// row returns the distances from a place to the sites.
func (t town) row(place int) (row []truesite.Position) {
	for _, s := range t.sites {
		row = append(row, truesite.Position(t.distance(s, place))*truesite.Unit)
	}
	return row
}

func (t town) problem(agents ...general.Agent) general.Problem {
	measure := func(_ context.Context, site int, into []truesite.Position) error {
		for place := range into {
			into[place] = truesite.Position(t.distance(t.sites[site], place)) * truesite.Unit
		}
		return nil
	}
	return general.Problem{
		Facilities: make([]string, t.facilities),
		Sites:      t.sites,
		Space:      general.Space{Geometry: t.geometry, Places: t.places, Measure: measure},
		Cost:       t.cost,
		Agents:     slices.Values(agents),
	}
}

// person returns an agent of weight 1. With no needs given, she needs everything.
func person(place int, needs ...int) general.Agent {
	return general.Agent{Place: place, Weight: truesite.Person, Needs: general.SetOf(needs...)}
}

// A population is a range of instances: every way to give places and needs to
// agents of these weights, in a town.
type population struct {
	town
	weights    []int
	compulsory bool
	strengths  []general.Strength // the first agent's
}

func (t town) with(weights ...int) population { return population{town: t, weights: weights} }

func (p population) String() string {
	who := fmt.Sprintf("any needs among %d facilities", p.facilities)
	switch {
	case p.facilities == 1:
		who = "one facility"
	case p.compulsory:
		who = fmt.Sprintf("%d facilities that all need", p.facilities)
	case p.strengths != nil:
		who += fmt.Sprintf(" and the first agent's strengths %s", commas(p.strengths))
	}
	return fmt.Sprintf("agents of the weights %s with %s, at %v cost, on %s",
		commas(p.weights), who, p.cost, p.name)
}

func commas(list any) string { return strings.ReplaceAll(fmt.Sprint(list), " ", ",") }

// reports returns all that one agent can report.
func (p population) reports() (reports []general.Agent) {
	for place := range p.places {
		for needs := general.Set(1); needs <= p.everything(); needs++ {
			if !p.compulsory || needs == p.everything() {
				reports = append(reports, general.Agent{Place: place, Needs: needs})
			}
		}
	}
	return reports
}

// every checks each instance, and counts them. Agents who are alike come in one
// order only.
func (p population) every(ctx context.Context, holds func(*general.Instance) error) (int, error) {
	reports, count := p.reports(), 0
	var extend func(agents []general.Agent, from int) error
	extend = func(agents []general.Agent, from int) error {
		i := len(agents)
		if i == len(p.weights) {
			count++
			return p.check(ctx, agents, holds)
		}
		if i > 0 && p.weights[i] != p.weights[i-1] || i == 1 && p.strengths != nil {
			from = 0
		}
		for r := from; r < len(reports); r++ {
			a := reports[r]
			a.Weight = truesite.Weight(p.weights[i]) * truesite.Person
			if i == 0 {
				a.Strengths = p.strengths
			}
			if err := extend(append(agents, a), r); err != nil {
				return err
			}
		}
		return nil
	}
	err := extend(nil, 0)
	return count, err
}

// check builds one instance and tests it.
func (t town) check(
	ctx context.Context, agents []general.Agent, holds func(*general.Instance) error,
) error {
	in, err := general.NewInstance(ctx, t.problem(agents...))
	if err == nil {
		err = holds(in)
	}
	if err == nil {
		return nil
	}
	var texts []string
	for _, a := range agents {
		needs := slices.Collect(cmp.Or(a.Needs, t.everything()).All())
		texts = append(texts, fmt.Sprintf("place %d (needs %s)", a.Place, commas(needs)))
	}
	return fmt.Errorf("with agents at %s, %w", strings.Join(texts, ", "), err)
}

// misreports calls try with each instance in which the group reports anything.
func (p population) misreports(
	in *general.Instance, group []int, try func(*general.Instance) error,
) error {
	if len(group) == 0 {
		return try(in)
	}
	for _, r := range p.reports() {
		lie, err := in.WithReport(group[0], p.row(r.Place), r.Needs)
		if err == nil {
			err = p.misreports(lie, group[1:], try)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// onEvery makes a check of a test on each instance of a population.
func onEvery(
	p population, method, figure string, holds func(*checker, *general.Instance) error,
) check {
	method = fmt.Sprintf("%s, for %v.", method, p)
	return check{method: method, run: func(c *checker) (string, error) {
		count, err := p.every(c.ctx, func(in *general.Instance) error { return holds(c, in) })
		return fmt.Sprintf("%s in %d instances", figure, count), err
	}}
}

// onOne makes a check of a test on one instance.
func onOne(
	t town, agents []general.Agent, method string,
	shows func(*checker, *general.Instance) (string, error),
) check {
	return check{method: method, run: func(c *checker) (figure string, err error) {
		err = t.check(c.ctx, agents, func(in *general.Instance) error {
			figure, err = shows(c, in)
			return err
		})
		return figure, err
	}}
}
