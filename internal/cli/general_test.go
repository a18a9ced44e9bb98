package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// A generalCase is a line of cases.jsonl: an instance, with results from brute force.
type generalCase struct {
	Instance json.RawMessage
	Cost     string
	Optimum  map[string]string
	Majority struct {
		Sites    []string
		Earmarks [][]string
		Dealt    bool
		Clear    []bool
		Margin   []*string
		Sum, Max string
	}
	Sortition []struct {
		Sites       []string
		Probability string
	}
}

type generalAnswer struct {
	Facilities []struct {
		Site     string
		Earmarks []string
		Clear    bool
		Margin   *json.Number
	}
	Dealt   bool
	Cost    json.Number
	Optimum struct {
		Cost   json.Number
		Proved bool
	}
	Distribution []struct {
		Facilities  []struct{ Site string }
		Probability string
	}
}

func (c generalCase) ask(t *testing.T, args ...string) (a generalAnswer) {
	t.Helper()
	var out, errs bytes.Buffer
	code := Main(append(args, "-", "--format", "json"), bytes.NewReader(c.Instance), &out, &errs)
	if err := json.Unmarshal(out.Bytes(), &a); err != nil || code != 0 {
		t.Fatalf("%q exits %d: %s%v", args, code, &errs, err)
	}
	return a
}

func sameNumber(got json.Number, want string) bool {
	a, _ := new(big.Rat).SetString(string(got))
	b, _ := new(big.Rat).SetString(want)
	return a != nil && a.Cmp(b) == 0
}

func TestGeneralCases(t *testing.T) {
	number := 0
	for line := range bytes.Lines(testkit.Must(os.ReadFile("../../general/testdata/cases.jsonl"))) {
		var c generalCase
		testkit.Check(json.Unmarshal(line, &c))
		number++
		t.Run(fmt.Sprint("line", number), func(t *testing.T) {
			c.checkMajority(t, "sum", c.Majority.Sum)
			c.checkMajority(t, "max", c.Majority.Max)
			c.checkEarmarks(t)
			c.checkSortition(t)
		})
	}
	if number != 310 {
		t.Errorf("there are %d cases", number)
	}
}

func (c generalCase) checkMajority(t *testing.T, objective, cost string) {
	got, want := c.ask(t, "decide", "--mechanism", "majority", "--cost", c.Cost, "--objective", objective), c.Majority
	if !sameNumber(got.Cost, cost) || !sameNumber(got.Optimum.Cost, c.Optimum[objective]) || !got.Optimum.Proved {
		t.Errorf("%s: the cost is %s and the optimum %+v, want %s and %s", objective, got.Cost, got.Optimum, cost, c.Optimum[objective])
	}
	if len(got.Facilities) != len(want.Sites) || got.Dealt != want.Dealt {
		t.Fatalf("got %+v, want %+v", got, want)
	}
	for f, g := range got.Facilities {
		margin := want.Margin[f]
		sameMargin := g.Margin == nil && margin == nil || g.Margin != nil && margin != nil && sameNumber(*g.Margin, *margin)
		if g.Site != want.Sites[f] || g.Clear != want.Clear[f] || !slices.Equal(g.Earmarks, want.Earmarks[f]) || !sameMargin {
			t.Errorf("facility %d: got %+v, want that of %+v", f, g, want)
		}
	}
}

func (c generalCase) checkEarmarks(t *testing.T) {
	got := c.ask(t, "earmark")
	var lists [][]string
	for _, f := range got.Facilities {
		lists = append(lists, f.Earmarks)
	}
	if got.Dealt != c.Majority.Dealt || !slices.EqualFunc(lists, c.Majority.Earmarks, slices.Equal) {
		t.Errorf("earmark gives %+v, want %v", got, c.Majority.Earmarks)
	}
}

func (c generalCase) checkSortition(t *testing.T) {
	answer := c.ask(t, "decide", "--mechanism", "sortition", "--cost", c.Cost, "--seed", "1")
	got, want := map[string]string{}, map[string]string{}
	for _, chance := range answer.Distribution {
		var sites []string
		for _, f := range chance.Facilities {
			sites = append(sites, f.Site)
		}
		got[strings.Join(sites, ",")] = chance.Probability
	}
	for _, chance := range c.Sortition {
		want[strings.Join(chance.Sites, ",")] = chance.Probability
	}
	if !maps.Equal(got, want) {
		t.Errorf("the odds are %v, want %v", got, want)
	}
}
