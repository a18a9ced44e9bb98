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
		truths, reports = append(truths, l.Truth), append(reports, l.Report)
		costs = append(costs, l.Cost.RatString()+" to "+l.CostAfter.RatString())
	}
	return fmt.Sprintf("reporting %s for %s takes the true cost from %s",
		describe(reports), describe(truths), strings.Join(costs, " and from "))
}

var errUndecided = errors.New("an audit was undecided")

// audit returns nil if no lie pays under a mechanism.
func (l *lab) audit(in *truesite.Instance, m truesite.Mechanism, o audit.Options) error {
	r, err := audit.Run(l.ctx, in, m, o)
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
	return honest(g, audit.Options{Coalition: g.agents}, rules...)
}

func honest(g grid, o audit.Options, rules ...catalog.Rule) check {
	who := "group"
	if o.Coalition <= 1 {
		who = "agent"
	}
	return check{fmt.Sprintf("Exact audit of every %s and every real report, for %v.", who, g), func(l *lab) (string, error) {
		var doubt error // a real lie further on would say more
		count, err := g.every(func(in *truesite.Instance) error {
			for _, r := range rules {
				if err := l.audit(in, l.build(r), o); errors.Is(err, errUndecided) {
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
	return check{fmt.Sprintf("Audit of %s up to the first lie, for %v.", name, g), func(l *lab) (string, error) {
		m := l.build(rule(name))
		_, err := g.every(func(in *truesite.Instance) error { return l.audit(in, m, o) })
		if _, found := errors.AsType[lieFound](err); found {
			return err.Error(), nil
		}
		return "", cmp.Or(err, errors.New("no lie was found"))
	}}
}
