package input

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/registry"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/value"
)

// network reads the map or the table of edges that the options name.
func (o opener) network(ctx context.Context) (*space.Space, error) {
	n, err := newNaming(edgeTable, o.NetworkColumns)
	if err != nil {
		return nil, err
	}
	r := request{source: o.Network, naming: n, layer: o.NetworkLayer}
	f, err := o.file(ctx, r)
	if err != nil {
		return nil, err
	}
	if err := o.checkTravel(f); err != nil {
		return nil, err
	}
	switch {
	case f.Map != nil && o.NetworkColumns != nil:
		return nil, fmt.Errorf("%s is a map, whose lines are measured; leave --network-column out", f.Name)
	case f.Map != nil:
		return o.mapNetwork(ctx, f)
	case o.MaxGap != "":
		return nil, fmt.Errorf("%s is a table of edges, which has no gaps to measure; "+
			"leave --max-gap out", f.Name)
	case f.JSON != nil:
		file, err := parseNetworkFile(*f.JSON)
		if err != nil {
			return nil, err
		}
		return o.edges(ctx, file.edges, f.Format, n, file)
	}
	r.sheet = o.NetworkLayer
	rows, err := o.rows(ctx, f, r)
	if err != nil {
		return nil, err
	}
	return o.edges(ctx, rows, f.Format, n, new(instanceFile))
}

func (o opener) mapNetwork(ctx context.Context, f *registry.File) (*space.Space, error) {
	lines, err := f.Map.Network(ctx)
	if err != nil {
		return nil, err
	}
	o.noteLayer(&lines.Description)
	m := network.Map{System: lines.System(), Lines: lines.Lines, Nodes: lines.Nodes}
	if o.MaxGap != "" {
		gap, err := parseLength("--max-gap", o.MaxGap, m.System.LengthUnit())
		if err != nil {
			return nil, err
		}
		m.MaxGap = axis.Float(gap)
	}
	reading := layerReading(edgeTable, f, &lines.Description, len(lines.Lines))
	net, err := network.FromMap(ctx, m, o.progress("junctions"))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", lines.Name, err)
	}
	return o.noteNetwork(space.NewNetwork(net, ""), reading), nil
}

// noteNetwork records the reading of a network, with all that was tidied.
func (o opener) noteNetwork(net *space.Space, reading dataset.Reading) *space.Space {
	for _, w := range net.Warnings() {
		o.journal.warnf("%s: %s", reading.File, w)
	}
	summary := net.Network().Summary()
	reading.Network = &summary
	var tidied []string
	for _, t := range []struct {
		count      int
		noun, fate string
	}{
		{summary.Duplicates, "duplicate edge", "dropped"},
		{summary.ZeroLength, "edge", "of no length merged"},
		{summary.Loops, "loop", "dropped"},
		{summary.Joined, "gap", "closed"},
		{summary.NearMisses, "small gap", "left open"},
		{summary.LeftOutParts, "island", "left out"},
	} {
		if t.count > 0 {
			tidied = append(tidied, counted(t.count, t.noun)+" "+t.fate)
		}
	}
	if tidied != nil {
		reading.Notes = append(reading.Notes, reading.File+": "+strings.Join(tidied, ", "))
	}
	o.journal.record(reading)
	return net
}

// edges reads a table of edges. The instance file may have coordinates for its nodes.
func (o opener) edges(
	ctx context.Context, rows *format.Table, formatName string, n naming, file *instanceFile,
) (*space.Space, error) {
	s, err := newSheet(rows, formatName, n)
	if err != nil {
		return nil, err
	}
	if err := s.assignEdges(o.journal); err != nil {
		return nil, err
	}
	if err := s.selectData(ctx, s.cols[roleLength], nil); err != nil {
		return nil, err
	}
	var r *edgeReader
	err = s.untilSettled(ctx, o.settings, sampleRows, func() error {
		r = &edgeReader{sheet: s, lengths: s.evidence.roles[roleLength].Distances(cmp.Or(file.unit, o.values.Unit))}
		return s.scan(ctx, o.settings, r.newWorker)
	})
	if err != nil {
		return nil, err
	}
	if r.rows == 0 {
		return nil, fmt.Errorf("%s has no edges; it needs a row for each", s.name)
	}
	if err := file.locateNodes(&r.builder, r.lengths.Unit()); err != nil {
		return nil, err
	}
	net, err := r.builder.Build(ctx, o.progress("junctions"))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.name, err)
	}
	r.notes.report(rows, o.journal)
	s.describe(roleLength, r.lengths.Unit(), r.lengths.Describe())
	s.warnOfDirections(o.journal)
	return o.noteNetwork(space.NewNetwork(net, r.lengths.Unit()), s.account(r.rows, o.journal)), nil
}

// assignEdges finds the two ends and the length. Three columns that say nothing
// else are taken in that order.
func (s *sheet) assignEdges(j *journal) error {
	if err := s.assign(j); err != nil {
		return err
	}
	roles := []role{roleFrom, roleTo, roleLength}
	if len(s.header) == len(roles) && !s.has(roleFrom) && !s.has(roleTo) && s.holdsValues(2) &&
		s.isFree(0) && s.isFree(1) {
		for column, r := range roles {
			s.take(r, column)
		}
		j.warnf("%s: read its three columns as from, to and length", s.name)
	}
	for _, r := range roles {
		if !s.has(r) {
			return s.columnErrorf("a network is a map, or a table of edges with the columns from, to "+
				"and length, and no %v is among the columns %s; name it with %s %[1]v=HEADER",
				r, format.QuoteAll(s.header), s.naming.kind.columnFlag)
		}
	}
	return s.checkRivals()
}

// warnOfDirections says that a column of one-way streets has no effect.
func (s *sheet) warnOfDirections(j *journal) {
	directions := []string{"oneway", "one way", "direction", "directed", "reverse cost"}
	for i, h := range s.header {
		if s.isFree(i) && slices.Contains(directions, value.ParseHeader(h).Name) {
			s.uses[i].reason = "every edge counts in both directions"
			j.warnf("%s: %s is not used, as every edge counts in both directions; "+
				"for one-way streets give a router's table with --distances", s.name, format.Quote(h))
		}
	}
}

const roundedLength = "a length was rounded to 9 decimals"

// An edgeReader turns the rows of a sheet into edges.
type edgeReader struct {
	sheet   *sheet
	lengths *value.DistanceReader

	builder network.Builder
	rows    int
	notes   tally
}

func (r *edgeReader) newWorker() worker {
	s := r.sheet
	var rows []format.Record
	var lengths []truesite.Position
	var notes tally
	parse := func(batch []format.Record) error {
		rows, lengths, notes = batch, lengths[:0], nil
		for i := range rows {
			for _, end := range []role{roleFrom, roleTo} {
				if s.text(&rows[i], end) == "" {
					return s.badValue(&rows[i], "node under "+format.Quote(s.header[s.cols[end]]), "", nil)
				}
			}
			length, note, err := r.lengths.Read(s.cell(&rows[i], roleLength))
			if err != nil {
				return s.badCell(&rows[i], roleLength, err)
			}
			if note != 0 {
				notes.add(rows[i].Line, roundedLength)
			}
			lengths = append(lengths, length)
		}
		return nil
	}
	merge := func() error {
		for i, length := range lengths {
			row := &rows[i]
			from, to := nodeName(s.text(row, roleFrom)), nodeName(s.text(row, roleTo))
			if err := r.builder.Add(from, to, length); err != nil {
				return s.Source.Errorf(row.Line, "%w", err)
			}
		}
		r.rows += len(lengths)
		r.notes.merge(notes...)
		return nil
	}
	return worker{parse: parse, merge: merge}
}

// nodeName returns the one spelling of a name whose accents may be composed or not.
func nodeName(text string) string {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return norm.NFC.String(text)
		}
	}
	return text
}
