package picture

import (
	"context"
	"encoding/xml"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/index"
	"github.com/truesite/truesite/internal/network"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/testkit"
)

// madeUpScene scatters people and sites over a space, and chooses sites at random.
func madeUpScene(r *rand.Rand, s *space.Space, people, sites, facilities int, draw func() geo.Point) Scene {
	scene := Scene{Dataset: &dataset.Dataset{Space: s}}
	name := func() string { return strings.Repeat("Wide name ", r.IntN(4)*r.IntN(4)) + "X" }
	for range sites {
		at := dataset.Location{Point: draw(), HasPoint: true}
		scene.Sites = append(scene.Sites, dataset.Site{Name: name(), Location: at})
	}
	for range facilities {
		scene.Facilities = append(scene.Facilities, name())
		scene.Chosen = append(scene.Chosen, r.IntN(sites))
		scene.Optimum = append(scene.Optimum, r.IntN(sites))
	}
	block := dataset.Block{Len: people, Places: make([]space.Place, people)}
	for range people {
		block.Points = append(block.Points, draw())
	}
	scene.Agents.Append(block)
	return scene
}

func origin() geo.Point { return geo.Point{} }

// textBoxes returns the room that each text of a picture takes.
func textBoxes(p Picture) (texts []string, boxes []box) {
	var doc struct {
		Texts []struct {
			X      float64 `xml:"x,attr"`
			Y      float64 `xml:"y,attr"`
			Size   float64 `xml:"font-size,attr"`
			Anchor string  `xml:"text-anchor,attr"`
			Weight string  `xml:"font-weight,attr"`
			Text   string  `xml:",chardata"`
		} `xml:"text"`
	}
	testkit.Check(xml.Unmarshal([]byte(p.SVG()), &doc))
	for _, t := range doc.Texts {
		w := style{size: t.Size, bold: t.Weight != ""}.measure(t.Text)
		left := t.X - w*map[string]float64{"middle": 0.5, "end": 1}[t.Anchor]
		texts = append(texts, t.Text)
		// Coordinates are rounded to a tenth.
		boxes = append(boxes, box{
			left: left + 0.1, right: left + w - 0.1,
			top: t.Y - 0.75*t.Size, bottom: t.Y + 0.2*t.Size,
		})
	}
	return texts, boxes
}

// collision describes a text that meets another or leaves the picture, if any does.
func collision(p Picture) string {
	if p.SVG() == "" {
		return ""
	}
	texts, boxes := textBoxes(p)
	for i, b := range boxes {
		if !(box{right: p.width, bottom: p.height}).holds(b) {
			return fmt.Sprintf("%q leaves the picture", texts[i])
		}
		if j := slices.IndexFunc(boxes[:i], b.meets); j >= 0 {
			return fmt.Sprintf("%q meets %q", texts[i], texts[j])
		}
	}
	return ""
}

func TestCollisionsAreFound(t *testing.T) {
	var c canvas
	c.text(5, 20, "one", small)
	c.text(15, 24, "two", small)
	if collision(c.picture(100, 100, "")) == "" || collision(Heading("short", 100)) != "" {
		t.Error("the check is wrong")
	}
}

func TestLabelsDoNotCollide(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for round := range 30 {
		centre := []geo.Point{{X: 8, Y: 50}, {X: 180, Y: -17}, {X: 15, Y: 89}}[round%3]
		degrees := []float64{0, 0.01, 1, 20, 150}[round%5]
		draw := func() geo.Point {
			lon := math.Remainder(centre.X+degrees*r.NormFloat64(), 360)
			return geo.Point{X: lon, Y: min(max(centre.Y+degrees*r.NormFloat64(), -90), 90)}
		}
		facilities := []int{1, 3, 8, 30}[round%4]
		scene := madeUpScene(r, space.NewSurface(geo.System{}), 200, 1+r.IntN(40), facilities, draw)
		scene.PerAgent = round%7 == 0
		lists := []List{{Facility: 0, Sites: []int{scene.Chosen[0], 0}}}
		m := NewMap(scene)
		for _, width := range []float64{350, 800} {
			_, small := m.Lists(lists, width)
			for i, p := range []Picture{m.Draw(width), m.CloseUp(width), m.DrawLists(lists, width), small[0]} {
				if fault := collision(p); fault != "" {
					t.Errorf("round %d, width %v, picture %d: %s", round, width, i, fault)
				}
			}
		}
	}
}

func TestLabelsOnALineDoNotCollide(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for round := range 40 {
		facilities := []int{1, 2, 3, 7, 12, 40}[round%6]
		scene := madeUpScene(r, space.NewLine(""), 100, 1+r.IntN(30), facilities, origin)
		var x truesite.Position
		for i := range scene.Sites {
			x += truesite.Position(r.IntN(3)*r.IntN(30)) * truesite.Unit
			scene.Sites[i].Place = space.AtPosition(x)
		}
		for _, width := range []float64{350, 800} {
			if fault := collision(scene.DrawLine(width)); fault != "" {
				t.Errorf("round %d, width %v: %s", round, width, fault)
			}
		}
	}
}

func TestTheProjectionKeepsDistancesAndNorth(t *testing.T) {
	for _, centre := range []geo.Point{{X: 8, Y: 50}, {X: 180, Y: -17}, {X: -40, Y: 88}} {
		pr := newProjection(geo.System{}, []geo.Point{centre})
		northEast := geo.Point{X: centre.X + 1, Y: centre.Y + 1}
		p := pr.project(northEast)
		km := geo.Km(geo.Chord(centre.Vector(), northEast.Vector()))
		if p.x <= 0 || p.y >= 0 || math.Abs(p.distance(point{})-km) > 1e-6 {
			t.Errorf("about %v, a point %v km to the north-east is at %v", centre, km, p)
		}
		if back := pr.invert(p); geo.Chord(back.Vector(), northEast.Vector()) > 1e-12 {
			t.Errorf("%v came back as %v", northEast, back)
		}
	}
}

func TestCellsFollowTheRuleOfPrivacy(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for round := range 100 {
		var people []person
		for range 1 + r.IntN(150) {
			p := person{at: point{x: r.NormFloat64(), y: r.NormFloat64()}, weight: truesite.Person}
			if r.IntN(30) == 0 {
				p.weight *= 60
			}
			people = append(people, slices.Repeat([]person{p}, 1+r.IntN(6))...) // a household
		}
		const smallest = 0.4
		g := newGrid(people, around(point{}, 1, 1), smallest)
		var total, shown truesite.Weight
		for _, p := range people {
			total += p.weight
		}
		for _, c := range g.cells {
			var weight truesite.Weight
			homes := map[point]bool{}
			for _, p := range people {
				if c.holds(around(p.at, 0, 0)) {
					weight += p.weight
					homes[p.at] = true
				}
			}
			shown += weight
			if weight != c.weight || len(homes) < 5 && weight < 50*truesite.Person {
				t.Fatalf("round %d: a cell of %v has %v people in %d homes", round, c.weight, weight, len(homes))
			}
		}
		if g.side < smallest || shown+g.hidden != total {
			t.Fatalf("round %d: cells of %v show %v and hide %v of %v", round, g.side, shown, g.hidden, total)
		}
	}
}

func TestSomeoneFarAwayDoesNotCoarsenTheMap(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	var people []person
	for range 5000 {
		people = append(people, person{at: point{x: r.Float64(), y: r.Float64()}, weight: truesite.Person})
	}
	people[0].at.x = 5000
	if g := newGrid(people, around(point{}, 0, 0), 0.001); g.side > 0.1 {
		t.Errorf("cells of %v on a map of 1", g.side)
	}

	lane := needLane{}
	for _, p := range people {
		lane.members = append(lane.members, member{position: truesite.Position(p.at.x * 1e9), weight: p.weight})
	}
	sites, all := Frame{High: truesite.Unit}, Frame{High: 5000 * truesite.Unit}
	if b := newBinning([]needLane{lane}, axis.Axis{}, sites, all); b.length > truesite.Unit/10 {
		t.Errorf("bins of %v on a line of 1", b.length)
	}
}

func TestHandles(t *testing.T) {
	scene := madeUpScene(rand.New(rand.NewPCG(5, 5)), space.NewLine(""), 2, 2, 3, origin)
	scene.Agents.Blocks()[0].Needs = index.Pack([]general.Set{general.SetOf(0, 2), 0})
	d := &lineDrawing{Scene: scene, frame: LineFrame(scene.Dataset, 600)}
	d.frame.Handles = true
	d.people(d.lanes())
	svg := d.finish("").SVG()
	for _, want := range []string{`data-lane="5"`, `data-lane="0"`, `data-agent="1"`, `data-site="1"`} {
		if !strings.Contains(svg, want) {
			t.Errorf("no %s", want)
		}
	}
}

// city returns a made-up grid of crooked streets, with as many people as junctions.
func city(side int) Scene {
	r := rand.New(rand.NewPCG(6, 6))
	streets := make([][]geo.Point, 2*side)
	for row := range side {
		for column := range side {
			p := geo.Point{
				X: 8 + (float64(column)+r.Float64()/2)/1000,
				Y: 50 + (float64(row)+r.Float64()/2)/1500,
			}
			streets[row] = append(streets[row], p)
			streets[side+column] = append(streets[side+column], p)
		}
	}
	n := testkit.Must(network.FromMap(context.Background(), network.Map{Lines: streets}, nil))
	draw := func() geo.Point { return streets[r.IntN(side)][r.IntN(side)] }
	return madeUpScene(r, space.NewNetwork(n, ""), side*side, 100, 3, draw)
}

func TestADenseNetworkBecomesAnImage(t *testing.T) {
	const width = 350
	for side, dense := range map[int]bool{20: false, 200: true} {
		svg := NewMap(city(side)).Draw(width).SVG()
		if strings.Contains(svg, "<image") != dense || len(svg) > 2*width*width {
			t.Errorf("%d streets: %d bytes, should be an image: %v", 2*side, len(svg), dense)
		}
	}
}

// BenchmarkCity draws the maps of a report for a million people on a million nodes.
func BenchmarkCity(b *testing.B) {
	scene := city(1000)
	size := 0
	for b.Loop() {
		m := NewMap(scene)
		base, _ := m.Lists([]List{{Sites: m.allSites()}}, 340)
		size = len(base.SVG())
		for _, width := range []float64{800, 350} {
			size += len(m.Draw(width).SVG()) + len(m.CloseUp(width).SVG())
		}
	}
	b.ReportMetric(float64(size), "bytes")
}
