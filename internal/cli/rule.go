package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/catalog"
)

// ruleFlags holds the flags that choose a mechanism and an objective.
type ruleFlags struct{ catalog.Request }

func (r *ruleFlags) registerObjective(c *cobra.Command) {
	c.Flags().StringVar(&r.Objective, "objective", "", "the `cost` to keep small: sum, the total distance (default), or max, the worst")
	choices(c, "objective", "sum", "max")
}

func (r *ruleFlags) registerMechanism(c *cobra.Command) {
	c.Flags().StringVar(&r.Mechanism, "mechanism", "", "the `name` of the rule "+
		"(default: in the paper's model balanced for sum and anchored for max, else majority)")
	var described []string
	lines := []string{c.Long, "", "Rules:"}
	for _, e := range catalog.Entries {
		described = append(described, cobra.CompletionWithDesc(e.Name, e.Summary))
		lines = append(lines, fmt.Sprintf("  %-9s %s", e.Name, e.Summary))
	}
	choices(c, "mechanism", described...)
	c.Long = strings.Join(lines, "\n")
}

func (r *ruleFlags) registerRank(c *cobra.Command) {
	c.Flags().StringVar(&r.Rank, "rank", "", "for rank: follow the `i`-th person from the left, counting by weight")
}

// registerParameters adds the flags that single rules take.
func (r *ruleFlags) registerParameters(c *cobra.Command, in *inputs) {
	r.registerRank(c)
	c.Flags().StringVar(&in.Anchor, "anchor", "",
		"for anchored: a `position` fixed before the reports (default: midway between the outer sites)")
	c.Flags().StringVar(&r.Seed, "seed", "",
		"for lottery and sortition: a `text` fixed before the reports (default: a random one, which is printed)")
}

// register adds all flags of a rule that runs on the inputs.
func (r *ruleFlags) register(c *cobra.Command, in *inputs) {
	r.registerObjective(c)
	r.registerMechanism(c)
	r.registerParameters(c, in)
}

func (r *ruleFlags) choose(in *inputs) (catalog.Rule, error) {
	rule, err := catalog.Choose(r.Request)
	if err != nil {
		return rule, err
	}
	return rule, rule.Accept(catalog.Anchor, in.Anchor)
}
