package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/misreport"
	"github.com/truesite/truesite/internal/report/verdict"
)

type auditCommand struct {
	in      inputs
	flags   ruleFlags
	out     output
	options audit.Options
	limit   timeout
}

func newAudit() *cobra.Command {
	var a auditCommand
	c := &cobra.Command{
		Use:   "audit AGENTS --sites SITES",
		Short: "Find out whether anyone can gain by lying",
		Long: `Run a rule on misreports, and find out whether anyone gains by one. It takes the
inputs of decide. With --max-offset it also tries getting left out.

  truthful     every real report was covered, and none pays          exit 0
  manipulable  a lie pays, and has been replayed                     exit 1
  undecided    no lie was found, but not all reports were covered    exit 3`,
		Example: `  truesite audit --example valley
  truesite audit --example valley --mechanism optimal
  truesite audit --example town --needs
  truesite audit people.csv --sites sites.csv --coalition 2 --timeout 1m`,
		RunE: a.run,
	}
	f := c.Flags()
	f.IntVar(&a.options.Coalition, "coalition", 1, "cover groups of up to `k` agents; 2 with --strong")
	f.BoolVar(&a.options.Strong, "strong", false,
		"also accept groups in which some gain and none lose (outside every guarantee)")
	f.BoolVar(&a.options.Needs, "needs", false,
		"also allow false needs (outside the guarantee of the rules for the line)")
	a.limit.register(c)
	a.flags.register(c, &a.in)
	a.out.register(c, textOrJSON)
	a.in.register(c)
	return c
}

func (a *auditCommand) run(c *cobra.Command, _ []string) error {
	rule, err := a.flags.choose(&a.in)
	if err != nil {
		return err
	}
	if a.options.Strong && !c.Flags().Changed("coalition") {
		a.options.Coalition = 2 // for one agent, --strong would change nothing
	}
	if a.options.Coalition < 1 {
		return fmt.Errorf("--coalition %d is too small; use 1 for single agents, or more",
			a.options.Coalition)
	}
	if err := a.out.check(a.in.paths()...); err != nil {
		return err
	}

	ctx, stop := stoppable(c, a.limit)
	defer stop()
	c.SetContext(ctx) // so that the timeout holds for reading too
	r, err := a.search(c, rule)
	if err != nil {
		return err
	}
	write := func(w io.Writer) error { return verdict.Audit{Result: r}.Write(w, a.out.format) }
	if err := writeWithin(context.WithoutCancel(ctx), c, a.out.path, write); err != nil {
		return err
	}
	return map[audit.Verdict]error{audit.Manipulable: finding, audit.Undecided: undecided}[r.Verdict]
}

// search reads the input and audits it. If it is stopped, the result says so.
func (a *auditCommand) search(c *cobra.Command, rule catalog.Rule) (*misreport.Result, error) {
	ctx := c.Context()
	patience, stop := afterCleanup(ctx)
	defer stop()
	data, err := within(patience, func() (*dataset.Dataset, error) {
		defer a.in.close()
		return a.in.load(c)
	})
	if err != nil && ctx.Err() != nil {
		return misreport.Unread(rule, a.options), nil
	}
	if err != nil {
		return nil, err
	}
	m := newMeter(c, "Auditing")
	defer m.stop()
	a.options.Progress = m.count
	return misreport.Audit(ctx, data, rule, a.options)
}
