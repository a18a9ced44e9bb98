package cli

import (
	"os"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/testkit"
)

func TestThePicturesOfTheDocsAreCurrent(t *testing.T) {
	for _, name := range []string{"town", "valley"} {
		stored := string(testkit.Must(os.ReadFile("../../docs/" + name + ".svg")))
		drawn, _, _ := run("decide", "--example", name, "--format", "svg")
		if drawn != strings.ReplaceAll(stored, "\r\n", "\n") {
			t.Errorf("run: truesite decide --example %s -o docs/%[1]s.svg", name)
		}
	}
}

func TestTheReportOfAndorraIsSmallAndCredited(t *testing.T) {
	page, errs, code := run("decide", testkit.Data(t, "andorra/places.csv"),
		"--sites", testkit.Data(t, "andorra/sites.csv"),
		"--network", testkit.Data(t, "andorra/andorra.osm.pbf"), "--format", "html")
	if code != 0 {
		t.Fatal(errs)
	}
	if len(page) > 1_500_000 {
		t.Errorf("the report has %d bytes", len(page))
	}
	for _, want := range []string{"© OpenStreetMap", ">5 km</text>", "A closer look"} {
		if !strings.Contains(page, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	if strings.Contains(page, testkit.Data(t, "andorra")) {
		t.Error("the report names a folder")
	}
}
