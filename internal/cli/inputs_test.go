package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// An expectation is a line of an expected.jsonl.
type expectation struct {
	Kind          string
	Args, Sites   []string
	Clear         []bool
	Cost, Optimum float64
	Mentions      []string `json:"error_mentions"`
}

func expectations(path string) (all []expectation) {
	for line := range bytes.Lines(testkit.Must(os.ReadFile(path))) {
		var e expectation
		testkit.Check(json.Unmarshal(line, &e))
		all = append(all, e)
	}
	return all
}

// check decides, and holds the costs to a relative tolerance.
func (want expectation) check(t *testing.T, tolerance float64) {
	out, errs, code := run(slices.Concat([]string{"decide", "--format", "json"}, want.Args)...)
	var got struct {
		Facilities []struct {
			Site  string
			Clear bool
		}
		Cost    float64
		Optimum struct{ Cost float64 }
	}
	if err := json.Unmarshal([]byte(out), &got); err != nil || code != 0 {
		t.Fatalf("exit %d: %s", code, errs)
	}
	var sites []string
	var isClear []bool
	for _, f := range got.Facilities {
		sites, isClear = append(sites, f.Site), append(isClear, f.Clear)
	}
	differs := func(got, want float64) bool { return want != 0 && math.Abs(got-want) > tolerance*want }
	if want.Sites != nil && !slices.Equal(sites, want.Sites) || want.Clear != nil && !slices.Equal(isClear, want.Clear) ||
		differs(got.Cost, want.Cost) || differs(got.Optimum.Cost, want.Optimum) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func (want expectation) checkRefusal(t *testing.T) {
	out, errs, code := run(append([]string{"decide"}, want.Args...)...)
	testkit.Mentions(t, errors.New(errs), want.Mentions...)
	if code != 2 || out != "" {
		t.Errorf("exit %d, after %q", code, out)
	}
}

func TestExportsAndFormats(t *testing.T) {
	// Where a case may be read or refused, it is read, except for these.
	hasTwoReadings := []string{"time-range", "formula-zero", "multipoint"}
	for _, folder := range []string{"exports", "formats"} {
		folder = filepath.Join("testdata", "inputs", folder)
		for _, want := range expectations(filepath.Join(folder, "expected.jsonl")) {
			t.Run(want.Kind, func(t *testing.T) {
				t.Chdir(folder)
				if want.Sites == nil || slices.Contains(hasTwoReadings, want.Kind) {
					want.checkRefusal(t)
				} else {
					want.check(t, 0)
				}
			})
		}
	}
}

func TestDecisionsOnPublicData(t *testing.T) {
	path := testkit.Data(t, "expected.jsonl")
	all := expectations(path)
	t.Chdir(filepath.Dir(path))
	for _, want := range all {
		t.Run(strings.Join(want.Args[3:], " "), func(t *testing.T) { want.check(t, 0.001) })
	}
}

func TestResultsNameNoFolder(t *testing.T) {
	folder := testkit.Must(filepath.Abs(filepath.Join("testdata", "inputs")))
	args := []string{
		"decide", filepath.Join(folder, "title-and-gaps.csv"), "--sites", filepath.Join(folder, "sites.csv"),
	}
	for _, format := range []string{"text", "json", "html"} {
		out, errs, code := run(append(args, "--format", format)...)
		if code != 0 || !strings.Contains(out, "title-and-gaps.csv") || strings.Contains(out, "testdata") {
			t.Errorf("as %s it exits %d, and names a folder or no file: %s%s", format, code, errs, out)
		}
	}
}
