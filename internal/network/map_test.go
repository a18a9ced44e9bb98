package network

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/testkit"
)

func TestTidying(t *testing.T) {
	n := fromMap(Map{System: plane, Lines: [][]geo.Point{
		line(0, 0, 10, 0, 10, 0, 20, 0),      // repeats a vertex
		line(10, 0, 0, 0),                    // repeats a link, backwards
		line(10, 0, 10, 0.0001, 10, 5),       // starts with a link that rounds to nothing
		line(5, -3, 5, 3),                    // only crosses
		line(50, 50, 53, 50, 53, 54, 50, 50), // an island, with a cycle
		line(70, 70),
		nil,
	}})
	want := Summary{
		Nodes: 11, Links: 7, Tree: true,
		Length: 43 * unit, LongestLength: 25 * unit, Parts: 3, LeftOutParts: 2,
		Duplicates: 1, ZeroLength: 2, DeadEnds: 5,
	}
	if got := n.Summary(); got != want {
		t.Errorf("got %+v", got)
	}
	spot, offset, _ := n.Snap(geo.Point{X: 5, Y: 3})
	if d := distances(n, spot, snap(n, 10, 9))[0]; offset != 3*unit || d != 10*unit {
		t.Errorf("a point on the crossing line is %v off and %v away", offset, d)
	}
}

func TestATableIsATreeAfterTidying(t *testing.T) {
	links := []link{{0, 1, 4}, {1, 0, 6}, {1, 1, 3}, {1, 2, 0}, {2, 3, 0}, {3, 1, 0}, {3, 4, 1}}
	want := Summary{
		Nodes: 5, Links: 2, Tree: true, Length: 5, LongestLength: 5, Parts: 1,
		Duplicates: 1, ZeroLength: 3, Loops: 1, DeadEnds: 2,
	}
	if got := fromLinks(links).Summary(); got != want {
		t.Errorf("got %+v", got)
	}
	if fromLinks(append(links, link{4, 0, 100})).Summary().Tree {
		t.Error("a cycle that no shortest way uses is still a cycle")
	}
}

func TestWaysJoinOnlyAtSharedNodes(t *testing.T) {
	m := Map{System: plane, Lines: [][]geo.Point{line(0, 0, 5, 0, 10, 0), line(5, -1, 5, 0, 5, 1)}}
	for parts, middle := range map[int]int64{1: 2, 2: 9} {
		m.Nodes = [][]int64{{1, 2, 3}, {4, middle, 5}}
		if got := fromMap(m).Summary().Parts; got != parts {
			t.Errorf("got %d parts, not %d", got, parts)
		}
	}
}

func TestGaps(t *testing.T) {
	street := line(0, 0, 100, 0)
	for name, tt := range map[string]struct {
		others             [][]geo.Point
		maxGap             float64
		joined, nearMisses int
		length             float64
		tree               bool
	}{
		"left open":       {[][]geo.Point{line(30, 0.5, 30, 20)}, 0, 0, 1, 100, true},
		"touching":        {[][]geo.Point{line(30, 0, 30, 20)}, 0, 0, 1, 100, true},
		"touching, asked": {[][]geo.Point{line(30, 0, 30, 20)}, 0.001, 1, 0, 120, true},
		"just within":     {[][]geo.Point{line(30, 2, 30, 20)}, 2, 1, 0, 120, true},
		"just too wide":   {[][]geo.Point{line(30, 2.002, 30, 20)}, 2, 0, 0, 100, true},
		"end to end":      {[][]geo.Point{line(101, 0, 120, 0)}, 2, 1, 0, 120, true},
		"three on one link": {
			[][]geo.Point{line(60, 1, 60, 20), line(30, 1, 30, 20), line(30, -1, 30, -20)},
			2, 3, 0, 160, true,
		},
		"a short driveway":    {[][]geo.Point{line(0, 0, 1, 1)}, 2, 0, 0, 101.414, true},
		"a ring, almost shut": {[][]geo.Point{line(100, 0, 100, 50, 0, 50, 0, 1)}, 2, 1, 0, 300, false},
	} {
		s := fromMap(Map{System: plane, Lines: append(tt.others, street), MaxGap: tt.maxGap}).Summary()
		length := Length(math.Round(tt.length*1000)) * unit / 1000
		if s.Joined != tt.joined || s.NearMisses != tt.nearMisses || s.LongestLength != length || s.Tree != tt.tree {
			t.Errorf("%s: got %+v", name, s)
		}
	}
}

func TestTheAntimeridianAndThePole(t *testing.T) {
	const degree = geo.EarthRadius * math.Pi / 180
	n := fromMap(Map{Lines: [][]geo.Point{
		line(179, 0, 180, 0), line(-180, 0, -179, 0), line(181, 0, 181, 90), line(1, 90, 1, 80),
	}})
	got := distances(n, snap(n, 179.5, -1), snap(n, -179.5, -1), snap(n, 1, 85))
	for i, want := range []float64{1, 96.5} {
		if math.Abs(float64(got[i])/float64(unit)-want*degree) > 1e-5 {
			t.Errorf("got %v km, not %v degrees", got[i], want)
		}
	}
}

// scribbles returns lines between the points of a small grid around x and y, so
// that many share a vertex and many points are equally near to two of them.
func scribbles(r *rand.Rand, x, y, step float64) [][]geo.Point {
	lines := make([][]geo.Point, 1+r.IntN(60))
	for i := range lines {
		column, row := r.IntN(9)-4, r.IntN(9)-4
		for k := range 2 + r.IntN(4) {
			lines[i] = append(lines[i], geo.Point{X: x + step*float64(column), Y: y + step*float64(row)})
			column += r.IntN(5) - 2
			row += []int{1, -1}[k%2]
		}
	}
	return lines
}

// An area is where a test draws its lines and its points.
type area struct {
	system     geo.System
	x, y, step float64
}

var areas = []area{
	{system: plane, step: 1},
	{system: plane, x: 723_000, y: 881_000, step: 100},
	{x: 1.5, y: 42.5, step: 0.001},
	{x: 180, y: -17, step: 0.25},
	{x: 15, y: 89, step: 0.0625},
	{x: 90, y: 0, step: 5},
}

func (a area) point(r *rand.Rand) geo.Point {
	return geo.Point{X: a.x + a.step*float64(r.IntN(41)-20)/2, Y: a.y + a.step*float64(r.IntN(41)-20)/2}
}

func TestSnappingAgreesWithAScan(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for i := range 120 {
		a := areas[i%len(areas)]
		surface := a.system.Surface()
		n := fromMap(Map{System: a.system, Lines: scribbles(r, a.x, a.y, a.step)})
		for range 20 {
			p := a.point(r)
			v, least := surface.Vector(p), math.Inf(1)
			for line := range n.Lines() {
				for k := range line[1:] {
					foot := surface.Nearest(v, surface.Vector(line[k]), surface.Vector(line[k+1]))
					least = min(least, geo.Chord(v, foot))
				}
			}
			spot, offset, _ := n.Snap(p)
			there, _ := n.Point(spot)
			want := surface.Billionths(least)
			toThere := surface.Billionths(geo.Chord(v, surface.Vector(there)))
			rounding := map[bool]int64{true: 1e6, false: 1e3}[a.system.Planar]
			if max(int64(offset), toThere) > want+rounding || min(int64(offset), toThere) < want-rounding {
				t.Fatalf("%v joins at %v, %d away, with the offset %d; a scan gives %d", p, there, toThere, offset, want)
			}
		}
	}
}

func TestOrderAndDirectionChangeNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for i := range 120 {
		a := areas[i%len(areas)]
		m := Map{System: a.system, Lines: scribbles(r, a.x, a.y, a.step)}
		if r.IntN(2) == 0 {
			m.MaxGap = a.system.Surface().Length(geo.Chord(
				a.system.Surface().Vector(geo.Point{}), a.system.Surface().Vector(geo.Point{X: a.step})))
		}
		first := fromMap(m)
		r.Shuffle(len(m.Lines), func(i, j int) { m.Lines[i], m.Lines[j] = m.Lines[j], m.Lines[i] })
		for _, line := range m.Lines[:len(m.Lines)/2] {
			slices.Reverse(line)
		}
		second := fromMap(m)
		if first.Summary() != second.Summary() {
			t.Fatalf("%+v became %+v", first.Summary(), second.Summary())
		}
		var before, after []Spot
		for range 20 {
			p := a.point(r)
			before = append(before, snap(first, p.X, p.Y))
			after = append(after, snap(second, p.X, p.Y))
		}
		if !slices.Equal(distances(first, before[0], before...), distances(second, after[0], after...)) {
			t.Fatalf("the distances changed on %v", m.Lines)
		}
	}
}

// The proofs on a tree need the four-point condition to hold exactly: of the three
// ways to pair four points, the two longest are equally long.
func TestAMeasuredTreeIsAnExactTreeMetric(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	anywhere := func() geo.Point { return geo.Point{X: 8 + r.Float64(), Y: 47 + r.Float64()} }
	points := []geo.Point{anywhere()}
	var m Map
	for range 100 {
		next := anywhere()
		m.Lines = append(m.Lines, []geo.Point{points[r.IntN(len(points))], next})
		points = append(points, next)
	}
	n := fromMap(m)
	if !n.Summary().Tree {
		t.Fatal("not recognised as a tree")
	}
	for range 500 {
		var s [4]Spot
		for i := range s {
			s[i], _, _ = n.Snap(anywhere())
		}
		d := func(i, j int) Length { return distances(n, s[i], s[j])[0] }
		sums := []Length{d(0, 1) + d(2, 3), d(2, 0) + d(1, 3), d(0, 3) + d(2, 1)}
		slices.Sort(sums)
		if sums[1] != sums[2] || d(0, 1) != d(1, 0) {
			t.Fatalf("%v: the pairings are %v long", s, sums)
		}
	}
}

func TestTypedLengthsWithCoordinates(t *testing.T) {
	for _, edges := range [][][2]string{{{"a", "b"}, {"a", "c"}}, {{"c", "a"}, {"b", "a"}}} {
		b := Builder{System: plane}
		for _, e := range edges {
			testkit.Check(b.Add(e[0], e[1], 10*unit))
		}
		for name, p := range map[string]geo.Point{"a": {}, "b": {X: 4}, "c": {Y: 4}} {
			testkit.Check(b.Locate(name, p))
		}
		n := testkit.Must(b.Build(t.Context(), nil))
		spot := snap(n, 1, 1) // as near to either edge
		node, toward, along := n.Between(spot)
		if p, _ := n.Point(spot); node != "a" || toward != "b" || along != 5*unit/2 || p != (geo.Point{X: 1}) {
			t.Errorf("joined at %v, %v from %s toward %s", p, along, node, toward)
		}
	}
}

func TestMapRefusals(t *testing.T) {
	long := make([]geo.Point, 2*maxNearby)
	for i := range long {
		long[i].X = float64(i) / 10_000
	}
	for want, m := range map[string]Map{
		"--max-gap is 500 km": {Lines: [][]geo.Point{long}, MaxGap: 500},
		"no length":           {Lines: [][]geo.Point{line(1, 1, 1, 1)}},
		"needs a line":        {},
		"opposite side":       {Lines: [][]geo.Point{line(0, 0, 180, 0)}},
		"not on the globe":    {Lines: [][]geo.Point{line(723000, 881000, 0, 0)}},
		"past the limit":      {System: plane, Lines: [][]geo.Point{line(0, 0, math.NaN(), 0)}},
	} {
		_, err := FromMap(t.Context(), m, nil)
		testkit.Mentions(t, err, want)
	}
}

// BenchmarkMap times a map of a million vertices on the globe, and a million points onto it.
func BenchmarkMap(b *testing.B) {
	const side, step = 1000, 0.001
	r := rand.New(rand.NewPCG(8, 8))
	points := make([]geo.Point, side*side)
	for v := range points {
		column, row := float64(v%side)+r.Float64()/2, float64(v/side)+r.Float64()/2
		points[v] = geo.Point{X: 8 + step*column, Y: 47 + step*row}
	}
	var m Map
	for _, l := range streets(r, side, 0.1) {
		m.Lines = append(m.Lines, []geo.Point{points[l.a], points[l.b]})
	}
	var n *Network
	b.Run("build", func(b *testing.B) {
		for b.Loop() {
			n = fromMap(m)
		}
	})
	if n == nil {
		n = fromMap(m)
	}
	b.Run("snap", func(b *testing.B) {
		for b.Loop() {
			for range points {
				snap(n, 8+r.Float64(), 47+r.Float64())
			}
		}
	})
}
