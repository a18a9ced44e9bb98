package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
)

var errPositionRange = fmt.Errorf("is past the limit of ±%v; use a larger unit", truesite.MaxPosition)

// A placer reads the position of each row of one sheet.
type placer struct {
	*walker
	frame  *frame
	bare   string // the unit of a number without one
	bareOK bool
	order  dateOrder
	geo    projector
}

func (l *loader) newPlacer(s, other *sheet, f *frame) *placer {
	p := &placer{walker: l.walk(s), frame: f, order: cmp.Or(dateOrder(l.DateOrder), s.survey.order)}
	p.bare, p.bareOK = l.bareUnit(s, other, f)
	p.geo.walker = p.walker
	return p
}

// place returns where a row lies.
func (p *placer) place(r record) (Place, error) {
	if p.onGlobe {
		return p.geo.project(r)
	}
	x, exact, err := p.positionOrSite(r.cell(p.cols[rolePosition]))
	if err != nil {
		return Place{}, p.badCell(r, rolePosition, err)
	}
	if !exact {
		p.loader.tally(p.at(r.line), roundedWarning)
	}
	return Place{Position: x}, nil
}

// positionOrSite reads a position or, failing that, the name of a site.
func (p *placer) positionOrSite(c cell) (x truesite.Position, exact bool, err error) {
	if x, exact, err = p.position(c); err == nil || errors.Is(err, errSurprise) {
		return x, exact, err
	}
	switch named := p.loader.siteNames[fold(c.text)]; {
	case len(named) == 0:
		return 0, false, err
	case slices.Min(named) != slices.Max(named):
		return 0, false, errors.New("is the name of several sites; rename them, or give the position")
	default:
		return named[0], true, nil
	}
}

// position reads a cell onto the frame.
func (p *placer) position(c cell) (x truesite.Position, exact bool, err error) {
	f := p.frame
	if f.IsTime() && (!f.seconds || !c.typed) {
		x, err = p.time(c)
		return x, true, err
	}
	text, written, err := p.numeral(rolePosition, c)
	unit := unitSymbol(written)
	if errors.Is(err, errNotANumber) || unit == "" && written != "" {
		if _, isTime := parseMoment(c.text); isTime {
			return 0, false, errors.New("is a time, but the first site is a number; give all positions in one form")
		}
		return 0, false, errors.New("is not a number or the name of a site; write one such as 12.5, 12.5 km or 12+500")
	}
	switch {
	case err != nil:
		return 0, false, err
	case !p.survey.complete && (p.survey.first.kind == "" || unit != "" && !slices.Contains(p.survey.numbers[rolePosition].units, unit)):
		return 0, false, errSurprise
	case unit == "" && !p.bareOK:
		return 0, false, errors.New("has no unit, among positions that have; write its unit, or give the unit of bare numbers with --unit")
	}
	x, err = truesite.ParsePosition(text)
	if errors.Is(err, truesite.ErrRange) {
		return 0, false, errPositionRange
	}
	x, exact, convertErr := convert(x, cmp.Or(unit, p.bare, f.Unit), f.Unit)
	return x, exact && err == nil, convertErr
}

func (p *placer) time(c cell) (truesite.Position, error) {
	f := p.frame
	dated := f.Kind == axis.Date || f.Kind == axis.DateTime
	m, ok := parseMoment(c.text)
	switch {
	case (!ok || !m.dated()) && dated:
		return 0, errors.New("is not a date, as the first site is; write one such as 2026-12-31 or 2026-12-31 14:30")
	case !ok || m.dated() != dated:
		return 0, errors.New("is not a time of day, as the first site is; write one such as 14:30 or 2:30 PM")
	case m.zoned != f.first.zoned:
		return 0, errors.New("differs from the first site in having a time zone; give one for all times or for none")
	}
	x, err := m.position(p.order)
	switch {
	case errors.Is(err, errDateOrder) && !p.survey.complete:
		return 0, errSurprise
	case err != nil:
		return 0, err
	}
	x += f.first.zone - m.zone
	if !dated {
		if x < p.loader.dayStarts {
			x += axis.Day
		}
		f.dial.mark(x)
	}
	return x, nil
}
