package claims

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/catalog"
)

// A lieFound is the error of an instance on which a lie pays.
type lieFound []audit.Lie

func (lies lieFound) Error() string {
	var truths, reports []truesite.Agent
	var costs []string
	for _, l := range lies {
		truths = append(truths, l.Truth)
		reports = append(reports, l.Report)
		costs = append(costs, l.Cost.RatString()+" to "+l.CostAfter.RatString())
	}
	return fmt.Sprintf("reporting %s for %s takes the true cost from %s",
		describe(reports), describe(truths), strings.Join(costs, " and from "))
}

var errUndecided = errors.New("an audit was undecided")

// audit returns nil if no lie pays under a mechanism.
func (c *checker) audit(in *truesite.Instance, m truesite.Mechanism, o audit.Options) error {
	r, err := audit.Run(c.ctx, in, m, o)
	switch {
	case err != nil || r.Verdict == audit.Truthful:
		return err
	case r.Verdict == audit.Manipulable:
		return lieFound(r.Lies)
	}
	return errUndecided
}

// strategyproof checks that no group gains under any of the rules.
func strategyproof(g grid, rules ...catalog.Rule) check {
	return noLiePays(g, audit.Options{Coalition: g.agents}, rules...)
}

// noLiePays checks that an audit with these options finds every rule truthful.
func noLiePays(g grid, o audit.Options, rules ...catalog.Rule) check {
	who := "group"
	if o.Coalition <= 1 {
		who = "agent"
	}
	method := fmt.Sprintf("Exact audit of every %s and every real report, for %v.", who, g)
	return check{method: method, run: func(c *checker) (string, error) {
		var doubt error // a real lie further on would say more
		count, err := g.every(func(in *truesite.Instance) error {
			for _, r := range rules {
				err := c.audit(in, c.build(r), o)
				if errors.Is(err, errUndecided) {
					doubt = err
				} else if err != nil {
					return err
				}
			}
			return nil
		})
		return fmt.Sprintf("no lie in %d instances", count), cmp.Or(err, doubt)
	}}
}

// manipulable checks that a rule has a lie of some kind on a grid.
func manipulable(name string, g grid, o audit.Options) check {
	method := fmt.Sprintf("Audit of %s up to the first lie, for %v.", name, g)
	return check{method: method, run: func(c *checker) (string, error) {
		m := c.build(rule(name))
		_, err := g.every(func(in *truesite.Instance) error { return c.audit(in, m, o) })
		if _, found := errors.AsType[lieFound](err); found {
			return err.Error(), nil
		}
		return "", cmp.Or(err, errors.New("no lie was found"))
	}}
}
