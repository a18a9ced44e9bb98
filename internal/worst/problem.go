package worst

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/catalog"
)

// A Problem names a mechanism and a size. Every agent has weight 1. [Of] makes one.
type Problem struct {
	Mechanism func(anchor *truesite.Position) truesite.Mechanism
	Anchored  bool // whether to range over all anchors; else the anchor is nil

	Objective  truesite.Objective
	Groups     [3]int // how many agents have each truesite.Need
	Sites      int
	Facilities int

	// Progress, if set, is called one at a time, with the best ratio so far.
	Progress func(done, total int64, best truesite.Ratio)

	name       string
	seesCells  bool // whether the rule declares that it sees only the cells of the reports
	exhaustive bool // whether to solve the programs that are dominated, for tests
}

// Of returns the problem of a rule, which build turns into a mechanism. The
// groups count those who need only the first facility, only the second, and all.
func Of(
	rule catalog.Rule, build func(catalog.Rule) truesite.Mechanism, groups [3]int, sites, facilities int,
) Problem {
	p := Problem{
		Mechanism: func(anchor *truesite.Position) truesite.Mechanism {
			anchored := rule
			anchored.Anchor = anchor
			return build(anchored)
		},
		Anchored:  rule.Takes == catalog.Anchor,
		Objective: rule.Objective,
		Groups: [3]int{
			truesite.OnlyFirst:  groups[0],
			truesite.OnlySecond: groups[1],
			truesite.All:        groups[2],
		},
		Sites:      sites,
		Facilities: facilities,
		name:       rule.Name,
	}
	if rule.Line != nil {
		dependence := bridge.DependenceOf(rule.Mechanism())
		p.seesCells = dependence == bridge.Cells || dependence == bridge.Quantiles
	}
	return p
}

// The limits on a problem.
const (
	maxSites    = 16 // so that a site takes half a byte of a code
	maxAgents   = 100
	maxProfiles = 20_000_000
)

// Check refuses a problem that is malformed or too large to finish, and a rule
// for which the search would prove nothing.
func (p Problem) Check() error {
	if !p.seesCells {
		return fmt.Errorf("%s does not declare that it sees only the cell of each report, "+
			"so a search of the cells would prove nothing; name a rule such as balanced", p.name)
	}
	agents := 0
	for _, n := range p.Groups {
		if n < 0 || n > maxAgents {
			return fmt.Errorf("--groups has %d, which is past the limits; use 0 to %d agents in each group",
				n, maxAgents)
		}
		agents += n
	}
	switch {
	case agents == 0:
		return errors.New("--groups has no agents; give at least one, as in 0,0,2")
	case p.Facilities < 1 || p.Facilities != 2 && !p.compulsory():
		return fmt.Errorf("--facilities %d does not fit the groups; "+
			"use 2, or any number from 1 with --groups 0,0,N", p.Facilities)
	case p.Sites < p.Facilities || p.Sites > maxSites:
		return fmt.Errorf("--site-count %d is past the limits; use %d to %d",
			p.Sites, p.Facilities, maxSites)
	}
	count, limit := p.profiles(), int64(maxProfiles)
	if p.Randomized() { // no program is dominated, and each cluster doubles the pieces
		limit /= int64(p.Sites) << min(agents, p.Sites)
	}
	if count.Cmp(big.NewInt(limit)) > 0 {
		return fmt.Errorf("the problem is too large to finish: there are %v ways to put the agents "+
			"into the %d cells of the line, and the limit is %d; use fewer agents or sites",
			count, len(p.borders())+1, limit)
	}
	return nil
}

func (p Problem) compulsory() bool {
	return p.Groups[truesite.OnlyFirst]+p.Groups[truesite.OnlySecond] == 0
}

// Randomized reports whether the ratio is that of the expected cost.
func (p Problem) Randomized() bool {
	_, ok := p.Mechanism(nil).(truesite.Randomized)
	return ok
}
