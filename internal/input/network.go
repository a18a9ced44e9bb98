package input

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/registry"
	"github.com/truesite/truesite/internal/input/instancefile"
	"github.com/truesite/truesite/internal/input/journal"
	"github.com/truesite/truesite/internal/input/parse"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/space"
)

// network reads the map or the table of edges that the options name.
func (o opener) network(ctx context.Context) (*space.Space, error) {
	n, err := sheet.NewNaming(sheet.EdgeTable, o.NetworkColumns)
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
		return nil, fmt.Errorf("%s is a map, whose lines are measured; leave --network-column out",
			f.Name)
	case f.Map != nil:
		return o.mapNetwork(ctx, f)
	case o.MaxGap != "":
		return nil, fmt.Errorf("%s is a table of edges, which has no gaps to "+
			"measure; leave --max-gap out", f.Name)
	case f.JSON != nil:
		file, err := instancefile.ParseNetwork(*f.JSON)
		if err != nil {
			return nil, err
		}
		return o.edges(ctx, file.Edges, f.Format, n, file)
	}
	r.sheet = o.NetworkLayer
	rows, err := o.rows(ctx, f, r)
	if err != nil {
		return nil, err
	}
	return o.edges(ctx, rows, f.Format, n, new(instancefile.File))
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
	reading := layerReading(sheet.EdgeTable, f, &lines.Description, len(lines.Lines))
	net, err := network.FromMap(ctx, m, o.progress("junctions"))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", lines.Name, err)
	}
	return o.noteNetwork(space.NewNetwork(net, ""), reading), nil
}

// noteNetwork records the reading of a network, with all that was tidied.
func (o opener) noteNetwork(net *space.Space, reading dataset.Reading) *space.Space {
	for _, w := range net.Warnings() {
		o.journal.Warnf("%s: %s", reading.File, w)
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
			tidied = append(tidied, journal.Counted(t.count, t.noun)+" "+t.fate)
		}
	}
	if tidied != nil {
		reading.Notes = append(reading.Notes, reading.File+": "+strings.Join(tidied, ", "))
	}
	o.journal.Record(reading)
	return net
}

// edges reads a table of edges. The instance file may have coordinates for its nodes.
func (o opener) edges(
	ctx context.Context, rows *format.Table, formatName string, n sheet.Naming, file *instancefile.File,
) (*space.Space, error) {
	s, err := sheet.New(rows, formatName, n, o.sheetOptions(sheet.EdgeTable))
	if err != nil {
		return nil, err
	}
	if err := s.AssignEdges(o.journal); err != nil {
		return nil, err
	}
	list, err := parse.Edges(ctx, s, cmp.Or(file.Unit, o.values.Unit), o.journal)
	if err != nil {
		return nil, err
	}
	if err := file.LocateNodes(&list.Builder, list.Unit); err != nil {
		return nil, err
	}
	net, err := list.Builder.Build(ctx, o.progress("junctions"))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.Name, err)
	}
	return o.noteNetwork(space.NewNetwork(net, list.Unit), s.Account(list.Rows, o.journal)), nil
}
