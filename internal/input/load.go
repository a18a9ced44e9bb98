// Package input reads the files that people really have into an instance.
//
// Every format first becomes a table of cells. A sheet is a table whose header
// and columns are known. A survey of each sheet settles its styles (decimal
// mark, units, date order, facility names) for whole columns. Only then are the
// rows read, onto one frame that the agents and the sites share.
//
// What can be read in one way is read. What can be read in two is refused, with
// the flag that settles it. No row is passed over without a warning.
package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/text/encoding"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/route"
)

// A loader holds the state of one reading.
type loader struct {
	Options
	encoding  encoding.Encoding
	mark      byte
	unit      string
	dayStarts truesite.Position
	maxOffset *truesite.Position
	maxGap    float64
	blockSize int64 // of the read-ahead; 0 turns it off

	route     *route.Line
	siteNames map[string][]truesite.Position
	warnings  []warning
	temporary []*Source
}

// Load reads a problem.
func Load(o Options) (*Dataset, error) {
	l, err := newLoader(o)
	if err != nil {
		return nil, err
	}
	return l.load()
}

func (l *loader) close() {
	for _, s := range l.temporary {
		s.Close()
	}
}

func (l *loader) load() (*Dataset, error) {
	defer l.close()
	if err := l.readRoute(); err != nil {
		return nil, err
	}
	agents, file, err := l.openAgents(agentRoles)
	if err != nil {
		return nil, err
	}
	sites, err := l.openSites(file)
	if err != nil {
		return nil, err
	}
	if err := sites.look(0); err != nil {
		return nil, err
	}
	// The first rows nearly always show every style. If they do not, start again.
	before := slices.Clone(l.warnings)
	surveyed := surveyRows
	if file.facilities != nil { // a file that names them has little else to settle
		surveyed = headerRows
	}
	d, err := l.read(sites, agents, file, surveyed)
	if errors.Is(err, errSurprise) {
		l.warnings, l.siteNames = before, nil
		d, err = l.read(sites, agents, file, 0)
	}
	return d, err
}

// open returns the table in a source, or the instance file that it is.
func (l *loader) open(s *Source, sheet string, n naming) (*table, *instanceFile, error) {
	format, text, err := l.sniff(s)
	if err != nil {
		return nil, nil, err
	}
	if format != workbookFile && sheet != "" {
		return nil, nil, fmt.Errorf("%s is not a workbook, so it has no sheet %s; leave that flag out", s.Name, quote(sheet))
	}
	var t *table
	switch format {
	case workbookFile:
		t, err = l.workbookTable(text, sheet, n)
	case gpxFile:
		var doc *gpxDocument
		if doc, err = parseGPX(text); err == nil {
			t = doc.waypoints(s.Name)
		}
	case jsonFile:
		return l.openJSON(text, n)
	default:
		t = l.delimited(text, n.known)
	}
	return t, nil, err
}

func (l *loader) openJSON(s *Source, n naming) (*table, *instanceFile, error) {
	root, err := parseJSON(s)
	switch {
	case err != nil:
		return nil, nil, err
	case root.isArray() && n.isSites():
		return siteTable(root), nil, nil
	case root.isArray():
		return agentTable(root), nil, nil
	case isGeoJSON(root):
		t, err := l.geoJSONPoints(root)
		return t, nil, err
	}
	file, err := parseInstance(root)
	switch {
	case err != nil:
		return nil, nil, err
	case !n.isSites():
		return file.agents, file, nil
	case file.sites == nil:
		return nil, nil, root.errorf(`there is no list of sites; add one, as in "sites": [0, 5]`)
	}
	return file.sites, file, nil
}

// openAgents returns the sheet of agents, and the instance file or an empty one.
func (l *loader) openAgents(roles []role) (*sheet, *instanceFile, error) {
	n, err := newNaming("--column", l.Columns, roles)
	if err != nil {
		return nil, nil, err
	}
	t, file, err := l.open(l.Agents, l.Sheet, n)
	if err != nil {
		return nil, nil, err
	}
	file = cmp.Or(file, new(instanceFile))
	if file.unit != "" {
		l.unit = cmp.Or(unitSymbol(file.unit), file.unit)
	}
	s, err := l.newSheet(t, n)
	return s, file, err
}

func (l *loader) openSites(file *instanceFile) (*sheet, error) {
	n, err := newNaming("--site-column", l.SiteColumns, siteRoles)
	t := file.sites
	switch {
	case err != nil:
	case l.Sites != nil:
		t, _, err = l.open(l.Sites, l.SiteSheet, n)
	case l.SiteList != "":
		t, err = listTable("--sites", l.SiteList)
	case t == nil:
		err = fmt.Errorf("%s has no sites with it; give a file or a list such as 0,5,12 with --sites", l.Agents.Name)
	}
	if err != nil {
		return nil, err
	}
	return l.newSheet(t, n)
}

// read surveys so many rows of the agents, or all for 0, and then reads both sheets.
func (l *loader) read(sites, agents *sheet, file *instanceFile, surveyed int) (*Dataset, error) {
	if err := agents.look(surveyed); err != nil {
		return nil, err
	}
	f, err := l.settle(sites, agents, file.kind)
	if err != nil {
		return nil, err
	}
	d := &Dataset{Axis: f.Axis, Description: file.description, Headers: agents.header,
		SiteHeaders: sites.header, SitePoints: map[truesite.Site]route.Point{}}
	candidates, err := l.readSites(l.newPlacer(sites, agents, f), d)
	if err != nil {
		return nil, err
	}
	a := &agentReader{placer: l.newPlacer(agents, sites, f), needs: map[string]truesite.Need{}, seen: map[string]int{}}
	if a.facilities, a.inferred, err = l.facilities(agents, file); err != nil {
		return nil, err
	}
	if d.Instance, err = a.collect(candidates, sites.name); err != nil {
		return nil, err
	}
	if err := l.checkMidnight(f, agents); err != nil {
		return nil, err
	}
	if d.Anchor, err = l.anchor(a.placer, file); err != nil {
		return nil, err
	}
	if d.Route, err = l.mapLine(sites, agents, file); err != nil {
		return nil, err
	}
	d.Axis.Surveyed = d.Route != nil && d.Axis.Unit == "km"
	l.checkScale(d.Instance, sites, agents)
	plain := dataset.FromInstance(d.Instance, a.facilities)
	d.Space, d.Sites = plain.Space, plain.Sites
	d.Facilities, d.Rows, d.LeftOut, d.Warnings = a.facilities, a.rows, a.geo.leftOut, l.warningTexts()
	return d, nil
}

// facilities returns those of the flag, the instance file or the needs column.
func (l *loader) facilities(agents *sheet, file *instanceFile) (_ catalogue, inferred bool, _ error) {
	count, names, err := parseFacilities(l.Facilities)
	if count == 0 || names == nil && count == file.count {
		count, names = file.count, file.facilities
	}
	if err != nil || names != nil {
		return names, false, err
	}
	if names, err = l.infer(agents, count); err != nil && !agents.survey.complete {
		err = errSurprise
	}
	return names, true, err
}

// anchor reads the anchor as one more position.
func (l *loader) anchor(p *placer, file *instanceFile) (*truesite.Position, error) {
	c := cmp.Or(cell{text: trim(l.Anchor)}, file.anchor)
	if c.text == "" {
		return nil, nil
	}
	p.marks[rolePosition], p.bare, p.bareOK, p.survey.complete = '.', p.frame.Unit, true, true
	if _, err := truesite.ParsePosition(c.text); err == nil {
		c.typed = true
	}
	x, _, err := p.positionOrSite(c)
	if err != nil {
		return nil, fmt.Errorf("anchor %s %w", quote(c.text), err)
	}
	return &x, nil
}

// mapLine returns the route along which the positions lie, if there is one.
func (l *loader) mapLine(sites, agents *sheet, file *instanceFile) (*route.Line, error) {
	switch {
	case sites.onGlobe || agents.onGlobe || l.AlongRoute:
		return l.route, nil
	case l.route != nil:
		l.warn("%s was not used, as no row has coordinates; use --along-route if the positions are km from its start", l.Route.Name)
	case file.route != nil:
		line, err := route.Chain([][]route.Point{file.route}, 0)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", l.Agents.Name, err)
		}
		return line, nil
	}
	return nil, nil
}

// checkScale warns if only one sheet has a unit, and the other's numbers seem
// to be in a different one.
func (l *loader) checkScale(in *truesite.Instance, sites, agents *sheet) {
	if l.unit != "" || (sites.statedUnits() == nil) == (agents.statedUnits() == nil) {
		return
	}
	all := in.Sites()
	first, last := in.Group().Span()
	a, b := max(-first, last), max(-all[0].Position, all[len(all)-1].Position)
	if max(a, b)/100 > min(a, b) && min(a, b) > 0 {
		l.warn("only one of %s and %s states a unit, and their positions differ a hundredfold; "+
			"if the other has another unit, give it with --unit", agents.name, sites.name)
	}
}
