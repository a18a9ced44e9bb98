package space

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/testkit"
)

const unit = truesite.Unit

// edges returns the space of edges that are written like "a b 4".
func edges(t *testing.T, rows ...string) *Space {
	var b network.Builder
	for _, row := range rows {
		cells := strings.Fields(row)
		testkit.Check(b.Add(cells[0], cells[1], testkit.Must(truesite.ParsePosition(cells[2]))))
	}
	return NewNetwork(testkit.Must(b.Build(t.Context(), nil)), "")
}

func find(t *testing.T, s *Space, names ...string) (places []Place) {
	for _, name := range names {
		p, ok := s.Find(name)
		if !ok {
			p, ok = s.FindSite(name)
		}
		if !ok {
			t.Fatalf("%q is not found", name)
		}
		places = append(places, p)
	}
	return places
}

func locate(t *testing.T, s *Space, x, y float64) Place {
	p, _, ok := s.Locate(geo.Point{X: x, Y: y})
	if !ok {
		t.Fatalf("%v, %v has no place", x, y)
	}
	return p
}

// distance measures in both ways that a space offers, which must agree.
func distance(t *testing.T, s *Space, site, place Place) Length {
	t.Helper()
	var bulk, single [1]Length
	measure := testkit.Must(s.Measure(t.Context(), []Place{site}, []Place{place}, nil))
	testkit.Check(measure(t.Context(), 0, bulk[:]))
	ok := testkit.Must(s.Sites(t.Context(), []Place{site})).From(place, single[:])
	if !ok || bulk != single {
		t.Errorf("Measure gives %v, but From gives %v, %v", bulk, single, ok)
	}
	return bulk[0]
}

func TestDistances(t *testing.T) {
	globe, plane := NewSurface(geo.System{}), NewSurface(geo.System{Planar: true, Unit: "ft"})
	equator := NewRoute(testkit.Must(route.Chain([][]route.Point{{{}, {Lon: 10}}}, 0)))
	tree, ring := edges(t, "a b 4", "b c 0.000000001"), edges(t, "a b 4", "b c 3", "c a 9")
	var b TableBuilder
	testkit.Check(b.Add("007", "Mill", 5*unit/2))
	table := b.Build("min")
	for _, tt := range []struct {
		space      *Space
		kind       Kind
		ends       []Place
		want, unit string
		described  string
	}{
		{NewLine("m"), Line, []Place{AtPosition(-truesite.MaxPosition), AtPosition(truesite.MaxPosition)}, "8000000000", "m", "4000000000"},
		{equator, Line, []Place{locate(t, equator, 1, 1), locate(t, equator, 2, -1)}, "111.19508", "km", "222.39016"},
		{globe, Globe, []Place{locate(t, globe, 179.5, 0), locate(t, globe, -179.5, 0)}, "111.19508", "km", "lat 0.00000, lon -179.50000"},
		{globe, Globe, []Place{locate(t, globe, 0, 0), locate(t, globe, 77, 90)}, "10007.557221", "km", "lat 90.00000, lon 77.00000"},
		{plane, Plane, []Place{locate(t, plane, 0, 0), locate(t, plane, 1, 2)}, "2.236", "ft", "x 1, y 2"},
		{tree, Tree, find(t, tree, "a", "c"), "4.000000001", "", "c"},
		{ring, Network, find(t, ring, "a", "c"), "7", "", "c"},
		{table, Table, find(t, table, "Mill", "007"), "2.5", "min", "007"},
	} {
		s := tt.space
		got := distance(t, s, tt.ends[0], tt.ends[1]).String()
		if got != tt.want || s.Kind() != tt.kind || s.Unit() != tt.unit || s.Describe(tt.ends[1]) != tt.described {
			t.Errorf("%s: got %s %s to %s on a %s", tt.kind, got, s.Unit(), s.Describe(tt.ends[1]), s.Kind())
		}
	}
}

func TestTheGlobeAgreesWithTheHaversine(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	globe := NewSurface(geo.System{})
	for range 2000 {
		x, y, spread := 300*r.Float64()-150, 120*r.Float64()-60, 30*math.Pow(r.Float64(), 4)
		dx, dy := spread*r.Float64(), spread*r.Float64()
		haversine := func(degrees float64) float64 { return math.Pow(math.Sin(degrees*math.Pi/360), 2) }
		h := haversine(dy) + math.Cos(y*math.Pi/180)*math.Cos((y+dy)*math.Pi/180)*haversine(dx)
		want := 2 * geo.EarthRadius * math.Asin(math.Sqrt(h))
		got := distance(t, globe, locate(t, globe, x, y), locate(t, globe, x+dx, y+dy))
		if math.Abs(float64(got)/float64(unit)-want) > 0.501e-6 {
			t.Fatalf("got %v km, want %v", got, want)
		}
	}
}

func TestPointsWithNoPlace(t *testing.T) {
	for s, p := range map[*Space]geo.Point{
		NewSurface(geo.System{}):             {Y: 91},
		NewSurface(geo.System{Planar: true}): {X: math.NaN()},
		NewLine(""):                          {},
		edges(t, "a b 1"):                    {},
	} {
		if _, _, ok := s.Locate(p); ok {
			t.Errorf("%v has a place on a %s", p, s.Kind())
		}
	}
}

func TestSiteOrder(t *testing.T) {
	tree := edges(t, "a b 1", "b c 1", "b d 1", "d e 5")
	var b TableBuilder
	for _, site := range []string{"a", "B", "Ä"} {
		testkit.Check(b.Add("row", site, 0))
	}
	table := b.Build("")
	r := rand.New(rand.NewPCG(2, 2))
	for _, tt := range []struct {
		space  *Space
		names  string // in site order
		places []Place
	}{
		{NewLine(""), "Z A B", []Place{AtPosition(-1), AtPosition(2), AtPosition(2)}},
		{tree, "A Z C D D B", find(t, tree, "c", "b", "d", "a", "d", "e")},
		{tree, "A A A", find(t, tree, "a", "d", "e")},
		{table, "B a Ä", find(t, table, "B", "a", "Ä")},
	} {
		var want []Site
		for i, name := range strings.Fields(tt.names) {
			want = append(want, Site{Name: name, Place: tt.places[i]})
		}
		for range 20 {
			sites := slices.Clone(want)
			r.Shuffle(len(sites), func(i, j int) { sites[i], sites[j] = sites[j], sites[i] })
			for rank, i := range testkit.Must(tt.space.Order(t.Context(), sites)) {
				if sites[i] != want[rank] {
					t.Fatalf("%s: site %d is %v", tt.names, rank, sites[i])
				}
			}
		}
	}
}

func TestUnreachableNodes(t *testing.T) {
	s := edges(t, "a b 1", "far away 100")
	if got := distance(t, s, find(t, s, "a")[0], find(t, s, "b")[0]); got != unit {
		t.Errorf("the shorter part measures %v", got)
	}
	_, err := s.Measure(t.Context(), find(t, s, "a"), find(t, s, "b", "far", "a", "away"), nil)
	testkit.Mentions(t, err, `no site can be reached from node "far"`)
	if e, ok := errors.AsType[*UnreachableError](err); !ok || !slices.Equal(e.Places, []int{1, 3}) {
		t.Errorf("got %#v", err)
	}
	err = s.Check(find(t, s, "far", "a", "b"), nil)
	testkit.Mentions(t, err, `from the site on node "far"`)
	if e, ok := errors.AsType[*UnreachableError](err); !ok || !slices.Equal(e.Sites, []int{0}) {
		t.Errorf("got %#v", err)
	}
	if testkit.Must(s.Sites(t.Context(), find(t, s, "a"))).From(find(t, s, "far")[0], make([]Length, 1)) {
		t.Error("measured a way between two parts")
	}
}

func TestBadTables(t *testing.T) {
	var b TableBuilder
	testkit.Check(b.Add("Ann", "Mill", unit))
	testkit.Check(b.Add("Ann", "Mill", unit))
	testkit.Mentions(t, b.Add("Ann", "Mill", 2*unit), "given twice, as 1 and as 2")
	testkit.Mentions(t, b.Add("Ann", "Quay", -unit), "negative")
	testkit.Check(b.Add("Bo", "Quay", 0))
	testkit.Check(b.Add("Bo", "Mill", 0))
	testkit.Check(b.AddMissing("Cy", "Mill"))
	s := b.Build("")

	sites := find(t, s, "Mill", "Quay")
	testkit.Check(s.Check(sites, find(t, s, "Bo")))
	err := s.Check(sites, find(t, s, "Bo", "Ann", "Cy"))
	testkit.Mentions(t, err, `no distance from "Ann" to "Quay" (3 pairs`)
	if e, ok := errors.AsType[*MissingError](err); !ok || e.Place != 1 || e.Site != 1 {
		t.Errorf("got %#v", err)
	}
	if testkit.Must(s.Sites(t.Context(), sites)).From(find(t, s, "Ann")[0], make([]Length, 2)) {
		t.Error("a missing pair was measured")
	}
}

func TestEdges(t *testing.T) {
	ring := edges(t, "a b 4", "b c 3", "c a 9", "c d 1")
	for _, tt := range []struct {
		space  *Space
		sites  []Place
		length Length
	}{
		{ring, find(t, ring, "a", "d", "a"), 17 * unit},
		{NewLine(""), []Place{AtPosition(5 * unit), AtPosition(-unit), AtPosition(0)}, 6 * unit},
	} {
		var length Length
		for e := range testkit.Must(tt.space.Sites(t.Context(), tt.sites)).Edges() {
			length += e.Length
			for along := Length(0); along <= e.Length; along += unit / 2 {
				for i, site := range tt.sites {
					want := distance(t, tt.space, site, e.At(along))
					if got := min(e.FromStart[i]+along, e.FromEnd[i]+e.Length-along); got != want {
						t.Errorf("%s is %v from site %d, not %v", tt.space.Describe(e.At(along)), want, i, got)
					}
				}
			}
		}
		if length != tt.length {
			t.Errorf("the edges of a %s are %v long", tt.space.Kind(), length)
		}
	}
}

func TestWarnings(t *testing.T) {
	m := network.Map{
		System: geo.System{Planar: true, Unit: "m"},
		Lines:  [][]geo.Point{{{}, {X: 75}}, {{X: 30, Y: 0.5}, {X: 30, Y: 25.5}}},
	}
	s := NewNetwork(testkit.Must(network.FromMap(t.Context(), m, nil)), "")
	got := strings.Join(s.Warnings(), "\n")
	if !strings.Contains(got, "leaves out 25%") || !strings.Contains(got, "--max-gap 1 joins") {
		t.Errorf("got %q", got)
	}
	m.MaxGap = 1
	s = NewNetwork(testkit.Must(network.FromMap(t.Context(), m, nil)), "")
	if s.Warnings() != nil || s.FarOffset() != 1500*unit {
		t.Errorf("with the gap closed, got %q, and far from %v", s.Warnings(), s.FarOffset())
	}
}

func TestFindingAPlaceAllocatesNothing(t *testing.T) {
	m := network.Map{Lines: [][]geo.Point{{{}, {X: 1}, {X: 1, Y: 1}}}}
	roads := NewNetwork(testkit.Must(network.FromMap(t.Context(), m, nil)), "")
	table := edges(t, "a b 1")
	allocations := testing.AllocsPerRun(10, func() {
		roads.Locate(geo.Point{X: 0.5, Y: 0.1})
		table.Find("a")
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestKeptVectorsChangeNoDistance(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	globe := NewSurface(geo.System{})
	places := make([]Place, 3*batch+1)
	for i := range places {
		places[i] = locate(t, globe, 8*r.Float64(), 45+8*r.Float64())
	}
	for _, sites := range []int{fewCalls, fewCalls + 1} {
		got := make([]Length, len(places))
		measure := testkit.Must(globe.Measure(t.Context(), places[:sites], places, nil))
		testkit.Check(measure(t.Context(), 1, got))
		for i, p := range places {
			if want := distance(t, globe, p, places[1]); got[i] != want {
				t.Fatalf("with %d sites, place %d is %v away, not %v", sites, i, got[i], want)
			}
		}
	}
}

func TestLocateAll(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	points := make([]geo.Point, 60_000) // enough for the route to work out its cells
	for i := range points {
		points[i] = geo.Point{X: r.Float64(), Y: r.Float64()}
	}
	const bad = 59_001
	points[bad].Y = 91
	line := testkit.Must(route.Join(geo.System{}, [][]geo.Point{points[:20]}, 0, false))
	for _, s := range []*Space{NewRoute(line), NewSurface(geo.System{})} {
		places, offsets := make([]Place, len(points)), make([]Length, len(points))
		if n := s.LocateAll(points, places, offsets); n != bad {
			t.Errorf("stopped at point %d", n)
		}
		for i, p := range points[:bad] {
			if place, offset, _ := s.Locate(p); place != places[i] || offset != offsets[i] {
				t.Fatalf("point %d has another place on a %s", i, s.Kind())
			}
		}
	}
}

func TestNumbers(t *testing.T) {
	var b TableBuilder
	testkit.Check(b.Add("Ann", "Mill", 0))
	testkit.Check(b.Add("Bo", "Mill", 0))
	for _, s := range []*Space{edges(t, "a b 1", "b c 0"), b.Build("")} {
		next := 0
		for name, p := range s.Names() {
			if s.Number(p) != next {
				t.Errorf("%s has the number %d", name, s.Number(p))
			}
			next++
		}
		if next != s.Numbered() {
			t.Errorf("a %s has %d names, and %d numbers", s.Kind(), next, s.Numbered())
		}
	}
}

func BenchmarkGlobe(b *testing.B) {
	r := rand.New(rand.NewPCG(4, 4))
	globe := NewSurface(geo.System{})
	places := make([]Place, 1_000_000)
	for i := range places {
		places[i], _, _ = globe.Locate(geo.Point{X: 10 * r.Float64(), Y: 50 + r.Float64()})
	}
	into := make([]Length, len(places))
	for b.Loop() {
		measure := testkit.Must(globe.Measure(b.Context(), places[:5], places, nil))
		for site := range 5 {
			testkit.Check(measure(b.Context(), site, into))
		}
	}
}
