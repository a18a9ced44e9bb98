package sheet

import (
	"fmt"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
)

// guess reads a table without a header, if that can be done in only one way.
func (s assigner) guess(j *journal.Journal) error {
	var read []string
	for i := range s.Header {
		if len(s.sample(i)) == 0 {
			continue
		}
		r := s.guessRole(i)
		if s.Has(r) {
			cure := fmt.Sprintf("add a header row, or name the columns by "+
				"number, as in %s position=%d",
				s.Flag(), max(s.Column[Position], 0)+1)
			if s.Source.Separator == ',' && len(s.Header) == 2 {
				cure += "; if the commas are decimal, use --decimal comma"
			}
			return s.ColumnErrorf("there is no header, and both column %d and "+
				"column %d could be the %v; %s",
				s.Column[r]+1, i+1, r, cure)
		}
		s.take(r, i)
		read = append(read, fmt.Sprintf("column %d as the %v", i+1, r))
	}
	if len(read) > 1 {
		j.Warnf("%s has no header: read %s", s.Name, strings.Join(read, ", "))
	}
	return nil
}

// guessRole takes values for positions, and words for names unless they repeat.
func (s assigner) guessRole(column int) Role {
	if s.holdsValues(column) {
		return Position
	}
	distinct := map[string]bool{}
	for _, row := range s.Sample {
		distinct[format.Fold(row.Cell(column).Text)] = true
	}
	saysNeeds := distinct["both"] || distinct["all"] || distinct["f1"] || distinct["f2"]
	isNeeds := len(distinct) < len(s.Sample) || s.Has(Name) || saysNeeds
	if isNeeds && !s.IsOfSites() {
		return Needs
	}
	return Name
}
