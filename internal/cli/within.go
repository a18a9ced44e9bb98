package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/value"
)

// withinFlag holds --within, which can be read only once the unit is known.
type withinFlag struct{ text string }

func (w *withinFlag) register(c *cobra.Command) {
	c.Flags().StringVar(&w.text, "within", "",
		"also say how many people have all that they need within this `distance`, such as 2.5, 800m or 30min")
}

// distance returns the distance in the unit of an axis, or nil if none was given.
func (w withinFlag) distance(a axis.Axis) (*truesite.Position, error) {
	if w.text == "" {
		return nil, nil
	}
	unit, cure := a.Unit, "a number of 0 or more"
	if a.IsTime() {
		unit, cure = "s", "a duration such as 30min"
	} else if unit != "" {
		cure += ", in " + unit + " or with another unit of that kind"
	}
	d, ok := value.ParseLength(w.text, unit)
	if !ok {
		return nil, fmt.Errorf("--within %q is not a distance here; give %s", w.text, cure)
	}
	return &d, nil
}
