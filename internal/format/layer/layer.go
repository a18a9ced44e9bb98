// Package layer is what every map file becomes: layers of features, each with a
// geometry and attributes, in a known coordinate system. It chooses among the
// layers of a file, and reads one as a table of places, as named routes or as
// the lines of a network.
package layer

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/format/crs"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/value"
)

// Options say how to read a map file. The zero value serves most files.
type Options struct {
	Layer     string // the layer that the user named, if any
	LayerFlag string // the flag that names it, for messages; by default --layer
	Travel    string // the roads to take from OpenStreetMap: "drive" (the default) or "walk"

	Encoding format.Encoding // of text that is not UTF-8, and does not say what it is
	Limits   format.Limits

	// Sibling opens another file of the same folder or upload, such as the .dbf
	// of a Shapefile. It gets a base name, and returns [fs.ErrNotExist] if there
	// is no such file. By default it looks beside a source that is on disk.
	Sibling func(name string) (*format.Source, error)

	// Progress, if set, is told how far a long reading has come.
	Progress func(done, total int64)
}

// A Layer is a list of features that can be read more than once.
type Layer struct {
	Name    string
	Kind    Kind   // what it may hold
	RowWord string // what Feature.Number counts: "line", "record" or "feature"

	// OnlyByName keeps a layer that repeats others from being chosen by default.
	OnlyByName bool

	// Read fills in the description, and then yields each feature, until that fails.
	Read func(context.Context, *Scan) error
}

// A Scan is one pass over a layer.
type Scan struct {
	*Description

	// What will be used. A layer may leave out the rest.
	Want           Kind // Places or Lines
	WantAttributes bool

	// Yield takes a feature. It keeps nothing of it but texts and the points of lines.
	Yield func(*Feature) error
}

// YieldAll yields features that are held in memory.
func (s *Scan) YieldAll(features []Feature) error {
	for i := range features {
		if err := s.Yield(&features[i]); err != nil {
			return err
		}
	}
	return nil
}

// A Feature is one thing on a map.
type Feature struct {
	Geometry
	Number     int    // where it stands in its file
	Type       string // what the file calls its geometry, if that helps a message
	ID         string
	Attributes []Attribute

	Whole   bool // whether its lines are known not to be pieces of a longer one
	Ordered bool // whether its lines follow one another, in their own direction
}

// An Attribute is a named value of a feature.
type Attribute struct {
	Name  string
	Value format.Cell
}

// Reset empties f for the feature with the given number, and keeps its memory.
func (f *Feature) Reset(number int) {
	*f = Feature{
		Geometry:   Geometry{Points: f.Points[:0], Lines: f.Lines[:0], Nodes: f.Nodes[:0]},
		Number:     number,
		Attributes: f.Attributes[:0],
	}
}

// Add adds an attribute.
func (f *Feature) Add(name string, value format.Cell) {
	f.Attributes = append(f.Attributes, Attribute{Name: name, Value: value})
}

// A Description says how a layer was read.
type Description struct {
	Name      string // of the file, and of the layer if it has several
	Layer     string // the layer's name, if the file has several
	Reference crs.Reference
	Credit    string // what the data's licence asks its users to show

	// Notes say what was converted or passed over as a matter of course, and
	// Warnings what the user should check. Each starts with Name.
	Notes, Warnings []string

	Siblings []*format.Source // the other files that were read, open as long as the source
}

// System returns the coordinate system of the points that were read.
func (d *Description) System() geo.System { return d.Reference.System }

// Notef adds a note.
func (d *Description) Notef(message string, args ...any) {
	d.Notes = append(d.Notes, d.sprintf(message, args))
}

// Warnf adds a warning.
func (d *Description) Warnf(message string, args ...any) {
	d.Warnings = append(d.Warnings, d.sprintf(message, args))
}

// sprintf puts the layer's name before a message, and groups the digits of its counts.
func (d *Description) sprintf(message string, args []any) string {
	args = slices.Clone(args)
	for i, arg := range args {
		if n, ok := arg.(int); ok {
			args[i] = count(n)
		}
	}
	return d.Name + ": " + fmt.Sprintf(message, args...)
}

type count int

// Format implements [fmt.Formatter].
func (n count) Format(f fmt.State, _ rune) { fmt.Fprint(f, axis.Grouped(strconv.Itoa(int(n)))) }

// GuessSystem settles the system of a layer that states none, from the corners
// of its extent, and warns of it. The reason says what is missing.
func (d *Description) GuessSystem(reason string, least, greatest geo.Point) {
	if least.OnGlobe() && greatest.OnGlobe() {
		d.Warnf("%s, and its coordinates were taken for longitude and latitude; "+
			"if they are not, export it with its coordinate system", reason)
		return
	}
	d.Reference = crs.Plane()
	d.Warnf("%s, and its coordinates were taken for x and y on a plane, in an unknown unit; "+
		"export it with its coordinate system to be sure", reason)
}

// Check returns an error unless p is a point of the system.
func Check(p geo.Point, system geo.System) error {
	const farthest = 1e15 // past any grid, and safe to multiply
	if system.Planar {
		if math.Abs(p.X) < farthest && math.Abs(p.Y) < farthest {
			return nil
		}
		return fmt.Errorf("x %g and y %g are not a place on a map; correct them", p.X, p.Y)
	}
	return value.CheckGlobe(p.Y, p.X)
}

// degrees returns a reader of cells that each stand alone.
func degrees(role value.Role) *value.DegreeReader { return value.NewColumn(role, "").Degrees() }

var latitudes, longitudes = degrees(value.Latitude), degrees(value.Longitude)

// ParsePoint reads a latitude and a longitude that a format keeps as text. People
// edit those by hand, so they may be spelt in any way that a table allows.
func ParsePoint(lat, lon string) (geo.Point, error) {
	y, errY := latitudes.Read(value.Cell{Text: lat})
	x, errX := longitudes.Read(value.Cell{Text: lon})
	if errX != nil || errY != nil {
		return geo.Point{}, fmt.Errorf("lat %s and lon %s are not both numbers",
			format.Quote(lat), format.Quote(lon))
	}
	return geo.Point{X: x, Y: y}, nil
}
