package truesite_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"os"
	"slices"
	"testing"

	ts "github.com/truesite/truesite"
)

// A reference is a line of testdata/decide.jsonl: a made-up instance, and the
// results of an independent brute force in exact fractions.
type reference struct {
	Instance struct {
		Facilities []string
		Sites      []ts.Position
		Agents     []referenceAgent
	}
	Optimum                              struct{ Sum, Max json.Number }
	Median, Leftmost, Balanced, Anchored referenceResult
	Lottery                              []struct {
		Positions   []ts.Position
		Probability string
	}
}

type referenceResult struct {
	Positions []ts.Position
	Cost      json.Number
}

type referenceAgent ts.Agent

func (a *referenceAgent) UnmarshalJSON(data []byte) error {
	a.Weight = ts.Person
	if data[0] != '{' {
		return json.Unmarshal(data, &a.Position)
	}
	var needs []string
	err := json.Unmarshal(data, &struct {
		Position *ts.Position
		Weight   *ts.Weight
		Needs    *[]string
	}{&a.Position, &a.Weight, &needs})
	if len(needs) == 1 {
		a.Need = map[string]ts.Need{"F1": ts.OnlyFirst, "F2": ts.OnlySecond}[needs[0]]
	}
	return err
}

func TestReferenceCases(t *testing.T) {
	data, err := os.ReadFile("testdata/decide.jsonl")
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range bytes.Split(bytes.TrimSpace(data), []byte("\n")) {
		t.Run(fmt.Sprint("line ", i+1), func(t *testing.T) {
			var ref reference
			if err := json.Unmarshal(line, &ref); err != nil {
				t.Fatal(err)
			}
			p := problem{k: len(ref.Instance.Facilities), sites: sitesAt(ref.Instance.Sites...)}
			for _, a := range ref.Instance.Agents {
				p.agents = append(p.agents, ts.Agent(a))
			}
			checkReference(t, p.build(t), ref)
		})
	}
}

func checkReference(t *testing.T, in *ts.Instance, ref reference) {
	equal := func(c ts.Cost, n json.Number) bool {
		want, ok := new(big.Rat).SetString(n.String())
		return ok && c.Rat().Cmp(want) == 0
	}
	for _, c := range []struct {
		m         ts.Mechanism
		objective ts.Objective
		want      referenceResult
		optimum   json.Number
	}{
		{ts.Median{}, ts.Sum, ref.Median, ref.Optimum.Sum},
		{ts.Balanced{}, ts.Sum, ref.Balanced, ref.Optimum.Sum},
		{ts.Leftmost{}, ts.Max, ref.Leftmost, ref.Optimum.Max},
		{ts.Anchored{}, ts.Max, ref.Anchored, ref.Optimum.Max},
	} {
		d := must(ts.Decide(in, c.m, c.objective))
		if !slices.Equal(positions(d.Placement), c.want.Positions) || !equal(d.Cost, c.want.Cost) ||
			!equal(d.OptimumCost, c.optimum) {
			t.Errorf("%T: got %v at cost %v, optimum %v; want %v, optimum %v",
				c.m, positions(d.Placement), d.Cost, d.OptimumCost, c.want, c.optimum)
		}
	}

	if ref.Lottery == nil {
		return // the reference gives none if any row has a single need, even at weight 0
	}
	chances := must(ts.Lottery{}.Distribution(in))
	if len(chances) != len(ref.Lottery) {
		t.Fatalf("lottery: got %v, want %v", chances, ref.Lottery)
	}
	for i, want := range ref.Lottery {
		got := chances[i]
		if !slices.Equal(positions(got.Placement), want.Positions) ||
			got.Probability.RatString() != want.Probability {
			t.Errorf("lottery: got %v, want %v", got, want)
		}
	}
}
