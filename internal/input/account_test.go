package input

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/truesite/truesite"
	"github.com/truesite/truesite/internal/dataset"
	"github.com/truesite/truesite/internal/format"
	"github.com/truesite/truesite/internal/testkit"
)

func TestEveryColumnAndRowIsListed(t *testing.T) {
	d := testkit.Must(reading{
		file:    "Survey\nname,distance,unit,population,count,lat,remark\nA,1,km,2,1,50,x\nB,500,m,3,1,50,\nTotal,,,5,,,\n",
		options: Options{SiteList: "0 km,5 km", Columns: []string{"weight=population"}},
	}.load())
	var got []string
	for _, c := range d.Readings[0].Columns {
		got = append(got, c.Header+": "+c.Role+c.Unused)
	}
	want := []string{
		"name: name", "distance: position", "unit: unit", "population: weight",
		`count: the weight is taken from "population"`, `lat: the place is taken from "distance"`,
		"remark: its header gives it no role",
	}
	if !slices.Equal(got, want) {
		t.Errorf("the columns are %q", got)
	}
	if r := d.Readings[0]; fmt.Sprint(r.Rows, r.Skipped) != "2 [{title 1 [1]} {totals 1 [5]}]" {
		t.Errorf("%d rows were read, and %v skipped", r.Rows, r.Skipped)
	}
}

func TestThePapersModel(t *testing.T) {
	for _, c := range []struct {
		reading
		outside string
	}{
		{reading{file: "position,needs\n1,A\n2,B\n"}, ""},
		{reading{file: "position,needs\n1,A+B+C\n2,all\n"}, ""},
		{reading{file: "position,needs,weight\n1,A+B+C,1\n2,A,0\n"}, ""},
		{reading{file: "position,F1,F2\n1,1,0\n2,1.0,1\n"}, ""},
		{reading{file: "1\n", options: sitesIn("position,for\n0,F1;F2\n5,\n", Options{})}, ""},
		{reading{file: "position,needs\n1,B\n2,A\n3,C\n"}, "needs differ"},
		{reading{file: "position,F1,F2\n1,1,0\n2,0.5,1\n"}, "strengths"},
		{reading{file: "1\n", options: Options{Cost: "total"}}, "total"},
		{reading{file: "1\n", options: built("Pool=5")}, "built"},
		{reading{file: "1\n", options: sitesIn("position,for\n0,F1\n5,\n", Options{})}, "only for"},
		{reading{file: middle, options: sitesIn(stops, Options{})}, "globe"},
	} {
		d := testkit.Must(c.load())
		// An edit that changes nothing must give the same problem.
		for _, d := range []*dataset.Dataset{d, testkit.Must(d.With(d.Problem()))} {
			if (d.Instance == nil) != (c.outside != "") || !holds(d.Outside, c.outside) {
				t.Errorf("%q is outside because %q, want %q", c.file, d.Outside, c.outside)
			}
			if in := testkit.Must(d.General(t.Context(), nil)); in.Len() != d.Len() {
				t.Errorf("%q has %d agents in the general model", c.file, in.Len())
			}
		}
	}
}

func TestInfluences(t *testing.T) {
	two := named("A,B")
	for _, c := range []struct {
		reading
		want string // the kinds, with ! after one that voids the promise
	}{
		{reading{file: "position,needs\n1.5,A\n2.25,B\n", options: two}, "strengths"},
		{reading{file: `{"sites": [0, 1], "agents": [1]}`}, ""},
		{reading{file: "position\n1.5\n2.25\n"}, ""},
		{reading{file: "position,needs/A,needs/B\n1,1,0\n"}, "strengths"},
		{reading{file: "position,needs\n1,A\n2,B\n"}, "facility_list strengths"},
		{reading{file: middle, options: with(along(equator), func(o *Options) { o.MaxOffset = "2" })}, "leaving!"},
		{reading{file: twoSites, options: sitesIn(twoSites, Options{})}, "own_site!"},
		{reading{file: "position,needs\n1,all\n2,A\n", options: named("A,B,C")}, "strengths rule_choice!"},
		{reading{file: "position,needs\n1,B\n2,A\n", options: named("A,B,C")}, "strengths"},
		{reading{file: "position,A,B\n1,1,3\n2,3,0\n", options: two}, "strengths"},
		{reading{file: "position,A,B\n1,1,3\n2,1,0\n", options: two}, "strengths rule_choice!"},
		{reading{file: "position\n1.250\n2.125\n"}, "notation"},
		{reading{file: "position\n1 km\n2 km\n"}, "notation"},
		{reading{file: "A,1\nB,2\n"}, "notation"},
		{reading{file: "time\n23:00\n", options: Options{SiteList: "22:00,1:00", DayStarts: "12:00"}}, "day_start"},
		{reading{file: "name,position\nAnn,1\nAnn,2\n"}, "participation"},
	} {
		var got []string
		for _, i := range testkit.Must(c.load()).Influences {
			got = append(got, string(i.Kind)+map[bool]string{true: "!"}[i.Voids])
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q is open to %q, want %q", c.file, got, c.want)
		}
	}
}

func TestDemand(t *testing.T) {
	d := testkit.Must(reading{file: "position,needs,weight\n1,A,2\n2,all,3\n3,B+C,5\n4,C,0\n"}.load())
	want := []dataset.Demand{
		{Rows: 2, Weight: 5 * truesite.Person},
		{Rows: 2, Weight: 8 * truesite.Person},
		{Rows: 2, Weight: 8 * truesite.Person},
	}
	if edited := testkit.Must(d.With(d.Problem())); !slices.Equal(d.Demand, want) || !slices.Equal(edited.Demand, want) {
		t.Errorf("got %v, and after an edit %v", d.Demand, edited.Demand)
	}
}

func TestWhatIsPassedOnNamesNoPersonAndNoFolder(t *testing.T) {
	o := along(equator)
	o.Agents = file("private/homes.csv", "name,lat,lon\nAnn,0.5,21\nAnn,0,21\n")
	d := testkit.Must(Read(t.Context(), o))
	own, passedOn := fmt.Sprint(d.Warnings), fmt.Sprint(d.Provenance, testkit.Must(o.Fingerprints()))
	if !holds(own, "homes.csv|Ann|55.6") || strings.Contains(own, "private") {
		t.Errorf("the warnings are %s", own)
	}
	for _, secret := range []string{"private", "Ann", "55.6"} {
		if strings.Contains(passedOn, secret) || len(d.AnonymousWarnings) != len(d.Warnings) {
			t.Errorf("%q is in %s", secret, passedOn)
		}
	}
}

func TestSitesWithoutAgents(t *testing.T) {
	o := over(path, built("Pool=B"))
	d := testkit.Must(ReadSites(t.Context(), o))
	lists := testkit.Must(d.Setting().Earmark(t.Context()))
	if got := fmt.Sprint(siteSummary(d), lists.Sites); got != "A; B=Pool[[0] [1]]" {
		t.Errorf("got %s", got)
	}
	d = testkit.Must(ReadSites(t.Context(), sitesIn("position,for\n0,Pool\n5,Clinic;Pool\n", Options{})))
	if got := fmt.Sprint(d.Facilities, d.Warnings); !holds(got, "[Clinic Pool]|--facilities") {
		t.Errorf("from the column for: %s", got)
	}
	_, err := ReadSites(t.Context(), sitesIn("position,Clinic,Pool\n0,x,\n5,x,x\n", Options{}))
	testkit.Mentions(t, err, `"Clinic", "Pool"`, "--facilities")

	// With agents, their needs name the facilities as they do in a decision.
	o = Options{Agents: file("in.json", `{"sites": [0, 5], "agents": [{"position": 1, "needs": ["Zoo", "Inn"]}]}`)}
	if d := testkit.Must(ReadSites(t.Context(), o)); !slices.Equal(d.Facilities, []string{"Inn", "Zoo"}) {
		t.Errorf("the facilities are %q", d.Facilities)
	}
}

func TestCoordinatesBesideATableServeForDrawing(t *testing.T) {
	r := reading{file: "name,lat,lon\nAnn,50,20\n007,?,\n", options: given(",Mill,Quay\nAnn,1,2\n007,3,4\n")}
	d := testkit.Must(r.load())
	if a, b := d.Agent(0), d.Agent(1); !a.HasPoint || a.Point.Y != 50 || b.HasPoint {
		t.Errorf("got %+v and %+v", a, b)
	}
}

func TestReadingStops(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	o := Options{Agents: format.Bytes("in.csv", []byte("position\n"+strings.Repeat("1\n", 1e6))), SiteList: "0,1"}
	calls := 0
	o.Progress = func(phase string, _, _ int64) {
		if phase == "agents" {
			calls++
			stop()
		}
	}
	if _, err := Read(ctx, o); !errors.Is(err, context.Canceled) || calls > 10 {
		t.Errorf("got %v after %d batches", err, calls)
	}
}
