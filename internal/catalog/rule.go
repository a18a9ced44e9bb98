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
	ByDefault bool // whether the user named no rule
}

// Choose checks a request, and fills in its defaults. A request that names no
// rule gets the default for a line, until [Rule.For] knows better.
func Choose(q Request) (Rule, error) {
	objective, err := ParseObjective(q.Objective)
	if err != nil {
		return Rule{}, err
	}
	entry, err := Find(cmp.Or(q.Mechanism, Default(objective)))
	if err != nil {
		return Rule{}, err
	}
	if entry.Base != "" && q.Objective == "" {
		objective = entry.Objective
	}
	r := Rule{Entry: entry, Objective: objective, Seed: q.Seed, ByDefault: q.Mechanism == ""}
	if err := cmp.Or(r.Accept(Rank, q.Rank), r.Accept(Seed, q.Seed)); err != nil {
		return Rule{}, err
	}
	switch {
	case r.Takes == Rank:
		r.Rank, err = parseRank(q.Rank)
	case r.Takes == Seed && q.Seed == "":
		r.Seed, r.MadeSeed = strings.ToLower(rand.Text()), true
	}
	return r, err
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

func parseRank(text string) (truesite.Weight, error) {
	if text == "" {
		return 0, errors.New("rank needs to know whom to follow; " +
			"use --rank 1 for the leftmost person, --rank 2 for the next, and so on")
	}
	rank, err := truesite.ParseWeight(text)
	if err != nil || rank == 0 {
		return 0, fmt.Errorf("--rank %q is not a rank; give a number above 0, and at most the total weight", text)
	}
	return rank, nil
}

// Accept refuses a value for a parameter that belongs to other rules.
func (r Rule) Accept(p Parameter, value string) error {
	if value == "" || r.Takes == p {
		return nil
	}
	name := r.Name
	if r.ByDefault {
		name += " or " + GeneralDefault() + ", the default rules"
	}
	owners := names(func(e Entry) bool { return e.Takes == p })
	return fmt.Errorf("%s has no effect on %s; leave it out, or use --mechanism %s",
		p, name, strings.Join(owners, " or "))
}

// Flags returns the flags that choose exactly this rule again.
func (r Rule) Flags() []string {
	flags := []string{"--mechanism", r.Name, "--objective", r.Objective.String()}
	switch r.Takes {
	case Rank:
		flags = append(flags, string(Rank), r.Rank.String())
	case Seed:
		flags = append(flags, string(Seed), r.Seed)
	}
	return flags
}

// Mechanism builds the rule for the paper's model, which it must accept.
func (r Rule) Mechanism() truesite.Mechanism { return r.Line(r) }
