package claims

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

const everyReport = "Tried every place and set of needs as each agent's report"

// majorityResults lists the statements about majority.
func majorityResults() []claim {
	strong := fork(2).with(1, 1, 1)
	strong.strengths = []general.Strength{3 * general.Ordinary, general.Ordinary / 2}
	strongTotal := strong
	strongTotal.cost = general.Total
	return []claim{
		{
			name: "Earmarks", verdict: Checked,
			statement: "Whenever the facilities fit the sites, each gets an earmark, " +
				"and any choice from the lists fits.",
			checks: []check{{
				method: "Tried every choice, for 3 facilities and 3 sites on a line, " +
					"each of capacity 1 or 2 and for any set of facilities.",
				run: earmarksFit,
			}},
		},
		{
			name: "Majority on trees", verdict: Checked,
			statement: "On a line or a tree every winner is clear, " +
				"and nobody gains by a lie about her place or her needs.",
			checks: []check{
				onEvery(strong, "Ran majority", "only clear winners", allWinnersClear),
				noGroupGains(fork(2).with(1, 1, 1), everyReport, underMajority, alone(3)...),
				noGroupGains(fork(1).with(1, 2), everyReport, underMajority, alone(2)...),
			},
		},
		{
			name: "Clear winners", verdict: Checked,
			statement: "In any space, one agent's lie does not pay under majority " +
				"if the winners before and after it are clear.",
			checks: []check{
				clearWinners(ring(1, 1).with(1, 1, 2)),
				clearWinners(ring(2, 2).with(1, 1)),
			},
		},
		{
			name: "Majority on cycles", verdict: Proved,
			statement: "On a network with a cycle, a lie can pay under majority.",
			checks: []check{witness{
				town:    ring(1, 1),
				truths:  []general.Agent{person(4), person(3), person(5)},
				reports: []general.Agent{person(2)},
				costs:   "from 4 to 2",
			}.replay("A ring of length 9, with sites at 0, 3, 6 and agents at 4, 1, 7; "+
				"the first reports 6.", underMajority)},
		},
		{
			name: "Margin", verdict: Checked,
			statement: "In any space, a group with fewer votes than a facility's margin " +
				"cannot change its site.",
			checks: []check{margins(ring(1, 1).with(1, 1, 4, 3))},
		},
		{
			name: "Trading votes", verdict: Proved,
			statement: "majority is not group strategyproof, even on a line: " +
				"two agents can trade votes across facilities.",
			checks: []check{witness{
				town:    road(2, onlyFor(1, 0), onlyFor(0, 5), onlyFor(1, 11), onlyFor(0, 15)),
				truths:  []general.Agent{person(5), person(11), person(15, 0)},
				reports: []general.Agent{person(5, 0), person(11, 1)},
				costs:   "from 10 to 6 and from 11 to 6",
			}.replay("Sites at 5, 15 for F1 and 0, 11 for F2, and agents at 5, 11 (both) and 15 (F1); "+
				"the first claims only F1, and the second only F2.", underMajority)},
		},
		{
			name: "Majority's ratio", verdict: Checked,
			statement: "With clear winners, and against the best choice from the earmarks, " +
				"the ratio for the sum is at most 3 at total cost, and 1 + 2q at farthest cost " +
				"if nobody needs more than q facilities. " +
				"For the maximum it is at most 3 at farthest cost with no strengths.",
			checks: []check{
				againstEarmarks(strongTotal, truesite.Sum, 3),
				againstEarmarks(ring(1, 1).with(1, 1, 2), truesite.Sum, 3),
				againstEarmarks(strong, truesite.Sum, 5),
				againstEarmarks(ring(2, 2).with(1, 1, 1), truesite.Max, 3),
				againstEarmarks(street().with(1, 1, 1), truesite.Max, 3),
			},
		},
	}
}

func onlyFor(facility, place int) general.Site {
	return general.Site{Place: place, Capacity: 1, For: general.SetOf(facility)}
}

// alone returns each of n agents as a group of her own.
func alone(n int) (groups [][]int) {
	for i := range n {
		groups = append(groups, []int{i})
	}
	return groups
}

// choices yields each way to take one item from every list, in one reused slice.
func choices[T any](lists [][]T) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		var extend func(chosen []T) bool
		extend = func(chosen []T) bool {
			if len(chosen) == len(lists) {
				return yield(chosen)
			}
			for _, item := range lists[len(chosen)] {
				if !extend(append(chosen, item)) {
					return false
				}
			}
			return true
		}
		extend(make([]T, 0, len(lists)))
	}
}

func earmarksOf(out general.Outcome) (lists [][]int) {
	for _, e := range out.Elections {
		lists = append(lists, e.Earmarks)
	}
	return lists
}

// fits reports whether the sites can take a placement. Nothing may be built.
func fits(sites []general.Site, p general.Placement) bool {
	used := make([]int, len(sites))
	for f, s := range p {
		used[s]++
		if used[s] > sites[s].Capacity || sites[s].For != 0 && !sites[s].For.Has(f) {
			return false
		}
	}
	return true
}

func earmarksFit(c *checker) (string, error) {
	const facilities = 3
	kinds := make([][]general.Site, 3)
	for i, place := range []int{0, 1, 3} {
		for suits := general.Set(1); suits < 1<<facilities; suits++ {
			kinds[i] = append(kinds[i],
				general.Site{Place: place, Capacity: 1, For: suits},
				general.Site{Place: place, Capacity: 2, For: suits})
		}
	}
	count := 0
	for sites := range choices(kinds) {
		t := road(facilities, sites...)
		if t.problem().Check() != nil {
			continue
		}
		count++
		err := t.check(c.ctx, []general.Agent{person(0)}, func(in *general.Instance) error {
			out, err := general.Place(c.ctx, in, c.majority)
			for p := range choices(earmarksOf(out)) {
				if !fits(sites, p) {
					return fmt.Errorf("the choice %v does not fit the sites %v", p, sites)
				}
			}
			return err
		})
		if err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("every choice fits in %d instances", count), nil
}

func isClear(out general.Outcome) bool {
	return !slices.ContainsFunc(out.Elections, func(e general.Election) bool { return !e.Clear })
}

func allWinnersClear(c *checker, in *general.Instance) error {
	out, err := general.Place(c.ctx, in, c.majority)
	if !isClear(out) {
		return errors.New("a winner is not clear")
	}
	return err
}

func clearWinners(p population) check {
	return onEvery(p, everyReport, "no such lie", func(c *checker, in *general.Instance) error {
		before, err := general.Place(c.ctx, in, c.majority)
		for i := 0; err == nil && isClear(before) && i < in.Len(); i++ {
			err = p.misreports(in, []int{i}, func(lie *general.Instance) error {
				after, err := general.Place(c.ctx, lie, c.majority)
				if err != nil || !isClear(after) {
					return err
				}
				if gainsBetween(in, i, before.Placement, after.Placement) {
					return fmt.Errorf("a lie pays for agent %d", i)
				}
				return nil
			})
		}
		return err
	})
}

// margins lets the first two agents lie, where there is one facility.
func margins(p population) check {
	const method = "Tried every report of the first agent, and of the first two, " +
		"where their votes are below the margin"
	return onEvery(p, method, "no change", func(c *checker, in *general.Instance) error {
		before, err := general.Place(c.ctx, in, c.majority)
		if err != nil {
			return err
		}
		var group []int
		var votes general.Votes
		for i := range 2 {
			votes = votes.Plus(in.Votes(i, 0))
			if votes.Cmp(before.Elections[0].Margin) < 0 {
				group = append(group, i)
			}
		}
		return p.misreports(in, group, func(lie *general.Instance) error {
			after, err := general.Place(c.ctx, lie, c.majority)
			if err == nil && after.Placement[0] != before.Placement[0] {
				return fmt.Errorf("the agents %v overturn the margin", group)
			}
			return err
		})
	})
}

func againstEarmarks(p population, objective truesite.Objective, limit int) check {
	method := fmt.Sprintf("Compared the %v with that of every choice", objective)
	measure := func(c *checker, in *general.Instance) (ratio, bar truesite.Ratio, _ error) {
		out, err := general.Place(c.ctx, in, c.majority)
		if err != nil || !isClear(out) {
			return fraction(1, 1), fraction(limit, 1), err
		}
		least := leastCost(in, earmarksOf(out), objective)
		ratio = truesite.NewRatio(in.Cost(out.Placement, objective).Rat(), least.Rat())
		return ratio, fraction(limit, 1), nil
	}
	return worstRatio(p, method, measure)
}
