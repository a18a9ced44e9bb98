package sheet

import (
	"slices"
	"strings"

	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/value"
)

// AssignEdges finds the two ends and the length. Three columns that say nothing
// else are taken in that order.
func (s *Sheet) AssignEdges(j *journal.Journal) error {
	if err := s.Assign(j); err != nil {
		return err
	}
	roles := []Role{From, To, Length}
	if len(s.Header) == len(roles) && !s.Has(From) && !s.Has(To) && s.holdsValues(2) &&
		s.isFree(0) && s.isFree(1) {
		for column, r := range roles {
			s.take(r, column)
		}
		j.Warnf("%s: read its three columns as from, to and length", s.Name)
	}
	for i := range s.Header {
		isLine := func(text string) bool { return strings.Contains(text, "LINESTRING") }
		if !s.Has(From) && s.mostly(i, isLine) {
			return s.ColumnErrorf("lines in well-known text are not read; " +
				"export the layer as GeoJSON or a GeoPackage, or add the columns from, to and length")
		}
	}
	for _, r := range roles {
		if !s.Has(r) {
			return s.ColumnErrorf("a network is a map, or a table of edges with the columns from, "+
				"to and length, and no %v is among the columns %s; name it with %s %[1]v=HEADER",
				r, format.QuoteAll(s.Header), s.Flag())
		}
	}
	assigner{s}.warnOfDirections(j)
	return s.checkRivals()
}

// warnOfDirections says that a column of one-way streets has no effect.
func (s assigner) warnOfDirections(j *journal.Journal) {
	directions := []string{"oneway", "one way", "direction", "directed", "reverse cost"}
	for i, h := range s.Header {
		if s.isFree(i) && slices.Contains(directions, value.ParseHeader(h).Name) {
			s.uses[i].reason = "every edge counts in both directions"
			j.Warnf("%s: %s is not used, as every edge counts in both directions; "+
				"for one-way streets give a router's table with --distances", s.Name, format.Quote(h))
		}
	}
}
