package input

import (
	"errors"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
)

// listTable reads a list on the command line, such as "0,5,5,12" or
// "Mill=2,Bridge=7.5". With semicolons between the items, commas are decimal.
func listTable(flag, list string) (*table, error) {
	t := &table{name: flag, rowWord: "item", header: []string{"name", "position"}, separator: ','}
	if strings.Contains(list, ";") {
		t.separator = ';'
	}
	var records []record
	for i, item := range strings.Split(list, string(t.separator)) {
		name, position, named := strings.Cut(item, "=")
		if !named {
			name, position = "", item
		}
		if position = trim(position); position == "" {
			return nil, t.errorf(i+1, "the position is blank; fill it in, or remove the extra %q", string(t.separator))
		}
		if i > 0 && t.separator == ',' && len(position) == 3 && position[0] == '0' && allDigits(position) {
			return nil, t.errorf(i+1, "%s looks like the end of a grouped number; "+
				"leave out thousands marks, since commas separate the items", quote(position))
		}
		records = append(records, record{i + 1, []cell{{text: trim(name)}, {text: position}}})
	}
	t.rows = stored(records)
	return t, nil
}

// Positions reads a list of plain numbers that was given to a flag.
func Positions(flag, list string) ([]truesite.Position, error) {
	var positions []truesite.Position
	for i, item := range strings.Split(list, ",") {
		x, err := truesite.ParsePosition(trim(item))
		if err != nil {
			return nil, fmt.Errorf("%s, item %d: %w; list numbers as in 0,2.5,10", flag, i+1, err)
		}
		positions = append(positions, x)
	}
	return positions, nil
}

func (l *loader) readSites(p *placer, d *Dataset) ([]truesite.Site, error) {
	var sites []truesite.Site
	names := map[string][]truesite.Position{}
	err := p.each(func(r record) error {
		if p.sums.rows == l.Limits.Sites {
			return p.errorf(r.line, "the sites are past the limit of %d; keep those that are real candidates", l.Limits.Sites)
		}
		place, err := p.place(r)
		if err != nil {
			return err
		}
		site := truesite.Site{Name: strings.Clone(r.cell(p.cols[roleName]).text), Position: place.Position}
		site.Capacity, err = p.capacity(r)
		p.add(site.Position, truesite.Weight(site.Capacity)*truesite.Person)
		if err != nil || place.LeftOut {
			return err
		}
		sites = append(sites, site)
		if site.Name != "" {
			names[fold(site.Name)] = append(names[fold(site.Name)], site.Position)
		}
		if place.Point != nil {
			d.SitePoints[site] = *place.Point
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if p.sums.rows == 0 {
		return nil, fmt.Errorf("%s has no sites; it needs a row for each", p.name)
	}
	l.siteNames, d.SitesLeftOut = names, p.geo.leftOut
	return sites, p.geo.finish(p.sums.rows)
}

func (p *placer) capacity(r record) (int, error) {
	if r.cell(p.cols[roleCapacity]).text == "" {
		if p.cols[roleCapacity] >= 0 {
			p.loader.tally(p.at(r.line), "a blank capacity was read as 1")
		}
		return 1, nil
	}
	amount, err := p.amount(roleCapacity, r)
	switch {
	case err != nil:
		return 0, err
	case amount%truesite.Person != 0:
		return 0, p.badCell(r, roleCapacity, errors.New("is not a whole number; say how many facilities fit on the site"))
	case amount == 0:
		p.loader.tally(p.at(r.line), "a site has capacity 0, and was not considered")
	}
	return int(min(amount/truesite.Person, 1<<31-1)), nil
}
