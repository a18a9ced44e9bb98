package input

import (
	"fmt"
	"slices"

	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/input/parse"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// influences lists the ways in which a person's row changes more than her own
// report. Each is listed only where these files are open to it.
//
// Much else could be an influence, and is not. Site order, the part of a network
// that is used, the default anchor and the time zone come from the sites and the map
// alone. A cell that would move midnight, contradict a proved decimal mark or name
// a facility that was not given stops the run.
func (a *assembly) influences(list *parse.AgentList) []dataset.Influence {
	d, s := a.data, a.agents
	var all []dataset.Influence
	add := func(kind dataset.InfluenceKind, voids bool, text string) {
		all = append(all, dataset.Influence{Kind: kind, Voids: voids, Text: text})
	}
	if a.maxOffset != nil && s.Form.HasPoint() {
		add(dataset.Leaving, true, "A person can leave by reporting a place beyond --max-offset, "+
			"and that may pay. Without the flag, everyone counts.")
	}
	if a.sharesPlaces() {
		add(dataset.OwnSite, true, "The sites are the reported places, "+
			"so a report also moves a site, and that may pay. Fix the sites in a file of their own.")
	}
	if d.FacilitiesFromNeeds {
		add(dataset.FacilityList, false, "The facilities are taken from the needs column, "+
			"so nobody must be able to add or remove one. --facilities fixes the list.")
	}
	hasStrengths := slices.ContainsFunc(d.Agents.Blocks(), func(b dataset.Block) bool {
		return b.Strengths != nil
	})
	if hasStrengths || s.Needs.Any() && !s.Source.Sparse {
		add(dataset.OwnStrengths, false, "Nobody must be free to write her own strength: "+
			"a number in place of a tick, or after a need, multiplies her votes.")
	}
	all = append(all, d.RuleInfluences()...)
	if text := a.openNotation(); text != "" {
		add(dataset.Notation, false, text)
	}
	if a.DayStarts != "" && a.frame != nil && a.frame.IsCyclic() {
		add(dataset.DayStart, false, "--day-starts says where the line starts, "+
			"so it must not be chosen after seeing the reports.")
	}
	if list.Repeated > 0 || s.HasSkippedReports() {
		add(dataset.Participation, false, "Who takes part is fixed: nobody adds a second row, "+
			"or drops out by writing hers like a total or a note.")
	}
	return all
}

// openNotation says how one cell could change the reading of others, or returns "".
func (a *assembly) openNotation() string {
	s := a.agents
	if column := s.OpenColumn(); column != sheet.None {
		return fmt.Sprintf("Cells under %q can be read in two ways, "+
			"and others in the file settle which, so nobody must be free to write a number or "+
			"a date in another style.", s.ColumnName(column))
	}
	takesUnit := a.space.Kind() == space.Line && a.values.Unit == "" && !a.hasPoints() &&
		!a.AlongRoute &&
		a.sites.Positions().Units() == nil && s.Positions().Units() != nil &&
		value.ParseHeader(s.Header[s.Column[sheet.Position]]).Unit == ""
	switch {
	case takesUnit:
		return "The sites take their unit from what people wrote, " +
			"so that must be fixed. --unit fixes it."
	case s.IsGuessed() && len(s.Header) > 1:
		return "The columns have no header, so their cells decide what they are. --column fixes that."
	}
	return ""
}
