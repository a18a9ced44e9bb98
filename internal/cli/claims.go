package cli

import (
	"github.com/spf13/cobra"

	"github.com/truesite/truesite/internal/claims"
	"github.com/truesite/truesite/internal/report/research"
)

func newClaims() *cobra.Command {
	var out output
	c := &cobra.Command{
		Use:   "claims",
		Short: "Check the paper's statements, and ours",
		Long: `Check each lemma, proposition, theorem and example of the paper, each point where
it is incomplete or loose, and each of this project's results for the line and
the general model. All of it is computed on every run. A failed claim exits 1.`,
		Example: `  truesite claims
  truesite claims -o claims.json`,
		Args: cobra.NoArgs,
	}
	out.register(c, textOrJSON)

	c.RunE = func(c *cobra.Command, _ []string) error {
		if err := out.check(); err != nil {
			return err
		}
		ctx, stop := stoppable(c, 0)
		defer stop()
		m := newMeter(c, "Checking")
		rows, stopped := claims.Run(ctx, m.count)
		m.stop()
		if stopped != nil {
			return interrupted
		}
		return concludeClaims(c, &out, rows)
	}
	return c
}

func concludeClaims(c *cobra.Command, out *output, rows research.Claims) error {
	if err := out.write(c, rows); err != nil || rows.Count(claims.Failed) == 0 {
		return err
	}
	return finding
}
