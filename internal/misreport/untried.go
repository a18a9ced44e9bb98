package misreport

import "github.com/truesite/truesite/internal/dataset"

// untriedEffect describes an effect of the allowed lies that the audit does not
// follow, or returns "".
func (r *Result) untriedEffect() string {
	for _, i := range r.Data.Influences {
		if i.Voids && i.Kind != dataset.Leaving && i.Kind != dataset.RuleChoice {
			return i.Text
		}
	}
	if r.Rule.ByDefault && r.canEnterPapersModel() {
		return "The reports decide whether this is the paper's model, and so which rule is " +
			"the default. Name the rule with --mechanism."
	}
	return ""
}

// canEnterPapersModel reports whether the allowed lies may take the problem into the
// paper's model. Its own rules refuse a report that would leave it.
func (r *Result) canEnterPapersModel() bool {
	data, o := r.Data, r.Options
	if data.Instance != nil || !o.Needs && !o.Leave || data.Setting().Outside() != "" {
		return false
	}
	return data.RowsOutside() <= max(o.Coalition, 1)
}
