package cli

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
)

// A timeout is the value of --timeout.
type timeout time.Duration

func (t *timeout) register(c *cobra.Command) {
	c.Flags().Var(t, "timeout", "stop undecided after this `time`, such as 30s or 5m")
}

func (t *timeout) Type() string { return "duration" }

func (t *timeout) String() string {
	if *t == 0 {
		return ""
	}
	return time.Duration(*t).String()
}

func (t *timeout) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return errors.New("write a time with its unit, such as 30s or 5m")
	}
	*t = timeout(d)
	return nil
}

// choices offers the values of a flag to the shell.
func choices(c *cobra.Command, flag string, values ...string) {
	complete := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	_ = c.RegisterFlagCompletionFunc(flag, complete) // it fails only for an unknown or repeated flag
}

// required refuses a command that lacks one of the flags.
func required(c *cobra.Command, flags ...string) error {
	for _, name := range flags {
		if f := c.Flags().Lookup(name); !f.Changed {
			return fmt.Errorf("--%s is missing; give %s", name, strings.ReplaceAll(f.Usage, "`", ""))
		}
	}
	return nil
}

// A ratioFlag is the value of --ratio.
type ratioFlag struct{ value *big.Rat }

var ratioForm = regexp.MustCompile(`^(0|[1-9]\d*)(\.\d+|/[1-9]\d*)?$`)

func (r *ratioFlag) Type() string { return "ratio" }

func (r *ratioFlag) String() string {
	if r.value == nil {
		return ""
	}
	return r.value.RatString()
}

func (r *ratioFlag) Set(text string) error {
	if !ratioForm.MatchString(text) {
		return errors.New("write a fraction or a decimal, such as 299/101 or 2.99")
	}
	r.value, _ = new(big.Rat).SetString(text)
	return nil
}

// needs refuses a ratio without the export that it is for.
func (r *ratioFlag) needs(flag, value string) error {
	if r.value != nil && value == "" {
		return fmt.Errorf("--ratio is for an export; name its file with %s", flag)
	}
	return nil
}

func (r *ratioFlag) or(found truesite.Ratio) truesite.Ratio {
	if r.value == nil {
		return found
	}
	return truesite.NewRatio(r.value, big.NewRat(1, 1))
}
