package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bound"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/research"
)

type boundCommand struct {
	flags                      ruleFlags
	sites, grid                string
	needs, weights             []string
	facilities                 int
	explain                    bool
	out                        output
	limit                      timeout
	certificate, check, dimacs string
	ratio                      ratioFlag
}

func newBound() *cobra.Command {
	var b boundCommand
	c := &cobra.Command{
		Use:   "bound --sites LIST --grid LIST --needs LIST",
		Short: "Find the best ratio that any strategyproof rule can have on a grid",
		Long: `Find the least ratio that any deterministic strategyproof rule can have, when
every agent is at a point of the grid and reports one. Both sides are certified:
a table of outcomes that reaches the ratio, and a refutation of anything lower.

With --check, verify a saved certificate instead. A wrong one exits 1.`,
		Example: `  truesite bound --sites -100,-100,100,100 --grid -100,-1,1,100 --needs both,both --explain
  truesite bound --sites 0,200,400 --grid 0,101,200,299,400 --needs F1,F1,F2,F2 --certificate five.json
  truesite bound --check five.json`,
		Args: cobra.NoArgs,
		RunE: b.run,
	}
	f := c.Flags()
	f.StringVar(&b.sites, "sites", "", "the `positions` of the sites, as in 0,5,5,12")
	f.StringVar(&b.grid, "grid", "", "the `positions` that an agent can have and report, as in 0,2,4")
	f.StringSliceVar(&b.needs, "needs", nil, "the `needs` of the agents, each F1, F2 or both, as in F1,F2,both")
	f.StringSliceVar(&b.weights, "weights", nil, "the `weights` of the agents (default: 1 each)")
	f.IntVar(&b.facilities, "facilities", 2, "the `number` of facilities, 1 or 2")
	b.flags.registerObjective(c)
	f.BoolVar(&b.explain, "explain", false, "print the refutation as numbered steps")
	b.limit.register(c)
	b.out.register(c, textOrJSON)
	f.StringVar(&b.certificate, "certificate", "", "save the certificate to this `file`")
	f.StringVar(&b.check, "check", "", "verify the certificate in this `file`, and search nothing")
	f.StringVar(&b.dimacs, "dimacs", "", "write to this `file`, in CNF, that some strategyproof rule stays below the ratio")
	f.Var(&b.ratio, "ratio", "the `ratio` for --dimacs, such as 3 or 299/101 (default: the bound)")
	return c
}

func (b *boundCommand) game(c *cobra.Command) (g proof.Game, err error) {
	if err := required(c, "sites", "grid", "needs"); err != nil {
		return g, err
	}
	objective, err := catalog.ParseObjective(b.flags.Objective)
	if err != nil {
		return g, err
	}
	g = proof.Game{Objective: objective.String(), Facilities: b.facilities}
	if g.Sites, err = input.Positions("--sites", b.sites); err != nil {
		return g, err
	}
	if g.Grid, err = input.Positions("--grid", b.grid); err != nil {
		return g, err
	}
	slices.Sort(g.Sites)
	slices.Sort(g.Grid)
	spelling := map[string]string{"f1": "F1", "f2": "F2", "both": "both", "all": "both"}
	for _, need := range b.needs {
		g.Needs = append(g.Needs, cmp.Or(spelling[strings.ToLower(strings.TrimSpace(need))], need))
	}
	if b.weights == nil {
		b.weights = slices.Repeat([]string{"1"}, len(b.needs))
	}
	for _, text := range b.weights {
		w, err := truesite.ParseWeight(strings.TrimSpace(text))
		if err != nil {
			return g, fmt.Errorf("--weights: %w; list numbers as in 1,2.5", err)
		}
		g.Weights = append(g.Weights, w)
	}
	return g, g.Check()
}

func (b *boundCommand) search(c *cobra.Command) (r research.Bound, err error) {
	if r.Game, err = b.game(c); err != nil {
		return r, err
	}
	ctx, stop := stoppable(c, b.limit)
	defer stop()
	m := newMeter(c, "Searching")
	defer m.stop()
	r.Result, err = bound.Solve(ctx, r.Game, bound.Options{Shorten: b.explain, Progress: func(low, high truesite.Ratio) {
		m.say(func() string { return fmt.Sprintf("the bound is in [%v, %v]", low, high) })
	}})
	return r, err
}

func (b *boundCommand) verify(c *cobra.Command) (r research.Bound, err error) {
	for _, name := range []string{"sites", "grid", "needs", "weights", "facilities", "objective"} {
		if c.Flags().Changed(name) {
			return r, fmt.Errorf("--%s has no effect on --check, as a certificate holds its own game; leave it out", name)
		}
	}
	source, err := input.Open(b.check, c.InOrStdin())
	if err != nil {
		return r, err
	}
	defer source.Close()
	var certificate proof.Certificate
	if err := input.DecodeJSON(source, &certificate); err != nil {
		return r, err
	}
	if err := certificate.CheckFormat(); err != nil {
		return r, fmt.Errorf("%s: %w", source.Name, err)
	}
	if err := proof.Verify(certificate); err != nil {
		fmt.Fprintf(c.ErrOrStderr(), "truesite: %s is rejected: %v\n", source.Name, err)
		return r, finding
	}
	ratio := certificate.Ratio()
	return research.Bound{Game: certificate.Game, Result: bound.Result{Low: ratio, High: ratio, Certificate: &certificate}}, nil
}

func (b *boundCommand) run(c *cobra.Command, _ []string) error {
	if err := errors.Join(b.ratio.needs("--dimacs", b.dimacs), b.out.check(b.check)); err != nil {
		return err
	}
	find := b.search
	if b.check != "" {
		find = b.verify
	}
	r, err := find(c)
	if err != nil {
		return err
	}
	r.Explain = b.explain
	if b.dimacs != "" { // after a stopped search too, when another solver is wanted most
		below := b.ratio.or(r.Result.High)
		if err := writeFile(c, b.dimacs, func(w io.Writer) error { return bound.WriteDIMACS(w, r.Game, below) }); err != nil {
			return err
		}
	}
	return b.out.conclude(c, r, r.Result.Certificate != nil, b.certificate, func(w io.Writer) error { return r.Write(w, report.JSON) })
}
