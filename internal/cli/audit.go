package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/internal/report/verdict"
)

func newAudit() *cobra.Command {
	var (
		in      inputs
		flags   ruleFlags
		out     output
		options audit.Options
		limit   timeout
	)
	c := &cobra.Command{
		Use:   "audit AGENTS --sites SITES",
		Short: "Find out whether anyone can gain by lying",
		Long: `Run a rule on misreports, and find out whether anyone gains by one.

  truthful     every real-valued report was covered, and none pays   exit 0
  manipulable  a lie pays, and has been replayed                     exit 1
  undecided    no lie was found, but not all reports were covered    exit 3`,
		Example: `  truesite audit --example valley
  truesite audit --example valley --mechanism optimal
  truesite audit people.csv --sites sites.csv --coalition 2 --timeout 1m`,
	}
	f := c.Flags()
	f.IntVar(&options.Coalition, "coalition", 1, "cover groups of up to `k` agents; 2 with --strong")
	f.BoolVar(&options.Strong, "strong", false, "also accept groups in which some gain and none lose (outside the guarantee)")
	f.BoolVar(&options.Needs, "needs", false, "also allow false needs (outside the guarantee)")
	limit.register(c)
	flags.register(c, &in)
	out.register(c, textOrJSON)
	in.register(c)

	c.RunE = func(c *cobra.Command, _ []string) error {
		defer in.close()
		rule, err := flags.choose(&in)
		if err != nil {
			return err
		}
		if options.Strong && !f.Changed("coalition") {
			options.Coalition = 2 // for one agent, --strong would change nothing
		}
		if options.Coalition < 1 {
			return fmt.Errorf("--coalition %d is too small; use 1 for single agents, or more", options.Coalition)
		}
		if err := out.check(in.paths()...); err != nil {
			return err
		}
		in.KeepRows = true
		data, err := in.load(c)
		if err != nil {
			return err
		}
		if rule, err = rule.For(data); err != nil {
			return err
		}

		ctx, stop := stoppable(c, limit)
		defer stop()
		m := newMeter(c, "Auditing")
		options.Progress = m.count
		result, err := audit.Run(ctx, data.Instance, rule.Mechanism(), options)
		if m.stop(); err != nil {
			return err
		}
		if err := out.write(c, verdict.Audit{Data: data, Rule: rule, Options: options, Result: result}); err != nil {
			return err
		}
		return map[audit.Verdict]error{audit.Manipulable: finding, audit.Undecided: undecided}[result.Verdict]
	}
	return c
}
