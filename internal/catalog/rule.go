package catalog

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
)

// A Request holds the flags that choose a rule, as the user typed them.
type Request struct{ Mechanism, Objective, Rank, Seed string }

// A Rule is an entry with its parameters, and the objective to judge it by.
type Rule struct {
	Entry
	Objective truesite.Objective
	Rank      truesite.Weight
	Anchor    *truesite.Position // nil for midway between the outer sites
	Seed      string
	MadeSeed  bool // whether the user gave none
}

// Choose checks a request, and fills in its defaults.
func Choose(q Request) (r Rule, err error) {
	if r.Objective, err = ParseObjective(q.Objective); err != nil {
		return r, err
	}
	if r.Entry, err = Find(cmp.Or(q.Mechanism, Default(r.Objective))); err != nil {
		return r, err
	}
	if r.Base != "" && q.Objective == "" {
		r.Objective = r.Entry.Objective
	}
	switch {
	case q.Rank != "" && r.Name != "rank":
		return r, r.Unused("--rank", "rank")
	case q.Seed != "" && r.Name != "lottery":
		return r, r.Unused("--seed", "lottery")
	case r.Name == "rank" && q.Rank == "":
		return r, errors.New("rank needs to know whom to follow; use --rank 1 for the leftmost person, --rank 2 for the next, and so on")
	case r.Name == "rank":
		if r.Rank, err = truesite.ParseWeight(q.Rank); err != nil || r.Rank == 0 {
			return r, fmt.Errorf("--rank %q is not a rank; give a number above 0, and at most the total weight", q.Rank)
		}
	case r.Name == "lottery" && q.Seed == "":
		r.Seed, r.MadeSeed = strings.ToLower(rand.Text()), true
	default:
		r.Seed = q.Seed
	}
	return r, nil
}

// ParseObjective reads the name of an objective. The default is the sum.
func ParseObjective(name string) (truesite.Objective, error) {
	switch strings.ToLower(name) {
	case "", "sum":
		return truesite.Sum, nil
	case "max":
		return truesite.Max, nil
	}
	return 0, fmt.Errorf("--objective %q is unknown; use sum for the total distance, or max for the worst", name)
}

// Unused refuses a flag that belongs to another rule.
func (r Rule) Unused(flag, owner string) error {
	return fmt.Errorf("%s has no effect on %s; leave it out, or use --mechanism %s", flag, r.Name, owner)
}

// Mechanism returns the mechanism that the rule stands for.
func (r Rule) Mechanism() truesite.Mechanism {
	base, _ := Find(cmp.Or(r.Base, r.Name))
	return base.build(r)
}

// For is like Mechanism, but first checks that the rule is meant for in.
func (r Rule) For(in *truesite.Instance) (truesite.Mechanism, error) {
	return r.Mechanism(), r.Admits(in.Facilities(), in.Compulsory())
}

// Applicable returns each distinct rule that is meant for in. The request's
// mechanism is ignored, and rank is among them only if it has a rank.
func Applicable(in *truesite.Instance, q Request) ([]Rule, error) {
	var rules []Rule
	for _, e := range Entries {
		one := Request{Mechanism: e.Name, Objective: q.Objective}
		err := e.Admits(in.Facilities(), in.Compulsory())
		switch {
		case e.Name == "rank" && q.Rank != "":
			if one.Rank = q.Rank; err != nil {
				return nil, fmt.Errorf("--rank: %w", err)
			}
		case e.Base != "" || e.Name == "rank" || err != nil:
			continue
		case e.Name == "lottery":
			one.Seed = q.Seed
		}
		r, err := Choose(one)
		if err != nil {
			return nil, err
		}
		rules = append(rules, r)
	}
	return rules, nil
}
