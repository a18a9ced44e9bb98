package general

import (
	"context"
	"fmt"
	"testing"

	"github.com/truesite/truesite"
)

// rigged embeds a rule, and always takes one site.
type rigged struct {
	Sortition
	site int
}

func (r rigged) Place(context.Context, *Instance) (Outcome, error) {
	return Outcome{Placement: Placement{r.site}}, nil
}

func TestAnEmbeddedRulePromisesOnlyForItsOwnOutcome(t *testing.T) {
	sites := []Site{{Place: 0, Capacity: 1}, {Place: 50, Capacity: 1}}
	p := onLine([]string{"Clinic"}, sites, Agent{Place: 1, Weight: truesite.Person})
	in := must(NewInstance(t.Context(), p))
	for site, want := range []string{
		"ratio 1, guarantee 3, 1 draws", "ratio 49, guarantee inf, 0 draws",
	} {
		d := must(Decide(t.Context(), in, rigged{site: site}, truesite.Sum))
		got := fmt.Sprintf("ratio %v, guarantee %v, %d draws", d.Ratio, d.Guarantee,
			len(d.Distribution))
		equal(t, "decision", got, want)
	}
}
