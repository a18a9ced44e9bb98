package claims

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
)

// A grid is a range of small instances: every way to put so many agents, with
// any of the needs, on the points, for each list of sites.
type grid struct {
	facilities, agents int
	needs              []truesite.Need
	points             []int
	sites              [][]int
}

var (
	compulsory = grid{
		facilities: 2, agents: 3, needs: []truesite.Need{truesite.All},
		points: []int{-1, 1, 2, 3, 4, 5, 6, 8},
		sites:  [][]int{{0, 2, 8}, {0, 6, 6}, {0, 0, 8, 8}, {0, 2, 4, 8}, {0, 3, 4, 6, 8}},
	}
	optional = grid{
		facilities: 2, agents: 3,
		needs:  []truesite.Need{truesite.OnlyFirst, truesite.OnlySecond, truesite.All},
		points: []int{0, 2, 3, 5, 8},
		sites:  [][]int{{0, 4}, {0, 2, 8}, {0, 6, 6}, {0, 4, 6, 8}},
	}
)

func (g grid) with(facilities, agents int) grid {
	g.facilities, g.agents = facilities, agents
	return g
}

func (g grid) String() string {
	who := "who need every facility"
	if len(g.needs) > 1 {
		who = "with any needs"
	}
	var sites []string
	for _, list := range g.sites {
		sites = append(sites, strings.ReplaceAll(fmt.Sprint(list), " ", ","))
	}
	return fmt.Sprintf("%d agents %s, anywhere on %s, with the sites %s", g.agents, who,
		strings.ReplaceAll(fmt.Sprint(g.points), " ", ","), strings.Join(sites, " or "))
}

func units(xs ...int) (positions []truesite.Position) {
	for _, x := range xs {
		positions = append(positions, truesite.Position(x)*truesite.Unit)
	}
	return positions
}

func sitesAt(xs []truesite.Position) (sites []truesite.Site) {
	for _, x := range xs {
		sites = append(sites, truesite.Site{Position: x, Capacity: 1})
	}
	return sites
}

// instance builds a compulsory instance with two facilities.
func instance(sites []truesite.Position, xs ...truesite.Position) (*truesite.Instance, error) {
	var agents []truesite.Agent
	for _, x := range xs {
		agents = append(agents, truesite.Agent{Position: x, Weight: truesite.Person})
	}
	return truesite.NewInstance(2, sitesAt(sites), agents)
}

// multisets yields each way to choose n of the items, with repeats, in one reused slice.
func multisets[T any](items []T, n int) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		var grow func(chosen, rest []T) bool
		grow = func(chosen, rest []T) bool {
			if len(chosen) == n {
				return yield(chosen)
			}
			return len(rest) == 0 || grow(append(chosen, rest[0]), rest) && grow(chosen, rest[1:])
		}
		grow(make([]T, 0, n), items)
	}
}

// every checks each instance of the grid, and counts them.
func (g grid) every(holds func(*truesite.Instance) error) (count int, _ error) {
	var kinds []truesite.Agent
	for _, need := range g.needs {
		for _, x := range units(g.points...) {
			kinds = append(kinds, truesite.Agent{Position: x, Need: need, Weight: truesite.Person})
		}
	}
	for _, sites := range g.sites {
		for agents := range multisets(kinds, g.agents) {
			in, err := truesite.NewInstance(g.facilities, sitesAt(units(sites...)), agents)
			if err == nil {
				err = holds(in)
			}
			count++
			if err != nil {
				return count, fmt.Errorf("with sites at %v and agents at %s, %w",
					sites, describe(agents), err)
			}
		}
	}
	return count, nil
}

func describe(agents []truesite.Agent) string {
	var texts []string
	for _, a := range agents {
		only := [...]string{truesite.OnlyFirst: " (F1)", truesite.OnlySecond: " (F2)"}
		texts = append(texts, a.Position.String()+only[a.Need])
	}
	return strings.Join(texts, ", ")
}

// same checks that two rules have the same outcomes.
func (c *checker) same(g grid, a, b catalog.Rule) (count int, _ error) {
	return g.every(func(in *truesite.Instance) error {
		first, errA := truesite.Place(in, c.build(a))
		second, errB := truesite.Place(in, c.build(b))
		err := cmp.Or(errA, errB)
		if err != nil || slices.Equal(first.Placement, second.Placement) {
			return err
		}
		return fmt.Errorf("%s and %s differ", a.Name, b.Name)
	})
}

// agrees checks that a placement has the least cost of all pairs of sites.
func agrees(
	g grid, what string, objective truesite.Objective,
	place func(*truesite.Instance) truesite.Placement,
) check {
	method := fmt.Sprintf("Compared %s with all pairs of sites, for %v.", what, g)
	return check{method: method, run: func(*checker) (string, error) {
		count, err := g.every(func(in *truesite.Instance) error {
			cost, sites := in.Cost(place(in), objective), in.Sites()
			for i, a := range sites {
				for _, b := range sites[i+1:] {
					if in.Cost(truesite.Placement{a, b}, objective).Cmp(cost) < 0 {
						return fmt.Errorf("the pair %v, %v is cheaper", a.Position, b.Position)
					}
				}
			}
			return nil
		})
		return fmt.Sprintf("no cheaper pair in %d instances", count), err
	}}
}
