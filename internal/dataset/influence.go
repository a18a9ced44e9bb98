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

	// RuleChoice: whether everyone needs everything decides whether the problem is
	// in the paper's model, and so which rule is the default. It has no effect
	// when the rule is named, or on a rule that takes needs on trust.
	RuleChoice InfluenceKind = "rule_choice"
)

// These are assumptions of the promise.
const (
	// FacilityList: the facilities are the names in the needs column.
	FacilityList InfluenceKind = "facility_list"

	// OwnStrengths: strengths stand in the same rows as the reports.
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

// NeedInfluences returns those that follow from the needs: from the reason why a
// problem is outside the paper's model, from how many rows do not need everything,
// and from whether any have strengths.
func NeedInfluences(outside string, partial int, hasStrengths bool) []Influence {
	var all []Influence
	if outside == DifferingNeeds && partial == 1 {
		all = append(all, Influence{
			Kind:  RuleChoice,
			Voids: true,
			Text: "Only one row does not need every facility. Claiming them all would change " +
				"the default rule, and that may pay. Name the rule with --mechanism.",
		})
	}
	if hasStrengths {
		all = append(all, Influence{
			Kind: OwnStrengths,
			Text: "A person who could raise her own strengths would get more votes.",
		})
	}
	return all
}
