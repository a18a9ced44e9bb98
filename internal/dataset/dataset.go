// Package dataset holds a problem as it was read: the model, and all that is
// needed to talk about it. It knows no file format.
package dataset

import (
	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/space"
)

// A Dataset is a problem, with all that is known of where it came from.
// No text in it holds the name of a folder.
type Dataset struct {
	Space      *space.Space
	Facilities []string
	Sites      []Site // those that have room, in site order
	CostModel  general.CostModel

	// Instance is the problem in the paper's model. If it lies outside that
	// model, Instance is nil and Outside says why, as in "the places lie on a network".
	Instance *truesite.Instance
	Outside  string

	// Agents holds what Instance does not. Read both through [Dataset.Agent].
	Agents Agents

	Axis        axis.Axis          // words positions on a line, and distances anywhere
	Anchor      *truesite.Position // from the options or the instance file
	Description string

	// Demand says who named each facility. FacilitiesFromNeeds says that the list of
	// facilities was not given, but taken from what people wrote.
	Demand              []Demand
	FacilitiesFromNeeds bool

	Provenance
	Warnings   []string // for whoever ran the command
	Influences []Influence

	Headers, SiteHeaders []string // the columns of the two tables

	// Rows farther than MaxOffset from the route or the network are left out. Such
	// agents stay, with weight 0.
	MaxOffset             *space.Length
	LeftOut, SitesLeftOut int

	general *general.Instance // once it has been asked for
}

// A Demand counts those who need one facility, and have a weight above 0.
type Demand struct {
	Rows   int
	Weight truesite.Weight
}

// FromInstance returns the dataset of an instance that was not read from a file.
func FromInstance(in *truesite.Instance, facilities []string) *Dataset {
	d := &Dataset{Instance: in, Space: space.NewLine(""), Facilities: facilities}
	for _, s := range in.Sites() {
		at := Location{Place: space.AtPosition(s.Position)}
		d.Sites = append(d.Sites, Site{Name: s.Name, Location: at, Capacity: s.Capacity})
	}
	return d
}

// Len returns the number of agents, those of weight 0 included.
func (d *Dataset) Len() int {
	if d.Instance != nil {
		return d.Instance.Len()
	}
	return d.Agents.Len()
}

// Agent returns agent i, counted from 0 in the order of the rows. In the paper's
// model she has her own coordinates only if rows were kept.
func (d *Dataset) Agent(i int) Agent {
	a := d.Agents.At(i)
	if d.Instance != nil {
		model := d.Instance.Agent(i)
		a.Place, a.Weight, a.Needs = space.AtPosition(model.Position), model.Weight, SetOf(model.Need)
	}
	if d.Instance == nil && d.OnSurface() {
		a.Point, a.HasPoint = d.Space.Point(a.Place) // so they need not be kept twice
	}
	return a
}

// OnSurface reports whether the places are points of the globe or the plane.
func (d *Dataset) OnSurface() bool { return d.Space.IsSurface() }

// SetOf returns the facilities of a need in the paper's model. As in package
// general, the empty set stands for all.
func SetOf(need truesite.Need) general.Set {
	if need == truesite.All {
		return 0
	}
	return general.SetOf(int(need - truesite.OnlyFirst))
}

// Needed returns the names of the facilities that a need covers.
func (d *Dataset) Needed(need truesite.Need) []string { return d.Names(SetOf(need)) }

// Names returns the names of a set of facilities, or all for the empty set.
func (d *Dataset) Names(set general.Set) []string { return d.Setting().Names(set) }

// Setting returns all that was fixed before anyone reported. It shares the slices of d.
func (d *Dataset) Setting() *Setting {
	return &Setting{Space: d.Space, Facilities: d.Facilities, Sites: d.Sites, CostModel: d.CostModel}
}

// Label returns the name of site i, or if it has none its place in words.
func (d *Dataset) Label(i int) string { return d.LabelOf(d.Sites[i]) }

// LabelOf is like Label for any site in the dataset's space.
func (d *Dataset) LabelOf(s Site) string {
	switch {
	case s.Name != "":
		return s.Name
	case d.Space.Kind() == space.Line:
		return d.Axis.Tick(s.Place.Position())
	default:
		return d.Space.Describe(s.Place)
	}
}
