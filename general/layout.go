package general

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
)

// A layout is the public part of a problem: facilities, and sites that fit them.
type layout struct {
	facilities []string
	sites      []Site
	geometry   Geometry
	model      CostModel

	all     Set
	built   Set
	allowed [][]int // for each facility, its own site or the suitable ones with room
}

func newLayout(p Problem) (*layout, error) {
	if err := checkSizes(p); err != nil {
		return nil, err
	}
	l := &layout{
		facilities: slices.Clone(p.Facilities),
		sites:      slices.Clone(p.Sites),
		geometry:   p.Space.Geometry,
		model:      p.Cost,
		all:        firstN(len(p.Facilities)),
		allowed:    make([][]int, len(p.Facilities)),
	}
	for s := range l.sites {
		if err := l.addBuilt(s); err != nil {
			return nil, err
		}
	}
	for s, site := range l.sites {
		for f := range l.unbuilt().All() {
			if site.suits(f) && site.free() > 0 {
				l.allowed[f] = append(l.allowed[f], s)
			}
		}
	}
	if err := l.checkRoom(); err != nil {
		return nil, err
	}
	return l, nil
}

func checkSizes(p Problem) error {
	switch {
	case len(p.Facilities) == 0:
		return errors.New("no facilities: name at least one")
	case len(p.Facilities) > MaxFacilities:
		return pastLimit("facilities", len(p.Facilities), MaxFacilities)
	case len(p.Sites) == 0:
		return errors.New("no sites: give at least one")
	case len(p.Sites) > MaxSites:
		return pastLimit("sites", len(p.Sites), MaxSites)
	case p.Space.Places < 0 || p.Space.Places > MaxDistances/len(p.Sites):
		return fmt.Errorf("a table of %d places by %d sites is %w: the limit is %d distances",
			p.Space.Places, len(p.Sites), truesite.ErrRange, MaxDistances)
	case p.Space.Geometry < Table || p.Space.Geometry > Tree:
		return fmt.Errorf("unknown geometry %d: use Table, Metric or Tree", p.Space.Geometry)
	case p.Cost != Farthest && p.Cost != Total:
		return fmt.Errorf("unknown %v: use Farthest or Total", p.Cost)
	}
	return nil
}

// addBuilt checks site s, and records the facilities that stand on it.
func (l *layout) addBuilt(s int) error {
	site := l.sites[s]
	if site.Capacity < 0 {
		return fmt.Errorf("%s: capacity %d is %w: use 0 or more",
			l.siteNames(s), site.Capacity, truesite.ErrRange)
	}
	if err := l.checkSet(site.For | site.Built); err != nil {
		return fmt.Errorf("%s: %w", l.siteNames(s), err)
	}
	if twice := site.Built & l.built; twice != 0 {
		return l.movedError(twice.first(), s)
	}
	l.built |= site.Built
	for f := range site.Built.All() {
		l.allowed[f] = []int{s}
	}
	return l.checkHolds(s, site.Built)
}

func (l *layout) unbuilt() Set { return l.all &^ l.built }

func (l *layout) checkSet(s Set) error {
	if unknown := s &^ l.all; unknown != 0 {
		return fmt.Errorf("no facility %d: the indexes run from 0 to %d",
			unknown.first(), len(l.facilities)-1)
	}
	return nil
}

// checkHolds tests that site s can take these facilities together.
func (l *layout) checkHolds(s int, facilities Set) error {
	site := l.sites[s]
	if wrong := facilities &^ site.For; site.For != 0 && wrong != 0 {
		detail := fmt.Sprintf("%s is only for %s, not for %s",
			l.siteNames(s), l.names(site.For), l.names(wrong))
		return &SiteError{Err: ErrUnsuitable, Facilities: wrong, Sites: []int{s}, detail: detail}
	}
	if facilities.Len() > site.Capacity {
		detail := fmt.Sprintf("%s has room for %d, and is given %s",
			l.siteNames(s), site.Capacity, l.names(facilities))
		return &SiteError{Err: ErrOverfull, Facilities: facilities, Sites: []int{s}, detail: detail}
	}
	return nil
}

// movedError refuses site s for the built facility f.
func (l *layout) movedError(f, s int) error {
	home := l.allowed[f][0]
	detail := fmt.Sprintf("%s stands at %s, and cannot be at %s",
		l.names(only(f)), l.siteNames(home), l.siteNames(s))
	return &SiteError{Err: ErrBuilt, Facilities: only(f), Sites: []int{home, s}, detail: detail}
}

// checkRoom tests that all the facilities fit at once.
func (l *layout) checkRoom() error {
	m := newMatching(l.freePlaces(), l.earliestOptions())
	for f := range l.unbuilt().All() {
		if len(l.allowed[f]) == 0 {
			return l.noSiteError(f)
		}
	}
	for f := range l.unbuilt().All() {
		if !m.insert(f) {
			return l.noRoomError(m.rivals(f))
		}
	}
	return nil
}

func (l *layout) noSiteError(f int) error {
	e := &SiteError{Err: ErrNoSite, Facilities: only(f)}
	e.detail = "no site with room is for " + l.names(only(f))
	for s, site := range l.sites {
		if site.suits(f) {
			e.Sites = append(e.Sites, s)
		}
	}
	return e
}

// noRoomError explains a set of facilities that compete for too few places.
func (l *layout) noRoomError(rivals Set) error {
	e := &SiteError{Err: ErrNoRoom, Facilities: rivals}
	for f := range rivals.All() {
		e.Sites = append(e.Sites, l.allowed[f]...)
	}
	slices.Sort(e.Sites)
	e.Sites = slices.Compact(e.Sites)
	e.detail = fmt.Sprintf("%s need %d, and there is room for %d at %s: add a site or capacity",
		l.names(rivals), rivals.Len(), rivals.Len()-1, l.siteNames(e.Sites...))
	return e
}

// validate tests a mechanism's placement.
func (l *layout) validate(p Placement) error {
	if len(p) != len(l.facilities) {
		return fmt.Errorf("%d sites for %d facilities: give one each", len(p), len(l.facilities))
	}
	for f, s := range p {
		if s < 0 || s >= len(l.sites) {
			return fmt.Errorf("no site %d: the indexes run from 0 to %d", s, len(l.sites)-1)
		}
		if l.built.Has(f) && s != l.allowed[f][0] {
			return l.movedError(f, s)
		}
	}
	for _, s := range p {
		if err := l.checkHolds(s, p.at(s)); err != nil {
			return err
		}
	}
	return nil
}

// freePlaces returns the room at each site that the built facilities leave.
func (l *layout) freePlaces() []int {
	free := make([]int, len(l.sites))
	for s, site := range l.sites {
		free[s] = site.free()
	}
	return free
}

// builtPlacement returns the placement of the built facilities alone.
func (l *layout) builtPlacement() Placement {
	p := slices.Repeat(Placement{nowhere}, len(l.facilities))
	for f := range l.built.All() {
		p[f] = l.allowed[f][0]
	}
	return p
}

// earliestOptions returns each facility's first few sites, all at no cost.
func (l *layout) earliestOptions() [][]option {
	options := make([][]option, len(l.facilities))
	for f, sites := range l.allowed {
		options[f] = freeOptions(sites, len(l.facilities))
	}
	return options
}

func (l *layout) names(facilities Set) string {
	var names []string
	for f := range facilities.All() {
		names = append(names, label(l.facilities[f], "facility", f))
	}
	return strings.Join(names, ", ")
}

func (l *layout) siteNames(sites ...int) string {
	var names []string
	for _, s := range sites {
		names = append(names, label(l.sites[s].Name, "site", s))
	}
	return strings.Join(names, ", ")
}

// label calls a thing by its name, or else by its index.
func label(name, kind string, index int) string {
	if name == "" {
		return kind + " " + strconv.Itoa(index)
	}
	return strconv.Quote(name)
}
