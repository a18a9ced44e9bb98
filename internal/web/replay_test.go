package web_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"

	"github.com/truesite/truesite/internal/cli"
	"github.com/truesite/truesite/internal/testkit"
	"github.com/truesite/truesite/internal/web"
)

// Edits that suit any problem with two sites, two people and a facility.
const anywhere = `
	{"table": "facilities", "add": true, "name": "Day care, north"},
	{"table": "facilities", "index": 0, "name": "Surgery"},
	{"table": "sites", "index": 1, "add": true, "name": "New \"hall\"", "amount": "2"},
	{"table": "sites", "index": 0, "name": "Annex"},
	{"table": "agents", "index": 0, "add": true, "name": "Zoë", "amount": "1.25", "needs": [0]},
	{"table": "agents", "index": 1, "remove": true},
	{"cost": "total"}`

func drag(person, site string) string {
	return fmt.Sprintf(`, {"table": "agents", "index": 0, %s}, {"table": "sites", "index": 1, %s}`, person, site)
}

func TestTheCommandRepeatsAnEditedDecision(t *testing.T) {
	const (
		people = "name,lon,lat,needs\nAnn,0.01,0.001,A: 2; B: 0.5\nBen,0.06,0,B\nCy,0.05,0.02,A\n"
		sites  = "name,lon,lat,for\nWest,0.03,0,A\nMiddle,0.05,0,\nEast,0.09,0,\n"
		road   = `{"type": "LineString", "coordinates": [[0, 0], [0.05, 0.001], [0.1, 0]]}`
		built  = `, {"table": "facilities", "index": 0, "built": 0}`
	)
	onGlobe := []string{"agents:a.csv", people, "sites:s.csv", sites}
	dragOnGlobe := drag(`"point": [0.0812345678, 0.004]`, `"place": "0.002, 0.044"`)
	for _, tt := range []struct {
		name   string
		fields []string
		public []string
		edits  string
	}{
		{name: "line", fields: []string{"example", "valley"}, edits: anywhere + drag(`"position": "3.5"`, `"place": "900 m"`)},
		{name: "the paper's model", fields: []string{"example", "meeting"}, edits: `{"table": "agents", "place": "11:20"}`},
		{name: "times", fields: []string{"example", "meeting"}, edits: anywhere + built},
		{name: "nodes", fields: []string{"example", "town"}, edits: anywhere + drag(`"place": "quay"`, `"place": "b7"`)},
		{name: "between nodes", fields: []string{"example", "town"}, edits: anywhere + drag(`"point": [1.1, 2.2]`, `"point": [4, 3]`)},
		{name: "a facility less", fields: []string{"example", "town"}, edits: `{"table": "facilities", "remove": true}`},
		{name: "globe", fields: onGlobe, edits: anywhere + dragOnGlobe + built},
		{name: "route", fields: append([]string{"route:r.geojson", road}, onGlobe...), edits: anywhere + drag(`"point": [0.08, 0]`, `"place": "4"`)},
		{
			name:   "map",
			fields: append([]string{"network:-people.csv.geojson", road, "max-offset", "1"}, onGlobe...),
			edits:  anywhere + dragOnGlobe + built,
		},
		{
			name:   "plane",
			fields: []string{"agents:a.csv", "x (m),y (m)\n0,0\n3,4\n", "sites:s.csv", "x (m),y (m)\n1,1\n5,5\n"},
			edits:  anywhere + drag(`"point": [7, 1]`, `"place": "2, 6.5"`),
		},
		{
			name: "distances",
			fields: []string{"agents:a.csv", "name\nAnn\nBen\n", "sites:s.csv", "name\nMill\nQuay\n",
				"distances:d.csv", "name,Mill,Quay\nAnn,1,4\nBen,5,2\n"},
			edits: anywhere + drag(`"place": "Ben"`, `"place": "Mill"`) + built,
		},
		{
			name:   "Andorra",
			fields: []string{"travel", "walk"},
			public: []string{"agents", "andorra/places.csv", "sites", "andorra/sites.csv", "network", "andorra/*.pbf"},
			edits:  anywhere + drag(`"point": [1.6, 42.55]`, `"point": [1.52, 42.5]`) + built,
		},
		{
			name:   "GeoPackage",
			public: []string{"agents", "walker/places.csv", "sites", "walker/sites.csv", "network", "walker/*.gpkg"},
			edits:  anywhere,
		},
		{
			name:   "loose Shapefiles",
			fields: []string{"facilities", "1"},
			public: []string{"agents", "geodanet/crimes.*", "sites", "geodanet/schools.*", "network", "geodanet/streets.*"},
			edits:  `{"table": "agents", "point": [726000, 879000]}`,
		},
	} {
		t.Run(tt.name, func(t *testing.T) {
			page := web.Open(t, append(tt.fields, web.Public(t, tt.public...)...)...)
			edits := `"edits": [` + tt.edits + `]`
			var before, after struct{ Result outcome }
			page.Ask("decide", `"edits": []`, &before)
			page.Ask("decide", edits, &after)
			if reflect.DeepEqual(before, after) {
				t.Fatal("the edits changed nothing")
			}
			files := page.Send("download", edits+`, "format": "files"`).Body.Bytes()
			if got := runArchive(t, files); !reflect.DeepEqual(got, after.Result) {
				t.Errorf("the page decided %+v,\nand the command %+v", after.Result, got)
			}
		})
	}
}

type outcome struct {
	Mechanism  string
	Cost       json.Number
	Optimum    struct{ Cost json.Number }
	Facilities []struct {
		Name, Site string
		Earmarks   []string
	}
}

// runArchive unpacks an archive, and runs its command as a shell would split it.
func runArchive(t *testing.T, archive []byte) (result outcome) {
	t.Chdir(t.TempDir())
	testkit.Check(os.CopyFS(".", testkit.Must(zip.NewReader(bytes.NewReader(archive), int64(len(archive))))))
	script := `truesite() { printf '%s\n' "$@"; }; . ./command.txt`
	words := testkit.Must(exec.CommandContext(t.Context(), testkit.Tool(t, "sh"), "-c", script).Output())
	args := strings.Split(string(words)+"--format=json", "\n")

	var out, problems bytes.Buffer
	if code := cli.Main(args, nil, &out, &problems); code != 0 {
		t.Fatalf("%q exits %d: %s", args, code, &problems)
	}
	testkit.Check(json.Unmarshal(out.Bytes(), &result))
	return result
}
