package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/bound"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/jsondoc"
	"github.com/truesite/truesite/internal/proof"
	"github.com/truesite/truesite/internal/report"
	"github.com/truesite/truesite/internal/report/research"
)

type boundCommand struct {
	game    gameFlags
	check   string
	explain bool
	limit   timeout
	out     output

	certificate, dimacs, lp string
	ratio                   ratioFlag
}

func newBound() *cobra.Command {
	var b boundCommand
	c := &cobra.Command{
		Use:   "bound --sites LIST --grid LIST (--needs LIST | --private-needs N)",
		Short: "Find the best ratio that any strategyproof rule can have on a grid",
		Long: `Find the least ratio that any strategyproof rule can have, when every agent is at
a point of the grid and reports one. It may be inf. Both sides are certified: a
table of outcomes that reaches the ratio, and a refutation of anything lower.
With --randomized they are a table of lotteries, and a dual solution.

With --check, verify a saved certificate instead. A wrong one exits 1.`,
		Example: `  truesite bound --sites -100,-100,100,100 --grid -100,-1,1,100 --needs both,both --explain
  truesite bound --sites 0,200 --grid 0,99,101,200 --needs F1,F2,F2 --randomized
  truesite bound --sites 0,20,40 --grid 0,19,20,21,40 --private-needs 2 --anonymous
  truesite bound --sites 0,200,400 --grid 0,101,200,299,400 --needs F1,F1,F2,F2 --certificate five.json
  truesite bound --check five.json`,
		Args: cobra.NoArgs,
		RunE: b.run,
	}
	f := c.Flags()
	b.game.register(c)
	f.BoolVar(&b.explain, "explain", false,
		"print the refutation as numbered steps, or the lotteries and the dual")
	b.limit.register(c)
	b.out.register(c, textOrJSON)
	b.out.registerExport(c, &b.certificate, "certificate", "save the certificate to this `file`")
	f.StringVar(&b.check, "check", "", "verify the certificate in this `file`, and search nothing")
	b.out.registerExport(c, &b.lp, "lp",
		"write to this `file`, in LP format, a program whose minimum is the bound")
	b.out.registerExport(c, &b.dimacs, "dimacs",
		"write to this `file`, in CNF, that some strategyproof rule stays below the ratio")
	f.Var(&b.ratio, "ratio", "the `ratio` for --dimacs, such as 3 or 299/101 (default: the bound)")
	return c
}

func (b *boundCommand) run(c *cobra.Command, _ []string) error {
	if err := errors.Join(b.ratio.needs("--dimacs", b.dimacs), b.out.check(b.check)); err != nil {
		return err
	}
	s, stop := newSearch(c, b.limit)
	defer stop()
	find := b.solve
	if b.check != "" {
		find = b.verify
	}
	r, err := find(s.ctx, c)
	if err != nil {
		return err
	}
	if err := b.export(s, r); err != nil {
		return err
	}

	certificate := r.Result.Certificate
	if b.explain && certificate != nil && b.out.format == report.Text {
		r.Explanation, err = research.Explain(s.exports, *certificate)
		if errors.Is(err, context.Canceled) {
			s.omit("the explanation")
		} else if err != nil {
			return err
		}
	}
	return s.conclude(&b.out, r, certificate != nil)
}

// admits refuses a game that the exports cannot state.
func (b *boundCommand) admits(g proof.Game) error {
	if g.Randomized && b.dimacs != "" {
		return errors.New("--dimacs cannot state a problem about randomized rules; use --lp")
	}
	return nil
}

func (b *boundCommand) solve(ctx context.Context, c *cobra.Command) (r research.Bound, err error) {
	if r.Game, err = b.game.parse(c); err != nil {
		return r, err
	}
	if err := b.admits(r.Game); err != nil {
		return r, err
	}
	m := newMeter(c, "Searching")
	defer m.stop()
	progress := func(low, high truesite.Ratio) {
		m.say(func() string { return fmt.Sprintf("the bound is in [%v, %v]", low, high) })
	}
	r.Result, err = bound.Solve(ctx, r.Game, bound.Options{Shorten: b.explain, Progress: progress})
	return r, err
}

func (b *boundCommand) verify(ctx context.Context, c *cobra.Command) (r research.Bound, _ error) {
	if name := b.game.changed(c); name != "" {
		return r, fmt.Errorf("--%s has no effect on --check, as a certificate holds its own game; "+
			"leave it out", name)
	}
	certificate, err := within(ctx, func() (proof.Certificate, error) {
		return readCertificate(b.check, c.InOrStdin())
	})
	if err != nil && errors.Is(err, ctx.Err()) {
		return r, b.refuse(ctx, c, err)
	}
	if err := cmp.Or(err, b.admits(certificate.Game)); err != nil {
		return r, err
	}
	m := newMeter(c, "Checking")
	err = proof.Verify(ctx, certificate)
	m.stop()
	if err != nil {
		return r, b.refuse(ctx, c, err)
	}
	ratio := certificate.Ratio()
	r.Game = certificate.Game
	r.Result = bound.Result{Low: ratio, High: ratio, Certificate: &certificate}
	return r, nil
}

// refuse says why a certificate was not accepted, and returns the exit code.
func (b *boundCommand) refuse(ctx context.Context, c *cobra.Command, fault error) exit {
	name := b.check
	if name == "-" {
		name = "standard input"
	}
	if errors.Is(fault, ctx.Err()) {
		fmt.Fprintf(c.ErrOrStderr(), "truesite: %s is undecided: the check was stopped\n", name)
		return undecided
	}
	message := fmt.Sprintf("%s is rejected: %v", name, fault)
	fmt.Fprintln(c.ErrOrStderr(), "truesite:", display.Printable(message))
	return finding
}

func readCertificate(path string, stdin io.Reader) (c proof.Certificate, _ error) {
	source, err := format.Open(path, stdin)
	if err != nil {
		return c, err
	}
	defer source.Close()
	if err := jsondoc.Unmarshal(context.Background(), source, &c); err != nil {
		return c, err
	}
	if err := c.CheckFormat(); err != nil {
		return c, fmt.Errorf("%s: %w", source.Name, err)
	}
	return c, nil
}

// export writes the certificate, and the questions for other solvers. Those are
// written after a stopped search too, when they are wanted most.
func (b *boundCommand) export(s *search, r research.Bound) error {
	certificate := func(_ context.Context, w io.Writer) error { return r.Write(w, report.JSON) }
	if r.Result.Certificate == nil {
		s.omit(b.certificate)
	} else if err := s.export(b.certificate, certificate); err != nil {
		return err
	}
	err := s.export(b.lp, func(ctx context.Context, w io.Writer) error {
		return bound.WriteLP(ctx, w, r.Game)
	})
	if err != nil {
		return err
	}
	return s.export(b.dimacs, func(ctx context.Context, w io.Writer) error {
		return bound.WriteDIMACS(ctx, w, r.Game, b.ratio.or(r.Result.High))
	})
}
