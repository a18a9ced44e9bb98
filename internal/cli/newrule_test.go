package cli

import (
	"context"
	"math/big"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/general"
	"github.com/truesite/truesite/internal/catalog"
	"github.com/truesite/truesite/internal/web"
)

// westmost takes the first two sites, whatever is reported.
type westmost struct{}

func (westmost) Place(in *truesite.Instance) (truesite.Outcome, error) {
	return truesite.Outcome{Placement: in.Sites()[:2]}, nil
}

// coin tosses for which facility gets which of those.
type coin struct{ westmost }

func (coin) Distribution(in *truesite.Instance) ([]truesite.Chance, error) {
	s := in.Sites()
	return []truesite.Chance{
		{Placement: truesite.Placement{s[0], s[1]}, Probability: big.NewRat(1, 2)},
		{Placement: truesite.Placement{s[1], s[0]}, Probability: big.NewRat(1, 2)},
	}, nil
}

// earliest is westmost for any space.
type earliest struct{}

func (earliest) Place(context.Context, *general.Instance) (general.Outcome, error) {
	return general.Outcome{Placement: general.Placement{0, 1}}, nil
}

func post(t *testing.T, path, body string) string {
	t.Helper()
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	w := httptest.NewRecorder()
	web.Handler("test", "").ServeHTTP(w, httptest.NewRequest(method, "http://localhost"+path, strings.NewReader(body)))
	if w.Code != http.StatusOK {
		t.Errorf("%s answers %d: %s", path, w.Code, w.Body)
	}
	return w.Body.String()
}

func TestOneEntryPutsARuleEverywhereAndClaimsNothing(t *testing.T) {
	before := catalog.Entries
	t.Cleanup(func() { catalog.Entries = before })
	added := []catalog.Entry{
		{Name: "westmost", Line: func(catalog.Rule) truesite.Mechanism { return westmost{} }},
		{Name: "coin", Takes: catalog.Seed, Line: func(catalog.Rule) truesite.Mechanism { return coin{} }},
		{Name: "earliest", General: func(catalog.Rule) general.Mechanism { return earliest{} }},
	}
	catalog.Entries = slices.Concat(before, added)

	for _, e := range added {
		expect := func(what, got string, words ...string) {
			t.Helper()
			for _, word := range words {
				if !strings.Contains(got, word) {
					t.Errorf("%s under %s lacks %q:\n%s", what, e.Name, word, got)
				}
			}
			for _, claim := range []string{"Proved", "nobody gains", `"strategyproof": true`, "No other placement"} {
				if strings.Contains(got, claim) {
					t.Errorf("%s under %s claims %q:\n%s", what, e.Name, claim, got)
				}
			}
		}
		noClaims := []string{`"guarantee": null`, `"strategyproof": false`, "Nothing is proved about lying"}
		if e.Takes == catalog.Seed {
			noClaims = append(noClaims, `"expected_ratio"`, `"probability": "1/2"`)
		}
		decided, _, _ := run("decide", "--example", "valley", "--mechanism", e.Name, "--format", "json")
		expect("decide", decided, noClaims...)

		compared, _, _ := run("compare", "--example", "valley")
		_, row, _ := strings.Cut(compared, "\n"+e.Name+" ")
		row, _, _ = strings.Cut(row, "\n")
		expect("compare", row, " none ", "not proved")

		audited, _, code := run("audit", "--example", "valley", "--mechanism", e.Name)
		if expect("audit", audited, "undecided"); code != int(undecided) {
			t.Errorf("the audit of %s exits %d", e.Name, code)
		}

		expect("the page's list", post(t, "/api/catalog", ""), `"name": "`+e.Name+`"`)
		query := `{"mechanism": "` + e.Name + `", "instance": {"sites": [0, 5, 9], "agents": [1, 8]}}`
		expect("the page", post(t, "/api/decide", query), noClaims...)
	}
}
