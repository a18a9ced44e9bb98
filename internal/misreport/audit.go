package misreport

import (
	"context"
	"math/big"
	"strconv"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/audit"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/bridge"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/space"
)

// A Result is the audit of a rule on a dataset, the same in kind for both models.
type Result struct {
	Data    *dataset.Dataset // nil if the audit was stopped before that was read
	Rule    catalog.Rule
	Options audit.Options

	Verdict audit.Verdict
	Lies    []Lie

	// Before and After are the outcomes of the truth and of the lies. They are nil
	// where expected costs were compared.
	Before, After decision.Placement

	// Draws counts the draws that were audited one by one. The last is that of the
	// rule's seed.
	Draws int

	Searched string
	Runs     int64
}

// A Lie is one agent's part in a profitable misreport.
type Lie struct {
	Index int

	// Place is where she claims to be, and on a map Point is what she writes for
	// that. In a table she gives Distances instead, one for each site. All are nil
	// if she does not lie about her place.
	Place     *space.Place
	Point     *geo.Point
	Distances []truesite.Position

	TrueDistances []truesite.Position // set in a table

	Needs general.Set // as she reports them; the empty set stands for all
	Left  bool        // whether she reports a place that leaves her out

	Cost, CostAfter *big.Rat
}

// Unread returns the result of an audit that was stopped before it had its data.
func Unread(rule catalog.Rule, o audit.Options) *Result {
	const searched = "The audit was stopped while the input was being read."
	return &Result{Rule: rule, Options: o, Verdict: audit.Undecided, Searched: searched}
}

// Audit looks for a lie that pays under a rule. It tries leaving wherever a report
// can cause that. When ctx ends first, the verdict is undecided and the error nil.
func Audit(
	ctx context.Context, data *dataset.Dataset, rule catalog.Rule, o audit.Options,
) (*Result, error) {
	rule, err := rule.For(data)
	if err != nil {
		return nil, err
	}
	o.Leave = o.Leave || data.Has(dataset.Leaving)
	r := &Result{Data: data, Rule: rule, Options: o}
	if rule.OnLine(data) {
		err = r.auditOnLine(ctx)
	} else {
		err = r.auditInGeneral(ctx)
	}
	if err != nil {
		return nil, err
	}
	if r.Verdict != audit.Truthful {
		return r, nil
	}
	if effect := r.untriedEffect(); effect != "" {
		r.Verdict = audit.Undecided
		r.Searched = "No lie pays while the sites and the rule stay as they are, " +
			"but a report can change those, which was not tried. " + effect
	}
	return r, nil
}

func (r *Result) auditOnLine(ctx context.Context) error {
	found, err := audit.Run(ctx, r.Data.Instance, r.Rule.Mechanism(), r.Options)
	if err != nil {
		return err
	}
	r.Verdict, r.Searched, r.Runs = found.Verdict, found.Searched, found.Runs
	if found.Before != nil {
		r.Before = decision.FromLine(r.Data, found.Before)
	}
	if found.After != nil {
		r.After = decision.FromLine(r.Data, found.After)
	}
	for _, l := range found.Lies {
		lie := Lie{
			Index:     l.Index,
			Needs:     dataset.SetOf(l.Report.Need),
			Left:      l.Left,
			Cost:      l.Cost,
			CostAfter: l.CostAfter,
		}
		if l.Report.Position != l.Truth.Position {
			lie.Place = new(space.AtPosition(l.Report.Position))
		}
		r.Lies = append(r.Lies, lie)
	}
	return nil
}

func (r *Result) auditInGeneral(ctx context.Context) error {
	in, err := r.Data.General(ctx, r.Options.Progress)
	if err != nil && ctx.Err() != nil {
		r.Verdict = audit.Undecided
		r.Searched = "The audit was stopped while the distances were being measured."
		return nil
	}
	if err != nil {
		return err
	}
	setting := r.Data.Setting()
	places := Places(r.Data.Space, setting.SitePlaces())
	var found audit.GeneralResult
	for _, r.Rule.Seed = range r.seeds() {
		found, err = audit.RunGeneral(ctx, in, r.Rule.General(r.Rule), places, r.Options)
		if err != nil {
			return err
		}
		r.Runs += found.Runs
		if r.drawByDraw() {
			r.Draws++
		}
		if found.Verdict != audit.Truthful {
			break
		}
	}

	r.Verdict, r.Searched = found.Verdict, found.Searched
	r.Before, r.After = found.Before, found.After
	for _, l := range found.Lies {
		r.Lies = append(r.Lies, r.lieOf(in, l))
	}
	return nil
}

func (r *Result) lieOf(in *general.Instance, l audit.GeneralLie) Lie {
	lie := Lie{Index: l.Index, Needs: l.Needs, Left: l.Left, Cost: l.Cost, CostAfter: l.CostAfter}
	if r.Data.Space.Kind() != space.Table {
		if l.Place != nil {
			at := l.Place.Label.(dataset.Location)
			lie.Place = &at.Place
			if at.HasPoint {
				lie.Point = &at.Point
			}
		}
		return lie
	}
	for site := range r.Data.Sites {
		lie.TrueDistances = append(lie.TrueDistances, in.Distance(l.Index, site))
	}
	if l.Place != nil {
		lie.Distances = l.Place.Distances
	}
	return lie
}

// drawByDraw reports whether the rule is audited in single draws.
func (r *Result) drawByDraw() bool {
	m := r.Rule.General(r.Rule)
	return bridge.DeclaredInGeneral(m).Of(m) == bridge.Turns
}

// seeds returns the seeds to audit: the user's, or else 1, 2, ..., as many as take
// about as long as one draw among a hundred thousand people.
func (r *Result) seeds() []string {
	if !r.Rule.MadeSeed || !r.drawByDraw() {
		return []string{r.Rule.Seed}
	}
	const people, mostDraws = 100_000, 100
	seeds := make([]string, min(max(people/r.Data.Len(), 1), mostDraws))
	for i := range seeds {
		seeds[i] = strconv.Itoa(i + 1)
	}
	return seeds
}
