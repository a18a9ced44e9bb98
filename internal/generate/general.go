package generate

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
)

// The spaces of a General spec. All but the line lie in a square.
const (
	Line    = "line"
	Plane   = "plane"
	Globe   = "globe"
	Tree    = "tree"
	Network = "network"
	Table   = "table" // city-block distances, so the guarantees apply
)

// Spaces lists the spaces.
var Spaces = []string{Line, Plane, Globe, Tree, Network, Table}

// The limits on a General spec.
const (
	MaxGrid     = 3_000
	MaxStrength = 100

	// maxSide keeps the square of a length, in steps, within 63 bits.
	maxSide = 1_000_000 * truesite.Unit

	// maxGlobeSide, in km, keeps the square short of the pole.
	maxGlobeSide = 9_000 * truesite.Unit
)

// A General spec describes an instance of the general model.
type General struct {
	Spec // its Mix counts only if UseMix is set

	Space       string
	Facilities  []string
	UseMix      bool // draw the needs for two facilities by Mix
	MaxNeeds    int  // or else from 1 to this many, at random; 0 stands for all
	MaxStrength int  // strengths are whole, from 1 to this
	Capacity    int  // of every site
	Restricted  int  // how many sites suit only a random set of facilities
	Built       int  // how many facilities stand already
	Grid        int  // a tree or network has this many nodes along each side
}

// FacilityNames reads a count, or names between commas.
func FacilityNames(text string) ([]string, error) {
	var names []string
	if n, err := strconv.Atoi(text); err == nil {
		for i := range min(n, general.MaxFacilities) {
			names = append(names, fmt.Sprint("F", i+1))
		}
		return names, checkRange("--facilities", n, 1, general.MaxFacilities)
	}
	for name := range strings.SplitSeq(text, ",") {
		name = strings.TrimSpace(name)
		if name == "" || slices.Contains(names, name) {
			return nil, fmt.Errorf("--facilities %q has a name that is empty or repeated; "+
				"give a count, or names such as Clinic,Pool", text)
		}
		names = append(names, name)
	}
	return names, nil
}

// Check says what is wrong with the spec, in terms of the flags.
func (g General) Check() error {
	k := len(g.Facilities)
	err := cmp.Or(
		checkRange("--facilities", k, 1, general.MaxFacilities),
		checkRange("--site-count", g.Sites, 2, general.MaxSites),
		g.Spec.Check(),
		checkRange("--max-needs", g.MaxNeeds, 0, k),
		checkRange("--max-strength", g.MaxStrength, 1, MaxStrength),
		checkRange("--capacity", g.Capacity, 1, general.MaxFacilities),
		checkRange("--restricted-count", g.Restricted, 0, g.Sites),
		checkRange("--built-count", g.Built, 0, k),
		checkRange("--grid", g.Grid, 2, MaxGrid),
	)
	longest := maxSide
	if g.Space == Globe {
		longest = maxGlobeSide
	}
	switch {
	case err != nil:
		return err
	case !slices.Contains(Spaces, g.Space):
		return fmt.Errorf("--space %q is unknown; use one of %s", g.Space, strings.Join(Spaces, ", "))
	case g.Space != Line && g.Length > longest:
		return fmt.Errorf("--length %v is too long for a %s; use at most %v",
			g.Length, g.Space, longest)
	case g.Sites*g.Capacity < k:
		return fmt.Errorf("%d sites of capacity %d cannot hold %d facilities; "+
			"raise --site-count or --capacity", g.Sites, g.Capacity, k)
	case g.UseMix && (k != 2 || g.MaxNeeds != 0):
		return errors.New("--mix is for two facilities, and replaces --max-needs; leave one out")
	}
	return nil
}

// A point is in steps from the corner of the square. On a line, y is unused.
type point struct{ x, y int64 }

// A site is one that was drawn.
type site struct {
	name string
	at   point
	only general.Set // empty if it suits every facility
}

// home returns a site that is sure to suit facility f and have room for it.
func (g General) home(f int) int { return f / g.Capacity }

func (g General) drawSites() []site {
	r := g.stream("sites")
	sites := make([]site, g.Sites)
	digits := len(strconv.Itoa(g.Sites))
	for i := range sites {
		sites[i].name = fmt.Sprintf("S%0*d", digits, i+1)
		sites[i].at = g.anywhere(r)
	}
	for i := range g.Restricted {
		sites[i].only = g.someFacilities(r, max(len(g.Facilities)-1, 1))
	}
	for f := range g.Facilities {
		if g.home(f) < g.Restricted {
			sites[g.home(f)].only |= general.SetOf(f)
		}
	}
	return sites
}

func (g General) anywhere(r *rand.Rand) point {
	return point{x: r.Int64N(g.steps()), y: r.Int64N(g.steps())}
}

// someFacilities draws a size from 1 to most, and then a set of that size.
func (g General) someFacilities(r *rand.Rand, most int) general.Set {
	var set general.Set
	for size := 1 + r.IntN(most); set.Len() < size; {
		set |= general.SetOf(r.IntN(len(g.Facilities)))
	}
	return set
}

// A person is an agent who was drawn.
type person struct {
	name      string // only in a table, which is matched by name
	at        point
	weight    int
	needs     general.Set
	strengths [general.MaxFacilities]uint8
}

// drawPeople yields the people, and keeps none of them.
func (g General) drawPeople() iter.Seq[*person] {
	return func(yield func(*person) bool) {
		// Each part has its own stream, so that other needs leave the homes alone.
		homes, needs, strengths := g.stream("homes"), g.stream("needs"), g.stream("strengths")
		across, up := g.drawTowns(homes)
		var p person
		for i := range g.Agents {
			if g.Space == Table {
				p.name = "P" + strconv.Itoa(i+1)
			}
			p.at = g.drawHome(homes, across, up)
			p.weight = 1 + homes.IntN(g.MaxWeight)
			p.needs = g.drawNeeds(needs)
			for f := range p.needs.All() {
				p.strengths[f] = uint8(1 + strengths.IntN(g.MaxStrength))
			}
			if !yield(&p) {
				return
			}
		}
	}
}

// drawTowns returns each town's spread from west to east, and from south to north.
func (g General) drawTowns(r *rand.Rand) (across, up []town) {
	for range g.Towns {
		// Together the towns cover about the same share of the square, however many.
		reach := g.steps() / (12 * root(int64(g.Towns)))
		reach += r.Int64N(2*reach + 1)
		centre := g.anywhere(r)
		across = append(across, town{centre: centre.x, reach: reach})
		up = append(up, town{centre: centre.y, reach: reach})
	}
	return across, up
}

func (g General) drawHome(r *rand.Rand, across, up []town) point {
	if g.Towns == 0 {
		return g.anywhere(r)
	}
	i := pickTown(r, g.Towns)
	return point{x: g.near(r, across[i]), y: g.near(r, up[i])}
}

func (g General) drawNeeds(r *rand.Rand) general.Set {
	if !g.UseMix {
		return g.someFacilities(r, cmp.Or(g.MaxNeeds, len(g.Facilities)))
	}
	switch g.need(r) {
	case truesite.OnlyFirst:
		return general.SetOf(0)
	case truesite.OnlySecond:
		return general.SetOf(1)
	}
	return general.SetOf(0, 1)
}
