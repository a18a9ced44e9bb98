package report

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/geo"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/testkit"
)

// A village is a made-up problem that can be laid in any space: 40 residents close
// together, one who lives alone, and four sites.
type village struct {
	space   string
	hermit  float64 // how far along she lives; the others are below 4, and the sites below 10
	suffix  string  // of every name
	mapped  bool
	general bool // whether it has three facilities, and so is outside the paper's model
}

var villages = []village{
	{space: "line"},
	{space: "line", general: true},
	{space: "route", mapped: true},
	{space: "route", mapped: true, general: true},
	{space: "network", mapped: true},
	{space: "globe", mapped: true, general: true},
	{space: "plane", mapped: true},
	{space: "edges"},
	{space: "table", general: true},
}

func (v village) String() string { return fmt.Sprintf("%s, general %v", v.space, v.general) }

func csvSource(name string, rows [][]string) *format.Source {
	var b strings.Builder
	testkit.Check(csv.NewWriter(&b).WriteAll(rows))
	return format.Bytes(name, []byte(b.String()))
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', 6, 64) }

// place returns the headers and the cells that say where something is.
func (v village) place(along float64) (headers, cells []string) {
	switch v.space {
	case "line":
		return []string{"position"}, []string{decimal(along)}
	case "plane":
		return []string{"x", "y"}, []string{decimal(along), "0.1"}
	case "edges":
		return []string{"node"}, []string{fmt.Sprint("n", int(along))}
	case "table":
		return nil, nil
	}
	return []string{"lat", "lon"}, []string{"50", decimal(8 + along/100)}
}

func (v village) load(perAgent bool) *dataset.Dataset {
	o := input.Options{KeepRows: perAgent, Facilities: []string{"Clinic", "Pool"}}
	if v.general {
		o.Facilities = append(o.Facilities, "Library")
	}
	headers, _ := v.place(0)
	sites := [][]string{append([]string{"name"}, headers...)}
	distances := [][]string{{"name"}}
	for i := range 4 {
		_, cells := v.place(0.25 + 3*float64(i))
		name := fmt.Sprint("Hall ", i, v.suffix)
		sites = append(sites, append([]string{name}, cells...))
		distances[0] = append(distances[0], name)
	}
	people := [][]string{append([]string{"name", "needs"}, headers...)}
	for i := range 41 {
		along, needs := 0.013+float64(i)/11, o.Facilities[i%len(o.Facilities)]
		if i == 40 {
			along = v.hermit
		}
		_, cells := v.place(along)
		name := fmt.Sprint("Resident ", i, v.suffix)
		people = append(people, append([]string{name, needs}, cells...))
		row := []string{name}
		for site := range 4 {
			row = append(row, decimal(math.Abs(along-0.25-3*float64(site))))
		}
		distances = append(distances, row)
	}
	o.Agents, o.Sites = csvSource("people.csv", people), csvSource("sites.csv", sites)

	road := format.Bytes("road.geojson", []byte(`{"type": "LineString", "coordinates": [[8, 50], [8.2, 50]]}`))
	switch v.space {
	case "route":
		o.Route = road
	case "network":
		o.Network = road
	case "table":
		o.Distances = csvSource("distances.csv", distances)
	case "edges":
		edges := [][]string{{"from", "to", "length"}}
		for i := range 20 {
			edges = append(edges, []string{fmt.Sprint("n", i), fmt.Sprint("n", i+1), "1"})
		}
		o.Network = csvSource("edges.csv", edges)
	}
	d := testkit.Must(input.Read(context.Background(), o))
	for f := range d.Facilities {
		d.Facilities[f] += v.suffix
	}
	return d
}

func (v village) decide(perAgent bool, q catalog.Request) *Decision {
	d := decide(v.load(perAgent), q)
	d.PerAgent = perAgent
	return d
}

func TestNoNameOrPlaceLeaks(t *testing.T) {
	for _, v := range villages {
		v.hermit = 13.5791
		_, place := v.place(v.hermit)
		formats := []Format{HTML, SVG}
		if v.mapped {
			formats = append(formats, GeoJSON)
		}
		for _, q := range []catalog.Request{{}, {Mechanism: "sortition", Seed: "1"}} {
			private := v.decide(false, q)
			for _, f := range formats {
				text := output(private, f)
				if strings.Contains(text, "Resident") {
					t.Errorf("%v: %s names a person", v, f)
				}
				if strings.Contains(text, "13.579") || strings.Contains(text, "8.13579") {
					t.Errorf("%v: %s gives the place %v", v, f, place)
				}
			}
		}
		if !strings.Contains(output(v.decide(true, catalog.Request{}), HTML), "Resident 40") {
			t.Errorf("%v: --per-agent names nobody", v)
		}
	}
}

// If a picture is the same wherever she lives, it cannot tell where that is.
func TestPicturesDoNotDependOnALoneHome(t *testing.T) {
	for _, v := range villages {
		if !v.mapped && v.space != "line" {
			continue
		}
		moved := v
		v.hermit, moved.hermit = 13.2, 13.9
		for _, perAgent := range []bool{false, true} {
			before := output(v.decide(perAgent, catalog.Request{}), SVG)
			after := output(moved.decide(perAgent, catalog.Request{}), SVG)
			if differ := before != after; differ != perAgent {
				t.Errorf("%v: with per-agent %v, the pictures differ: %v", v, perAgent, differ)
			}
		}
	}
}

var (
	svgElement = regexp.MustCompile(`(?s)<svg .*?</svg>`)
	jargon     = regexp.MustCompile(`(?i)\b(pivot|zone)`)
)

func TestUsersTextStaysText(t *testing.T) {
	suffixes := []string{`</text></svg><script>"'&{{.}}%s` + "\u202e", strings.Repeat("東京W", 60)}
	requests := []catalog.Request{{}, {Mechanism: "optimal"}}
	for _, v := range villages {
		for i, suffix := range suffixes {
			v.suffix, v.hermit = suffix, 13
			d := v.decide(i == 0, requests[i])
			d.Within = new(truesite.Unit)
			d.Data.Description, d.Data.Credits = suffix, []string{suffix}
			sheet := Earmarks{Data: d.Data, Earmarks: testkit.Must(d.Data.Setting().Earmark(t.Context()))}
			var all strings.Builder
			for _, f := range []Format{HTML, SVG} {
				testkit.Check(d.Write(&all, f))
				testkit.Check(sheet.Write(&all, f))
			}
			text := all.String()
			for _, bad := range []string{"<script", "\u202e", "NaN", "Inf", "%!", "ZgotmplZ"} {
				if strings.Contains(text, bad) {
					t.Errorf("%v: the output has %q", v, bad)
				}
			}
			if word := jargon.FindString(text); word != "" {
				t.Errorf("%v: a planner reads %q", v, word)
			}
			for _, svg := range svgElement.FindAllString(text, -1) {
				if err := wellFormed(svg); err != nil {
					t.Errorf("%v: %v", v, err)
				}
			}
		}
	}
}

func TestEachSpaceGetsItsPictures(t *testing.T) {
	for _, v := range villages {
		v.hermit = 13
		d := v.decide(false, catalog.Request{Mechanism: "majority"})
		d.Within = new(2 * truesite.Unit)
		page, svg := output(d, HTML), output(d, SVG)
		onLine := v.space == "line" || v.space == "route"
		covered, _ := d.covered()
		for text, want := range map[string]bool{
			"A map of the people and the sites":  v.mapped,
			"the sites along the line":           onLine,
			"The sites on the list for Clinic":   v.mapped || onLine,
			"against its closest rivals":         true,
			">" + d.share(covered) + " within 2": true,
		} {
			if strings.Contains(page, text) != want {
				t.Errorf("%v: the report should have %q: %v", v, text, want)
			}
		}
		if charts := strings.Contains(svg, "half of the votes"); charts == (v.mapped || onLine) {
			t.Errorf("%v: the SVG has the charts: %v", v, charts)
		}
	}
}

func TestAnOptimumIsSoCalledOnlyIfProved(t *testing.T) {
	d := village{space: "route", general: true, hermit: 13}.decide(false, catalog.Request{})
	for _, proved := range []bool{true, false} {
		d.Optimum.Proved = proved
		page := output(d, HTML)
		if strings.Contains(page, ">Optimum<") != proved || strings.Contains(page, ">Best found<") == proved {
			t.Errorf("the wrong name for an optimum with proved %v", proved)
		}
	}
}

func TestGeoJSONAccountsForEveryoneInCells(t *testing.T) {
	d := village{space: "globe", hermit: 13}.decide(false, catalog.Request{})
	var collection struct {
		Hidden   int `json:"hidden_weight"`
		Features []struct {
			Geometry   struct{ Type string }
			Properties struct {
				Kind   string
				Weight int
			}
		}
	}
	testkit.Check(json.Unmarshal([]byte(output(d, GeoJSON)), &collection))
	total := collection.Hidden
	for _, f := range collection.Features {
		if f.Properties.Kind != "demand" {
			continue
		}
		total += f.Properties.Weight
		if f.Geometry.Type != "Polygon" || f.Properties.Weight < 5 {
			t.Errorf("a cell is %+v", f)
		}
	}
	if total != 41 || collection.Hidden == 0 || collection.Hidden > 4 {
		t.Errorf("%d people in all, of whom %d are hidden", total, collection.Hidden)
	}
}

func TestCellsAreCutAtTheAntimeridian(t *testing.T) {
	for _, tt := range []struct {
		name    string
		corners []geo.Point
		parts   int
		area    float64 // in square degrees, positive if anticlockwise
	}{
		{name: "clear of it", corners: []geo.Point{{X: 1}, {X: 3}, {X: 3, Y: 1}, {X: 1, Y: 1}}, parts: 1, area: 2},
		{name: "across", corners: []geo.Point{{X: 179}, {X: -178}, {X: -178, Y: 1}, {X: 179, Y: 1}}, parts: 2, area: 3},
		{name: "touching", corners: []geo.Point{{X: 179}, {X: 180}, {X: 180, Y: 1}, {X: 179, Y: 1}}, parts: 1, area: 1},
		{
			name:    "an edge through the south pole",
			corners: []geo.Point{{X: -90, Y: -89}, {X: -135, Y: -89}, {X: 135, Y: -89}, {X: 90, Y: -89}},
			parts:   2,
			area:    180,
		},
		{
			name:    "a corner at the north pole",
			corners: []geo.Point{{X: 7, Y: 90}, {Y: 89}, {X: 45, Y: 89}, {X: 90, Y: 89}},
			parts:   1,
			area:    90,
		},
	} {
		parts, area := cutRing(tt.corners), 0.0
		for _, ring := range parts {
			for i, p := range ring {
				q := ring[(i+1)%len(ring)]
				area += (p.X*q.Y - q.X*p.Y) / 2
				if math.Abs(p.X) > 180 {
					t.Errorf("%s: longitude %v", tt.name, p.X)
				}
			}
		}
		if len(parts) != tt.parts || area != tt.area {
			t.Errorf("%s: %d parts with area %v: %v", tt.name, len(parts), area, parts)
		}
	}
}
