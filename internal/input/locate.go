package input

import (
	"errors"
	"fmt"
	"strings"

	"github.com/truesite/truesite"
)

// Locate reads only the places of Options.Agents.
func Locate(o Options) (*Located, error) {
	l, err := newLoader(o)
	if err != nil {
		return nil, err
	}
	defer l.close()
	if err := l.readRoute(); err != nil {
		return nil, err
	}
	s, file, err := l.openAgents(pointRoles)
	if err == nil && s.onGlobe {
		err = s.look(1) // coordinates have no style to settle
	} else if err == nil {
		err = s.look(0)
	}
	if err != nil {
		return nil, err
	}
	f, err := l.settle(s, s, file.kind)
	if err != nil {
		return nil, err
	}
	out := &Located{Axis: f.Axis}
	p := l.newPlacer(s, s, f)
	err = p.each(func(r record) error {
		place, err := p.place(r)
		p.add(place.Position, truesite.Person)
		out.Rows = append(out.Rows, Row{Name: strings.Clone(r.cell(s.cols[roleName]).text), Place: place})
		return err
	})
	if err == nil && out.Rows == nil {
		err = fmt.Errorf("%s has no rows below its header; add some", s.name)
	}
	if err == nil {
		err = errors.Join(p.geo.finish(len(out.Rows)), l.checkMidnight(f, s))
	}
	if err == nil {
		out.Route, err = l.mapLine(s, s, file)
	}
	out.LeftOut, out.Warnings = p.geo.leftOut, l.warningTexts()
	return out, err
}
