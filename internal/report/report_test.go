package report

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/decision"
	"github.com/truesite/truesite/internal/display"
	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/space"
	"github.com/truesite/truesite/internal/testkit"
)

func load(file []byte) *dataset.Dataset {
	o := input.Options{Agents: format.Bytes("instance", file), KeepRows: true}
	return testkit.Must(input.Read(context.Background(), o))
}

func decide(d *dataset.Dataset, q catalog.Request) *Decision {
	return &Decision{Result: testkit.Must(decision.Decide(context.Background(), d, testkit.Must(catalog.Choose(q)), nil))}
}

func output(d *Decision, f Format) string {
	var b strings.Builder
	testkit.Check(d.Write(&b, f))
	return b.String()
}

func TestInstanceFilesReadBack(t *testing.T) {
	for _, name := range example.Names {
		d := load(testkit.Must(example.Open(name)))
		if d.Instance == nil {
			continue
		}
		d.Anchor = new(truesite.Unit / 3)
		again := load(testkit.Must(Instance(d).MarshalJSON()))
		before, after := decide(d, catalog.Request{Objective: "max"}), decide(again, catalog.Request{Objective: "max"})
		before.PerAgent, after.PerAgent = true, true
		d.Readings, again.Readings = nil, nil // the files differ in name
		if output(before, JSON) != output(after, JSON) || !slices.Equal(d.Instance.Sites(), again.Instance.Sites()) {
			t.Errorf("%s changed on the way:\n%s", name, output(after, JSON))
		}
	}
}

// odd returns a dataset at the edges of the limits, with names that mean harm.
func odd(r *rand.Rand) *dataset.Dataset {
	names := []string{"", "<b>&\"'", "=1+1", "\x1b[2J\u202e", strings.Repeat("東京 long ", 40), "a\nb", "\xff"}
	spans := []truesite.Position{1, 10, 20 * truesite.Unit, truesite.MaxPosition}
	span, k := spans[r.IntN(len(spans))], []int{1, 2, 2, 2, 12}[r.IntN(5)]
	point := func() truesite.Position {
		return []truesite.Position{-span, span, truesite.Position(r.Int64N(int64(span)))}[r.IntN(3)]
	}
	var facilities []string
	for f := range k {
		facilities = append(facilities, fmt.Sprint(names[r.IntN(len(names))], f))
	}
	var sites []truesite.Site
	for range k + r.IntN(5) {
		sites = append(sites, truesite.Site{Name: names[r.IntN(len(names))], Position: point(), Capacity: 1 + r.IntN(2)})
	}
	var agents []truesite.Agent
	var rows dataset.Block
	for range []int{1, 5, 100}[r.IntN(3)] {
		a := truesite.Agent{Position: point(), Weight: []truesite.Weight{1, truesite.Person, truesite.MaxWeight / 100}[r.IntN(3)]}
		if k == 2 {
			a.Need = truesite.Need(r.IntN(3))
		}
		agents = append(agents, a)
		rows.Len++
		rows.Names += names[r.IntN(len(names))]
		rows.NameEnds = append(rows.NameEnds, uint32(len(rows.Names)))
	}
	d := dataset.FromInstance(testkit.Must(truesite.NewInstance(k, sites, agents)), facilities)
	d.Agents.Append(rows)
	d.Axis = axis.Axis{Kind: axis.Kinds[r.IntN(len(axis.Kinds))], Unit: names[r.IntN(4)]}
	d.Warnings = names
	line := testkit.Must(route.Chain([][]route.Point{{{Lat: 60, Lon: 179}, {Lat: 60 + float64(r.IntN(2)), Lon: []float64{179.001, -179}[r.IntN(2)]}}}, 0))
	d.Space = space.NewRoute(line)
	return d
}

func wellFormed(svg string) error {
	for d := xml.NewDecoder(strings.NewReader(svg)); ; {
		if _, err := d.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func TestOddDatasetsInEveryFormat(t *testing.T) {
	r := rand.New(rand.NewPCG(10, 10))
	for round := range 120 {
		data := odd(r)
		rules := testkit.Must(catalog.Applicable(data, catalog.Request{Objective: []string{"sum", "max"}[r.IntN(2)]}))
		d := &Decision{Result: testkit.Must(decision.Decide(t.Context(), data, rules[r.IntN(len(rules))], nil)), PerAgent: true}
		text, page := output(d, Text), output(d, HTML)
		rows, csvErr := csv.NewReader(strings.NewReader(output(d, CSV))).ReadAll()
		switch {
		case strings.ContainsAny(text, "\x1b\u202e"):
			t.Fatalf("round %d: the text can steer a terminal", round)
		case strings.Contains(page, "<b>&") || strings.Contains(page, "NaN") || strings.Contains(page, "Inf") || strings.Contains(text+page, "%!"):
			t.Fatalf("round %d: the page is broken:\n%s", round, page)
		case csvErr != nil || slices.ContainsFunc(slices.Concat(rows...), func(cell string) bool { return strings.HasPrefix(cell, "=") }):
			t.Fatalf("round %d: the table is broken, or has a formula: %v", round, csvErr)
		case !json.Valid([]byte(output(d, JSON))) || !json.Valid([]byte(output(d, GeoJSON))):
			t.Fatalf("round %d: the JSON is broken", round)
		}
		comparison := Comparison{Comparison: testkit.Must(decision.Compare(t.Context(), data, catalog.Request{}, nil))}
		err := errors.Join(wellFormed(output(d, SVG)), comparison.Write(io.Discard, Text))
		for _, svg := range regexp.MustCompile(`(?s)<svg .*?</svg>`).FindAllString(page, -1) {
			err = errors.Join(err, wellFormed(svg))
		}
		if err != nil {
			t.Fatalf("round %d: %v", round, err)
		}

		placement := decision.ToLine(data, d.Chosen.Sites)
		limit := data.Instance.Agent(0).Cost(placement)
		var within truesite.Weight
		for _, a := range data.Instance.Agents() {
			if a.Cost(placement) <= limit {
				within += a.Weight
			}
		}
		if got := d.Coverage(d.Chosen).Within(limit); got != within {
			t.Fatalf("round %d: %v people are within %v, not %v", round, within, limit, got)
		}
	}
}

func TestARouteIsCutAtTheAntimeridian(t *testing.T) {
	d := decide(load([]byte(`{"sites": [0, 10], "agents": [1], "route": [[179, 0], [-179, 2]]}`)), catalog.Request{})
	if got := output(d, GeoJSON); !strings.Contains(got, `"MultiLineString","coordinates":[[[179,0],[180,1]],[[-180,1],[-179,2]]]`) {
		t.Error(got)
	}
}

func TestWords(t *testing.T) {
	vote := decide(load([]byte(`{"sites": [0, 4, 8, 12], "agents": [{"position": 5, "weight": 2}, {"position": 0, "needs": "F1"}, {"position": 12, "needs": "F2"}]}`)), catalog.Request{})
	var table bytes.Buffer
	testkit.Check(writeTable(&table, [][]string{{"é"}}))
	for _, tt := range [][2]string{
		{display.Inert(" -1+cmd"), "' -1+cmd"},
		{table.String(), "\ufeffé\n"},
		{strings.SplitN(vote.why(true), ". ", 2)[1], "25% voted for a pair farther left, 50% for this one (the best pair between 4 and 8), and 25% for one farther right."},
	} {
		if tt[0] != tt[1] {
			t.Errorf("got %q, want %q", tt[0], tt[1])
		}
	}
}

// BenchmarkEntry sets the hand-written entry of an instance file beside encoding/json.
func BenchmarkEntry(b *testing.B) {
	const x = 12_345_678 * truesite.Unit / 1000
	b.Run("by hand", func(b *testing.B) {
		var buf []byte
		for b.Loop() {
			buf = appendEntry(buf[:0], "", x, []byte(`, "needs": ["F1"]`))
		}
	})
	b.Run("encoding/json", func(b *testing.B) {
		e := json.NewEncoder(io.Discard)
		entry := struct {
			Name     string            `json:"name,omitempty"`
			Position truesite.Position `json:"position"`
			Needs    []string          `json:"needs,omitempty"`
		}{Position: x, Needs: []string{"F1"}}
		for b.Loop() {
			testkit.Check(e.Encode(&entry))
		}
	})
}
