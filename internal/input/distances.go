package input

import (
	"context"
	"fmt"

	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/input/parse"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/space"
)

// distances reads the table that the options name, for the given people and sites.
func (o opener) distances(ctx context.Context, people, sites sheet.NameSet) (*space.Space, error) {
	if pairs := len(people.Names) * len(sites.Names); pairs > general.MaxDistances {
		return nil, fmt.Errorf("%s: %d people and %d sites are past the limit of %d distances; "+
			"merge people who are near each other with a weight column, or keep fewer sites",
			o.Distances.Name, len(people.Names), len(sites.Names), general.MaxDistances)
	}
	n, err := sheet.NewNaming(sheet.DistanceTable, o.DistanceColumns)
	if err != nil {
		return nil, err
	}
	n.Expect(people, sites)
	r := request{source: o.Distances, naming: n, sheet: o.DistanceSheet}
	f, err := o.file(ctx, r)
	if err != nil {
		return nil, err
	}
	if f.Text == nil && f.Workbook == nil {
		return nil, fmt.Errorf("%s is %s, but distances come as a table; save them as CSV or XLSX, "+
			"with a row for each person and site, or a column for each site", f.Name, f.Format)
	}
	rows, err := o.rows(ctx, f, r)
	if err != nil {
		return nil, err
	}
	s, err := sheet.New(rows, f.Format, n, o.sheetOptions(sheet.DistanceTable))
	if err != nil {
		return nil, err
	}
	return parse.Distances(ctx, s, people, sites, o.values.Unit, o.journal)
}
