package input

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input/instancefile"
	"github.com/truesite/truesite/internal/input/sheet"
	"github.com/truesite/truesite/internal/value"
)

// Options say what to read, and how. The strings are the values of the flags
// of the same names, and "" leaves a matter to the files.
type Options struct {
	Agents   *format.Source
	Sites    *format.Source // or SiteList, or neither if Agents is an instance file
	SiteList string

	// At most one of these says how to measure.
	Route, Network, Distances *format.Source

	// Companions are the other parts of Shapefiles that are not on disk. Each is
	// found by its name, as roads.dbf is for roads.shp.
	Companions []*format.Source

	Facilities, Built []string
	Cost              string

	Columns, SiteColumns, NetworkColumns, DistanceColumns []string
	Sheet, SiteSheet, DistanceSheet                       string
	Layer, SiteLayer, RouteLayer, NetworkLayer            string

	Encoding, Decimal, Unit string
	DateOrder, DayStarts    string
	Anchor                  string

	RouteName, Travel, MaxOffset, MaxGap string
	AlongRoute                           bool

	// KeepRows keeps each agent's own coordinates in the paper's model too.
	KeepRows bool
	Limits   Limits

	// Progress, if set, is told how far a phase such as "network" has come.
	Progress func(phase string, done, total int64)

	// OnCompanion, if set, is told of each file that is read beside those named.
	OnCompanion func(*format.Source)
}

// Limits lowers the limits, for a caller that must bound its work. Zero keeps one.
type Limits struct {
	Agents, Sites int
	Unpacked      uint64 // the bytes of a workbook or an archive
}

// sources returns the files that were named.
func (o *Options) sources() []*format.Source {
	var named []*format.Source
	for _, s := range []*format.Source{o.Agents, o.Sites, o.Route, o.Network, o.Distances} {
		if s != nil {
			named = append(named, s)
		}
	}
	return named
}

// Fingerprints hashes the files of the options, their companions included.
func (o Options) Fingerprints() ([]dataset.Fingerprint, error) {
	var all []dataset.Fingerprint
	for _, s := range append(o.sources(), o.Companions...) {
		f, err := s.Fingerprint()
		if err != nil {
			return nil, err
		}
		all = append(all, dataset.Fingerprint{Name: filepath.Base(f.Name), SHA256: f.SHA256})
	}
	return all, nil
}

// settings are the options, checked as far as that needs no file.
type settings struct {
	Options
	values   value.Options
	encoding format.Encoding

	facilityCount int      // or 0
	facilityNames []string // or nil
}

func newSettings(o Options) (*settings, error) {
	o.Limits.Agents = cmp.Or(o.Limits.Agents, truesite.MaxAgents)
	o.Limits.Sites = cmp.Or(o.Limits.Sites, truesite.MaxSites)
	s := &settings{Options: o}
	var err error
	if o.Encoding != "" {
		if s.encoding, err = format.LookupEncoding(o.Encoding); err != nil {
			return nil, err
		}
	}
	s.values, err = value.ParseOptions(value.Flags{
		Decimal:   o.Decimal,
		Unit:      o.Unit,
		DateOrder: o.DateOrder,
		DayStarts: o.DayStarts,
	})
	if err != nil {
		return nil, err
	}
	if s.facilityCount, s.facilityNames, err = value.ParseFacilities(o.Facilities); err != nil {
		return nil, err
	}
	if _, ok := instancefile.ParseCost(o.Cost); !ok {
		return nil, fmt.Errorf("--cost %s is unknown; use farthest or total", format.Quote(o.Cost))
	}
	return s, o.checkCombination()
}

// checkCombination refuses flags that contradict each other, or would have no effect.
func (o *Options) checkCombination() error {
	const oneWay = "are two ways to measure; keep one"
	switch {
	case o.Route != nil && o.Network != nil:
		return errors.New("--route and --network " + oneWay)
	case o.Route != nil && o.Distances != nil:
		return errors.New("--route and --distances " + oneWay)
	case o.Network != nil && o.Distances != nil:
		return errors.New("--network and --distances " + oneWay)
	case o.Route == nil && (o.RouteName != "" || o.RouteLayer != "" || o.AlongRoute):
		return errors.New("--route-name, --route-layer and --along-route need a " +
			"route; give one with --route")
	case o.Route == nil && o.Network == nil && o.MaxGap != "":
		return errors.New("--max-gap needs a route or a network; give one with --route or --network")
	case o.Network == nil && (o.NetworkLayer != "" || o.NetworkColumns != nil):
		return errors.New("--network-layer and --network-column need a network; " +
			"give one with --network")
	case o.Distances == nil && (o.DistanceSheet != "" || o.DistanceColumns != nil):
		return errors.New("--distance-sheet and --distance-column need a table; " +
			"give one with --distances")
	case o.Route == nil && o.Network == nil && o.Travel != "":
		return errors.New("--travel needs OpenStreetMap data; give it with --network")
	}
	return nil
}

// parseLength reads the value of a flag, which is in the space's unit unless it
// names another.
func parseLength(flag, text, unit string) (truesite.Position, error) {
	x, ok := value.ParseLength(format.Trim(text), sheet.TableUnit(unit))
	switch {
	case ok:
		return x, nil
	case unit == "km":
		return 0, fmt.Errorf("%s %s is not a distance; give kilometres, such as 2.5",
			flag, format.Quote(text))
	}
	return 0, fmt.Errorf("%s %s is not a distance; give one in the unit of the map, such as 2.5",
		flag, format.Quote(text))
}

// progress returns the reporter of one phase, or nil.
func (o *Options) progress(phase string) func(done, total int64) {
	if o.Progress == nil {
		return nil
	}
	return func(done, total int64) { o.Progress(phase, done, total) }
}

// sheetOptions returns the options for one kind of table.
func (s *settings) sheetOptions(kind sheet.Kind) sheet.Options {
	return sheet.Options{Values: s.values, Progress: s.progress(kind.Title)}
}

// A ColumnError says that the columns of a table must be named by hand.
type ColumnError = sheet.ColumnError
