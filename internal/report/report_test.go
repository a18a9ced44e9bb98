package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/axis"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/example"
	"github.com/truesite/truesite/internal/input"
	"github.com/truesite/truesite/internal/route"
	"github.com/truesite/truesite/internal/testkit"
)

func load(file []byte) *input.Dataset {
	return testkit.Must(input.Load(input.Options{Agents: input.Bytes("instance", file), KeepRows: true}))
}

func decide(d *input.Dataset, q catalog.Request) *Decision {
	return testkit.Must(Decide(d, testkit.Must(catalog.Choose(q))))
}

func written(d *Decision, f Format) string {
	var b strings.Builder
	testkit.Must(0, d.Write(&b, f))
	return b.String()
}

func TestInstanceFilesReadBack(t *testing.T) {
	for _, name := range example.Names {
		d := load(testkit.Must(example.Open(name)))
		d.Anchor = new(truesite.Unit / 3)
		again := load(testkit.Must(Instance(d).MarshalJSON()))
		before, after := decide(d, catalog.Request{Objective: "max"}), decide(again, catalog.Request{Objective: "max"})
		before.PerAgent, after.PerAgent = true, true
		if written(before, JSON) != written(after, JSON) || !slices.Equal(d.Instance.Sites(), again.Instance.Sites()) {
			t.Errorf("%s changed on the way:\n%s", name, written(after, JSON))
		}
	}
}

// odd returns a dataset at the edges of the limits, with names that mean harm.
func odd(r *rand.Rand) *input.Dataset {
	names := []string{"", "<b>&\"'", "=1+1", "\x1b[2J\u202e", strings.Repeat("東京 long ", 40), "a\nb", "\xff"}
	spans := []truesite.Position{1, 10, 20 * truesite.Unit, truesite.MaxPosition}
	span, k := spans[r.IntN(len(spans))], []int{1, 2, 2, 2, 12}[r.IntN(5)]
	point := func() truesite.Position {
		return []truesite.Position{-span, span, truesite.Position(r.Int64N(int64(span)))}[r.IntN(3)]
	}
	d := &input.Dataset{Axis: axis.Axis{Kind: axis.Kinds[r.IntN(len(axis.Kinds))], Unit: names[r.IntN(4)]}, Warnings: names}
	for f := range k {
		d.Facilities = append(d.Facilities, fmt.Sprint(names[r.IntN(len(names))], f))
	}
	var sites []truesite.Site
	for range k + r.IntN(5) {
		sites = append(sites, truesite.Site{Name: names[r.IntN(len(names))], Position: point(), Capacity: 1 + r.IntN(2)})
	}
	var agents []truesite.Agent
	for range []int{1, 5, 100}[r.IntN(3)] {
		a := truesite.Agent{Position: point(), Weight: []truesite.Weight{1, truesite.Person, truesite.MaxWeight / 100}[r.IntN(3)]}
		if k == 2 {
			a.Need = truesite.Need(r.IntN(3))
		}
		agents, d.Rows = append(agents, a), append(d.Rows, input.Row{Name: names[r.IntN(len(names))]})
	}
	d.Instance = testkit.Must(truesite.NewInstance(k, sites, agents))
	d.Route = testkit.Must(route.Chain([][]route.Point{{{Lat: 60, Lon: 179}, {Lat: 60 + float64(r.IntN(2)), Lon: []float64{179.001, -179}[r.IntN(2)]}}}, 0))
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
	for round := range 200 {
		data := odd(r)
		rules := testkit.Must(catalog.Applicable(data.Instance, catalog.Request{Objective: []string{"sum", "max"}[r.IntN(2)]}))
		d := testkit.Must(Decide(data, rules[r.IntN(len(rules))]))
		d.PerAgent = true
		text, page := written(d, Text), written(d, HTML)
		rows, csvErr := csv.NewReader(strings.NewReader(written(d, CSV))).ReadAll()
		switch {
		case strings.ContainsAny(text, "\x1b\u202e"):
			t.Fatalf("round %d: the text can steer a terminal", round)
		case strings.Contains(page, "<b>&") || strings.Contains(page, "NaN") || strings.Contains(page, "Inf") || strings.Contains(text+page, "%!"):
			t.Fatalf("round %d: the page is broken:\n%s", round, page)
		case csvErr != nil || slices.ContainsFunc(slices.Concat(rows...), func(cell string) bool { return strings.HasPrefix(cell, "=") }):
			t.Fatalf("round %d: the table is broken, or has a formula: %v", round, csvErr)
		case !json.Valid([]byte(written(d, JSON))) || !json.Valid([]byte(written(d, GeoJSON))):
			t.Fatalf("round %d: the JSON is broken", round)
		}
		if err := errors.Join(wellFormed(written(d, SVG)), wellFormed(d.Map(880)), wellFormed(d.Spread(880)), testkit.Must(Compare(data, catalog.Request{})).Write(io.Discard, Text)); err != nil {
			t.Fatalf("round %d: %v", round, err)
		}

		limit := data.Instance.Agent(0).Cost(d.Placement)
		var within truesite.Weight
		for _, a := range data.Instance.Agents() {
			if a.Cost(d.Placement) <= limit {
				within += a.Weight
			}
		}
		if got := d.Within(d.Placement, limit); got != within {
			t.Fatalf("round %d: %v people are within %v, not %v", round, within, limit, got)
		}
	}
}

func TestARouteIsCutAtTheAntimeridian(t *testing.T) {
	d := decide(load([]byte(`{"sites": [0, 10], "agents": [1], "route": [[179, 0], [-179, 2]]}`)), catalog.Request{})
	if got := written(d, GeoJSON); !strings.Contains(got, `"MultiLineString","coordinates":[[[179,0],[180,1]],[[-180,1],[-179,2]]]`) {
		t.Error(got)
	}
}

func TestWords(t *testing.T) {
	ratio := func(a, b int64) truesite.Ratio { return truesite.NewRatio(big.NewRat(a, 1), big.NewRat(b, 1)) }
	vote := decide(load([]byte(`{"sites": [0, 4, 8, 12], "agents": [{"position": 5, "weight": 2}, {"position": 0, "needs": "F1"}, {"position": 12, "needs": "F2"}]}`)), catalog.Request{})
	var table bytes.Buffer
	testkit.Must(0, writeTable(&table, [][]string{{"é"}}))
	for _, tt := range [][2]string{
		{atMost(ratio(10, 3)), "3.34"}, // rounding down would promise too much
		{gap(ratio(1_000_001, 1_000_000)), "0.0001%"},
		{gap(ratio(83, 80)), "3.8%"},
		{Fraction(ratio(299, 101)), "299/101 (about 2.9604)"},
		{CommandLine("decide", "it's mine.csv", "--sites", "0,5"), `truesite decide 'it'\''s mine.csv' --sites 0,5`},
		{inert(" -1+cmd"), "' -1+cmd"},
		{table.String(), "\ufeffé\n"},
		{strings.SplitN(vote.why(), ". ", 2)[1], "25% voted for a pair farther left, 50% for this one (the zone from 4 to 8), and 25% for one farther right."},
	} {
		if tt[0] != tt[1] {
			t.Errorf("got %q, want %q", tt[0], tt[1])
		}
	}
}
