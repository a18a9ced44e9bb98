package cli

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

// These tests reproduce figures on public data. CONTRIBUTING.md says where it comes from.

func TestMississippi(t *testing.T) {
	cities := testkit.Data(t, "mississippi/cities-km.csv")
	for flags, want := range map[string]string{
		"--mechanism m1":  "[2816.6 2819.5] 2521807035.8 2519167987.7",
		"--objective sum": "[2816.6 2819.5] 2521807035.8 2519167987.7",
		"--mechanism m2":  "[386.9 1278.4] 3724.2 1958.1",
		"--objective max": "[2153 2345] 1958.1 1958.1",
	} {
		a := ask(t, append([]string{"decide", cities, "--sites", cities}, strings.Fields(flags)...)...)
		if _, positions := a.placement(); fmt.Sprint(positions, " ", a.Cost, " ", a.Optimum.Cost) != want {
			t.Errorf("%s: got %+v, want %s", flags, a, want)
		}
	}

	all := testkit.Data(t, "mississippi/us-cities-top-1k.csv")
	a := ask(t, "decide", all, "--sites", all, "--route", testkit.Data(t, "mississippi/rivers.geojson"), "--route-name", "Mississippi", "--max-offset", "30")
	if sites, _ := a.placement(); a.AgentCount != 32 || a.LeftOut != 968 || !slices.Equal(sites, []string{"O'Fallon", "Chesterfield"}) {
		t.Errorf("from coordinates: got %+v", a)
	}
}

func TestTurf(t *testing.T) {
	for name, want := range map[string][2]float64{
		"line1": {22.137494, 2.556271}, "northern": {19.748879, 5.959562}, "route1": {183.468440, 7.876557}, "route2": {303.639629, 19.227380},
	} {
		file := testkit.Data(t, "turf/"+name+".geojson")
		if p := ask(t, "locate", file, "--route", file).Points[0]; math.Abs(p.Position-want[0]) > 2e-6 || math.Abs(p.Offset-want[1]) > 2e-6 {
			t.Errorf("%s: got %+v, want %v", name, p, want)
		}
	}
	file := testkit.Data(t, "turf/multiLine1.geojson")
	_, errs, _ := run("locate", file, "--route", file)
	testkit.Mentions(t, errors.New(errs), "gap of")
}

func TestTokaido(t *testing.T) {
	stations := testkit.Data(t, "tokaido/stations.csv")
	a := ask(t, "locate", stations, "--route", testkit.Data(t, "tokaido/track.geojson"))
	rows := testkit.Must(csv.NewReader(strings.NewReader(string(testkit.Must(os.ReadFile(stations))))).ReadAll())[1:]
	if math.Abs(a.Length-515.5) > 0.05 || len(a.Points) != 17 {
		t.Fatalf("got %d stations on %v km", len(a.Points), a.Length)
	}
	for i, p := range a.Points {
		tolerance := 0.15
		if i == len(rows)-1 {
			tolerance = 0.4
		}
		if published := testkit.Must(strconv.ParseFloat(rows[i][3], 64)); math.Abs(math.Abs(p.Position-a.Points[0].Position)-published) > tolerance {
			t.Errorf("%s is at %v, and published at %v from %v", p.Name, p.Position, published, a.Points[0].Position)
		}
	}
}

func TestWKD(t *testing.T) {
	locate := func(shape string) answer {
		return ask(t, "locate", testkit.Data(t, "wkd/stops.txt"), "--route", testkit.Data(t, "wkd/shapes.txt"), "--route-name", shape)
	}
	a, got, off := locate("3"), map[string]string{}, 0
	for _, p := range a.Points {
		if got[p.Name] = fmt.Sprintf("%.3f", p.Position); p.Offset > 0.6 {
			off++
		}
	}
	if fmt.Sprintf("%.3f", a.Length) != "32.451" || got["Pruszków WKD"] != "16.443" || got["Komorów"] != "18.014" || off != 3 {
		t.Errorf("got %v km, %d stops off the line, and %v", a.Length, off, got)
	}
	testkit.Mentions(t, errors.New(strings.Join(locate("18").Warnings, "\n")), "doubles back")
}
