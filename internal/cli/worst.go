package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/report/research"
	"github.com/truesite/truesite/internal/worst"
)

type worstCommand struct {
	flags             ruleFlags
	groups            []int
	sites, facilities int
	out               output
	limit             timeout
	witness, smt      string
	ratio             ratioFlag
}

func newWorst() *cobra.Command {
	var w worstCommand
	c := &cobra.Command{
		Use:   "worst --groups N1,N2,NB --site-count M",
		Short: "Find a rule's exact worst ratio over all positions and sites",
		Long: `Find the exact supremum of a truthful rule's ratio over all real positions of the
agents and the sites, and for anchored over all anchors. Agents have weight 1.
For a rule that draws lots, the ratio is that of the expected cost.`,
		Example: `  truesite worst --mechanism median --groups 2,2,0 --site-count 3
  truesite worst --objective max --groups 2,2,0 --site-count 4 --witness bad.json
  truesite worst --groups 0,0,2 --site-count 3 --smt question.smt2 --ratio 2.99`,
		Args: cobra.NoArgs,
		RunE: w.run,
	}
	f := c.Flags()
	f.IntSliceVar(&w.groups, "groups", nil,
		"the `numbers` of agents who need only F1, only F2, and both, as in 2,2,0")
	f.IntVar(&w.sites, "site-count", 0, "the `number` of sites")
	f.IntVar(&w.facilities, "facilities", 2, "the `number` of facilities")
	w.flags.registerObjective(c)
	w.flags.registerMechanism(c)
	w.flags.registerRank(c)
	w.limit.register(c)
	w.out.register(c, research.WorstFormats)
	w.out.registerExport(c, &w.witness, "witness", "save the bad instance to this `file`, for decide")
	w.out.registerExport(c, &w.smt, "smt",
		"write to this `file`, in SMT-LIB, that some instance exceeds the ratio")
	f.Var(&w.ratio, "ratio", "the `ratio` for --smt, such as 7 or 699/100 (default: the one found)")
	return c
}

func (w *worstCommand) problem(c *cobra.Command) (rule catalog.Rule, p worst.Problem, err error) {
	if err := required(c, "groups", "site-count"); err != nil {
		return rule, p, err
	}
	if rule, err = catalog.Choose(w.flags.Request); err != nil {
		return rule, p, err
	}
	switch {
	case len(w.groups) != 3:
		return rule, p, fmt.Errorf("--groups has %d numbers; "+
			"give three: who needs only F1, only F2, and both, as in 2,2,0", len(w.groups))
	case rule.Optimal:
		return rule, p, fmt.Errorf("%s is the yardstick, and has no worst case to find; "+
			"name a truthful rule", rule.Name)
	case rule.Line == nil:
		return rule, p, fmt.Errorf("%s is not a rule for the paper's model, over which worst searches; "+
			"name one such as balanced", rule.Name)
	}
	if rule.Setting == catalog.OneFacility && !c.Flags().Changed("facilities") {
		w.facilities = 1
	}
	if rule.MadeSeed {
		rule.Seed = "worst" // only the picture shows a draw
	}
	p = worst.Of(rule, catalog.Rule.Mechanism, [3]int(w.groups), w.sites, w.facilities)
	compulsory := w.groups[0]+w.groups[1] == 0
	return rule, p, errors.Join(rule.Admits(w.facilities, compulsory), p.Check())
}

func (w *worstCommand) run(c *cobra.Command, _ []string) error {
	if err := errors.Join(w.ratio.needs("--smt", w.smt), w.out.check()); err != nil {
		return err
	}
	rule, p, err := w.problem(c)
	if err != nil {
		return err
	}
	s, stop := newSearch(c, w.limit)
	defer stop()
	m := newMeter(c, "Searching")
	p.Progress = func(done, total int64, best truesite.Ratio) {
		m.say(func() string { return fmt.Sprintf("%s  at least %v", bar(done, total), best) })
	}
	result, err := worst.Solve(s.ctx, p)
	m.stop()
	if err != nil {
		return err
	}
	r := research.Worst{Rule: rule, Problem: p, Result: result}
	if err := w.export(s, r); err != nil {
		return err
	}
	return s.conclude(&w.out, r, result.Complete)
}

// unbounded stands for an infinite ratio in a question, since nothing exceeds infinity.
const unbounded = 1_000_000

// export writes the witness, which a stopped search has too, and the question for another solver.
func (w *worstCommand) export(s *search, r research.Worst) error {
	witness := func(_ context.Context, to io.Writer) error { return r.Witness().Write(to) }
	if err := s.export(w.witness, witness); err != nil {
		return err
	}
	if !r.Result.Complete {
		s.omit(w.smt)
		return nil
	}
	ratio := cmp.Or(w.ratio.or(r.Result.Ratio).Rat(), big.NewRat(unbounded, 1))
	return s.export(w.smt, func(ctx context.Context, to io.Writer) error {
		return worst.WriteSMT(ctx, to, r.Problem, ratio)
	})
}
