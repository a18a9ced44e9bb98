package dataset

import "slices"

// An Influence is a way in which what one person writes changes more than her own
// place and needs: who counts, which facilities or sites exist, or how the line is
// laid out. The proofs take all of that as fixed.
type Influence struct {
	Kind InfluenceKind `json:"kind"`

	// Voids says that an ordinary report has this effect, so that a lie may pay.
	// Otherwise the promise holds if Text, which is then an assumption, is true.
	Voids bool   `json:"voids"`
	Text  string `json:"text"` // whole sentences, with the cure
}

// An InfluenceKind names an influence in results.
type InfluenceKind string

// These void the promise.
const (
	// Leaving: a place beyond --max-offset leaves its reporter out.
	Leaving InfluenceKind = "leaving"

	// OwnSite: the sites are read from the reports, so a report moves a site.
	OwnSite InfluenceKind = "own_site"

	// RuleChoice: the needs of one row decide whether the problem is
	// in the paper's model, and so which rule is the default. It has no effect
	// when the rule is named, or on a rule that takes needs on trust.
	RuleChoice InfluenceKind = "rule_choice"
)

// These are assumptions of the promise.
const (
	// FacilityList: the facilities are the names in the needs column.
	FacilityList InfluenceKind = "facility_list"

	// OwnStrengths: the cells that hold a need can hold its strength too.
	OwnStrengths InfluenceKind = "strengths"

	// Notation: one cell can settle how others are read, as their decimal mark,
	// their order of day and month, their unit or their column's role.
	Notation InfluenceKind = "notation"

	// DayStart: the line starts where --day-starts cuts the clock.
	DayStart InfluenceKind = "day_start"

	// Participation: a name has two rows, or a row was taken for a total or a note.
	Participation InfluenceKind = "participation"
)

// Has reports whether the dataset is open to an influence.
func (d *Dataset) Has(kind InfluenceKind) bool {
	return slices.ContainsFunc(d.Influences, func(i Influence) bool { return i.Kind == kind })
}

// RowsOutside counts the agents whose reports keep a dataset out of the paper's
// model. That model has no strengths, and with more than two facilities everyone
// must need them all.
func (d *Dataset) RowsOutside() int {
	needsMustAgree := len(d.Facilities) > 2
	outside := 0
	for _, b := range d.Agents.blocks {
		for i := range b.Len {
			a := b.model(i, 0)
			if a.Weight > 0 && (a.Strengths != nil || needsMustAgree && a.Needs != 0) {
				outside++
			}
		}
	}
	return outside
}

// RuleInfluences returns [RuleChoice], if the dataset is open to it.
func (d *Dataset) RuleInfluences() []Influence {
	if d.Outside != DifferingNeeds && d.Outside != HasStrengths {
		return nil
	}
	if d.RowsOutside() != 1 {
		return nil
	}
	return []Influence{{
		Kind:  RuleChoice,
		Voids: true,
		Text: "The needs of one row alone decide the default rule. Claiming others would change " +
			"it, and that may pay. Name the rule with --mechanism.",
	}}
}
